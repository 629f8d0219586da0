"""Ids that derive from what a file says, so that saying it again changes nothing."""

import json
from uuid import UUID

from django.utils.crypto import salted_hmac

from triage import tag_ids


def event_id(*content: object) -> UUID:
    return UUID(bytes=_digest(content)[:16], version=4)


def tag(*content: object) -> str:
    return tag_ids.derive(_digest(content))


def _digest(content: object) -> bytes:
    # Keyed, since ids outlast anonymising and a plain hash would confirm a guessed name.
    text = json.dumps(content, sort_keys=True, default=str)
    return salted_hmac("exchange.importing", text, algorithm="sha256").digest()
