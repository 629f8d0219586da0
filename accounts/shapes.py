from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import AfterValidator, StringConstraints

from accounts.roles import Role
from webapi.shapes import Flag, Line, Name, Shape


def _no_colon(username: str) -> str:
    if ":" in username:
        raise ValueError("must not hold a colon")
    return username


# A system is registered under /systems, and has no account.
AccountRole = Literal[
    Role.MER,
    Role.MEO,
    Role.MEC,
    Role.HOSPITAL,
    Role.CREW,
    Role.PARTNER,
    Role.GATEWAY,
    Role.MONITOR,
    Role.UPLINK,
    Role.ADMIN,
]
Username = Annotated[Name, AfterValidator(_no_colon)]
Password = Annotated[str, StringConstraints(min_length=1, max_length=200)]


class SignIn(Shape):
    username: Name
    password: Password


class FirstAdmin(Shape):
    code: Line
    username: Username
    password: Password


class Setup(Shape):
    is_needed: bool
    """The server has no administrator yet."""


class Session(Shape):
    name: str
    role: Role
    is_guest: bool
    device: UUID
    """The id of the credential in use, which events carry as their `device`."""


class PasswordChange(Shape):
    current: Password
    password: Password


class NewAccount(Shape):
    username: Username
    role: AccountRole
    name: Name | None = None
    password: Password | None = None


class AccountChange(Shape):
    name: Name | None = None
    role: AccountRole | None = None
    password: Password | None = None
    is_active: Flag | None = None


class NewToken(Shape):
    label: Name


class TokenInfo(Shape):
    id: UUID
    label: str
    in_browser: bool
    created_at: datetime


class IssuedToken(Shape):
    id: UUID
    token: str
    """Shown this once."""


class Account(Shape):
    id: UUID
    username: str
    name: str
    role: AccountRole
    is_active: bool
    tokens: list[TokenInfo]


class Accounts(Shape):
    accounts: list[Account]
