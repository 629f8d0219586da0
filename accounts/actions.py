import secrets
import uuid
from datetime import timedelta

from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import first_admin, throttle
from accounts.access import Caller, digest
from accounts.models import Token, User
from accounts.roles import Role
from accounts.shapes import AccountChange, NewAccount
from webapi.errors import Conflict, Forbidden, Invalid, NotSignedIn

BROWSER_LIFETIME = timedelta(days=7)


def add_account(new: NewAccount) -> User:
    """Without a password the account can only be used through API tokens."""
    user = User(
        username=User.normalize_username(new.username), name=new.name or new.username, role=new.role
    )
    _set_password(user, new.password)
    with transaction.atomic():
        if User.objects.filter(username=user.username).exists():
            raise Conflict(f"username: {user.username} is taken.")
        user.save()
    return user


@transaction.atomic
def add_first_admin(code: str, username: str, password: str) -> User:
    if not first_admin.accepts(code):
        raise Forbidden("code: this link is wrong, or the first administrator already exists.")
    return add_account(NewAccount(username=username, role=Role.ADMIN, password=password))


def add_guest(call_sign: str, role: Role = Role.MER) -> User:
    # No account's username holds a colon.
    guest = User(username=f"guest:{uuid.uuid4()}", name=call_sign, role=role, is_guest=True)
    guest.set_unusable_password()
    guest.save()
    return guest


def change_account(user: User, change: AccountChange, caller: Caller) -> None:
    was_admin = user.role == Role.ADMIN
    changed = change.model_dump(exclude_none=True)
    for field, value in changed.items():
        if field == "password":
            _set_password(user, value)
        else:
            setattr(user, field, value)
    with transaction.atomic():
        user.save(update_fields=changed)
        if was_admin and not User.objects.filter(role=Role.ADMIN, is_active=True).exists():
            raise Conflict("This is the last administrator. Make another one first.")
        if change.password is not None:
            revoke(user.tokens.filter(in_browser=True).exclude(id=caller.token_id))


def check_password(username: str, password: str, address: str) -> User:
    with throttle.guessing(address, f"account {User.normalize_username(username)}"):
        user = authenticate(username=username, password=password)
        if not isinstance(user, User):
            raise NotSignedIn("The username or the password is wrong.")
    return user


def issue_token(user: User, *, label: str = "", in_browser: bool = False) -> tuple[Token, str]:
    """The token and its secret, which is not stored and cannot be shown again."""
    secret = f"lry_{secrets.token_urlsafe(32)}"
    token = user.tokens.create(
        digest=digest(secret),
        label=label,
        in_browser=in_browser,
        expires_at=timezone.now() + BROWSER_LIFETIME if in_browser else None,
    )
    return token, secret


def revoke(tokens: QuerySet[Token]) -> None:
    tokens.filter(revoked_at=None).update(revoked_at=timezone.now())


def _set_password(user: User, password: str | None) -> None:
    if password is not None:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise Invalid(f"password: {' '.join(error.messages)}") from error
    user.set_password(password)
