"""The one-time link with which the first administrator is made."""

from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.models import User
from accounts.roles import Role


def code() -> str | None:
    """The link's secret, or None once it is spent. The last administrator cannot be removed."""
    if User.objects.filter(role=Role.ADMIN).exists():
        return None
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]


def accepts(attempt: str) -> bool:
    expected = code()
    return expected is not None and constant_time_compare(attempt, expected)
