"""Join codes, the first administrator's link and webhooks' secrets derive from the secret key.

A server with a key of its own would refuse every second code, and nothing would say why. The key
stays out of the database, so that a copy of that holds none of them.
"""

from django.core.management import CommandError
from django.db import connection, transaction
from django.utils.crypto import salted_hmac

from larrey.models import KeyMark


def check() -> None:
    """The first server to start on a database decides."""
    if connection.vendor == "sqlite":  # There the key lies beside the database.
        return
    own = _own_digest()
    with transaction.atomic():
        mark = KeyMark.objects.first() or KeyMark.objects.create(digest=own)
    if mark.digest != own:
        raise CommandError(
            "This database is served with another secret key. Set LARREY_SECRET_KEY to the first "
            "server's, which is in the file secret-key of its data folder unless it was set so "
            'too. If that key is lost for good, see "The secret key" in '
            "docs/reference/deploying.md."
        )


def is_served_with_another() -> bool:
    return connection.vendor != "sqlite" and KeyMark.objects.exclude(digest=_own_digest()).exists()


def _own_digest() -> str:
    return salted_hmac("key mark", "", algorithm="sha256").hexdigest()
