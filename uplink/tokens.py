"""A link must be able to say its token, so it cannot keep a hash. It keeps it sealed by the
server's secret key, so that the database alone does not give it away."""

import base64

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac

from uplink.line import Trouble
from uplink.models import Link
from uplink.shapes import Address


def seal(token: str) -> str:
    return _cipher().encrypt(token.encode()).decode()


def address_of(link: Link) -> Address:
    try:
        token = _cipher().decrypt(link.sealed_token).decode()
    except InvalidToken:
        raise Trouble("This server's secret key has changed. Enter the token again.") from None
    return Address(url=link.url, token=token, authority=link.authority or None)


def _cipher() -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("uplink", "", algorithm="sha256").digest()))
