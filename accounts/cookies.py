"""Signing a browser in: a token like any other, in a cookie that scripts cannot read."""

from rest_framework.request import Request
from rest_framework.response import Response

from accounts import actions
from accounts.access import COOKIE, Caller
from accounts.models import Token


def hand_over(request: Request, response: Response, secret: str) -> Response:
    if isinstance(request.auth, Caller):
        # The cookie is about to be overwritten, and its token would stay valid unseen.
        actions.revoke(Token.objects.filter(id=request.auth.token_id, in_browser=True))
    response.set_cookie(
        COOKIE,
        secret,
        max_age=actions.BROWSER_LIFETIME,
        secure=request.is_secure(),
        httponly=True,
        samesite="Strict",
    )
    return response
