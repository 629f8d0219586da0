"""Who is calling, and whether they may. Routes, sockets and the fast intake all ask here."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import urlsplit
from uuid import UUID

from django.http import parse_cookie
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import MethodNotAllowed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from accounts.models import Token
from accounts.roles import Role, Roles
from webapi.errors import Forbidden, NotSignedIn

if TYPE_CHECKING:  # DRF loads this module while it defines APIView.
    from rest_framework.views import APIView

COOKIE = "larrey"

Headers = Mapping[str, str]  # Looked up by lower-case name.
Handler = TypeVar("Handler", bound=Callable[..., Any])


@dataclass(frozen=True)
class Caller:
    token_id: UUID
    user_id: UUID
    name: str
    role: Role
    is_guest: bool

    def require(self, roles: Roles) -> None:
        if self.role not in roles:
            raise Forbidden(f"The role {self.role} may not do this.")


def digest(secret: str) -> str:
    """A token is 256 random bits, so a fast hash protects it as well as a slow one would."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def identify(headers: Headers) -> Caller | None:
    return identify_all([headers])[0]


def identify_all(requests: Sequence[Headers]) -> list[Caller | None]:
    digests = [_presented(headers) for headers in requests]
    if not any(digests):
        return [None] * len(requests)
    rows = Token.objects.valid().filter(digest__in=set(digests))
    found = {
        key: Caller(token_id, user_id, name, Role(role), is_guest)
        for key, token_id, user_id, name, role, is_guest in rows.values_list(
            "digest", "id", "user_id", "user__name", "user__role", "user__is_guest"
        )
    }
    return [found.get(key) for key in digests]


def _presented(headers: Headers) -> str:
    """The digest of the secret that a request shows. Empty if it shows none."""
    if authorization := headers.get("authorization"):
        scheme, _, secret = authorization.partition(" ")
        if scheme.lower() != "bearer":
            return ""
    elif not (secret := parse_cookie(headers.get("cookie", "")).get(COOKIE, "")):
        return ""
    return digest(secret.strip())


def authorise(caller: Caller | None, roles: Roles) -> Caller:
    if caller is None:
        raise NotSignedIn("Sign in, or send a valid token as `Authorization: Bearer TOKEN`.")
    caller.require(roles)
    return caller


def without_access(token_ids: Collection[UUID], roles: Roles) -> set[UUID]:
    """Those among the tokens of open sockets that may no longer use them."""
    kept = Token.objects.valid().filter(id__in=token_ids, user__role__in=roles)
    return set(token_ids).difference(kept.values_list("id", flat=True))


def check_origin(headers: Headers) -> None:
    """Refuse a write or a socket that another site's page makes with our cookie.

    Browsers always name the page in `Origin` on those; other programs need not send it.
    """
    if (origin := headers.get("origin")) is None:
        return
    try:
        ours = urlsplit(origin).netloc.lower() == headers.get("host", "").lower() != ""
    except ValueError:
        ours = False
    if not ours:
        raise Forbidden("Origin: this request comes from another site's page.")


def headers_of(scope: Mapping[str, Any]) -> Headers:
    return {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}


def allow(roles: Roles) -> Callable[[Handler], Handler]:
    """Open a view's method to `roles`. A method with no such mark refuses everyone."""

    def mark(handler: Handler) -> Handler:
        handler.roles = roles  # type: ignore[attr-defined]
        return handler

    return mark


def public(handler: Handler) -> Handler:
    """Open a view's method to callers with no credentials."""
    handler.roles = None  # type: ignore[attr-defined]
    return handler


def roles_for(view: "APIView", method: str) -> Roles | None:
    """Who may call `method` of `view`, where None is anyone at all."""
    if (handler := getattr(view, method.lower(), None)) is None or method == "OPTIONS":
        raise MethodNotAllowed(method)
    return getattr(handler, "roles", Roles())


def caller_of(request: Request) -> Caller:
    assert isinstance(request.auth, Caller), "only a method marked with `allow` has a caller"
    return request.auth


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[None, Caller] | None:
        if request.method not in SAFE_METHODS:
            check_origin(request.headers)
        caller = identify(request.headers)
        return (None, caller) if caller else None


class RolePermission(BasePermission):
    def has_permission(self, request: Request, view: "APIView") -> bool:
        if (roles := roles_for(view, request.method or "")) is not None:
            authorise(request.auth if isinstance(request.auth, Caller) else None, roles)
        return True
