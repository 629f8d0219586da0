from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts import actions, cookies, first_admin, shapes
from accounts.access import COOKIE, allow, caller_of, public
from accounts.models import Token, User
from accounts.roles import ADMINS, SIGNED_IN
from webapi.bodies import parse
from webapi.errors import Forbidden
from webapi.lookup import one
from webapi.shapes import Done

ACCOUNTS = User.objects.filter(is_guest=False)


def sign_in(request: Request, user: User) -> Response:
    if user.role not in SIGNED_IN:
        raise Forbidden(f"The role {user.role} has no screens. Use an API token.")
    token, secret = actions.issue_token(user, in_browser=True)
    session = shapes.Session.of(user, device=token.id)
    return cookies.hand_over(request, Response(session, 201), secret)


def present(user: User) -> shapes.Account:
    tokens = [shapes.TokenInfo.of(token) for token in user.tokens.valid().order_by("created_at")]
    return shapes.Account.of(user, tokens=tokens)


class SessionView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(summary="Who the credentials belong to", responses=shapes.Session)
    def get(self, request: Request) -> Response:
        caller = caller_of(request)
        return Response(shapes.Session.of(caller, device=caller.token_id))

    @public
    @extend_schema(
        summary="Sign a browser in", request=shapes.SignIn, responses={201: shapes.Session}
    )
    def post(self, request: Request) -> Response:
        body = parse(shapes.SignIn, request.data)
        user = actions.check_password(body.username, body.password, request.META["REMOTE_ADDR"])
        return sign_in(request, user)

    @allow(SIGNED_IN)
    @extend_schema(summary="Sign out, revoking the credentials in use", responses=Done)
    def delete(self, request: Request) -> Response:
        actions.revoke(Token.objects.filter(id=caller_of(request).token_id))
        response = Response(Done())
        response.delete_cookie(COOKIE, samesite="Strict")
        return response


class PasswordView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="Change one's own password", request=shapes.PasswordChange, responses=Done
    )
    def put(self, request: Request) -> Response:
        body, caller = parse(shapes.PasswordChange, request.data), caller_of(request)
        username = User.objects.get(id=caller.user_id).username
        user = actions.check_password(username, body.current, request.META["REMOTE_ADDR"])
        actions.change_account(user, shapes.AccountChange(password=body.password), caller)
        return Response(Done())


class FirstAdminView(APIView):
    @public
    @extend_schema(summary="Whether the first administrator is missing", responses=shapes.Setup)
    def get(self, request: Request) -> Response:
        return Response(shapes.Setup(is_needed=first_admin.code() is not None))

    @public
    @extend_schema(
        summary="Make the first administrator, with the code that `larrey serve` printed",
        request=shapes.FirstAdmin,
        responses={201: shapes.Session},
    )
    def post(self, request: Request) -> Response:
        body = parse(shapes.FirstAdmin, request.data)
        return sign_in(request, actions.add_first_admin(body.code, body.username, body.password))


class AccountsView(APIView):
    @allow(ADMINS)
    @extend_schema(summary="List the accounts", responses=shapes.Accounts)
    def get(self, request: Request) -> Response:
        accounts = [present(user) for user in ACCOUNTS.order_by("username")]
        return Response(shapes.Accounts(accounts=accounts))

    @allow(ADMINS)
    @extend_schema(
        summary="Add an account", request=shapes.NewAccount, responses={201: shapes.Account}
    )
    def post(self, request: Request) -> Response:
        return Response(present(actions.add_account(parse(shapes.NewAccount, request.data))), 201)


class AccountView(APIView):
    @allow(ADMINS)
    @extend_schema(
        summary="Change or disable an account",
        request=shapes.AccountChange,
        responses=shapes.Account,
    )
    def patch(self, request: Request, account_id: UUID) -> Response:
        user = one(ACCOUNTS, id=account_id)
        actions.change_account(user, parse(shapes.AccountChange, request.data), caller_of(request))
        return Response(present(user))


class AccountTokensView(APIView):
    @allow(ADMINS)
    @extend_schema(
        summary="Issue an API token", request=shapes.NewToken, responses={201: shapes.IssuedToken}
    )
    def post(self, request: Request, account_id: UUID) -> Response:
        user = one(ACCOUNTS, id=account_id)
        token, secret = actions.issue_token(user, label=parse(shapes.NewToken, request.data).label)
        return Response(shapes.IssuedToken(id=token.id, token=secret), 201)


class TokenView(APIView):
    @allow(ADMINS)
    @extend_schema(summary="Revoke a token, which also closes its sockets", responses=Done)
    def delete(self, request: Request, token_id: UUID) -> Response:
        token = one(Token.objects.all(), id=token_id)
        actions.revoke(Token.objects.filter(id=token.id))
        return Response(Done())
