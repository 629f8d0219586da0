from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import AfterValidator, StringConstraints

from webapi.destinations import Destination
from webapi.shapes import Flag, Name, Shape

WebhookFormat = Literal["json", "tep", "fhir"]


def _permitted(url: str) -> str:
    Destination.of(url)
    return url


class NewWebhook(Shape):
    name: Name
    url: Annotated[
        str, StringConstraints(strip_whitespace=True, max_length=2000), AfterValidator(_permitted)
    ]
    """A `user:password@` in it is sent as Basic authentication."""
    format: WebhookFormat = "json"
    identities: Flag = True
    exercise: Flag = False
    """A webhook gets either real incidents or exercises, never both."""
    incident_id: UUID | None = None
    """Null: every incident that is open now, and every later one."""


class WebhookChange(Shape):
    paused: Flag


class WebhookInfo(Shape):
    id: UUID
    name: str
    url: str
    """Without its login and its query."""
    format: WebhookFormat
    identities: bool
    exercise: bool
    incident_id: UUID | None
    incident_name: str | None
    paused: bool
    behind: int
    """How many events it has not been told of."""
    failures: int
    """Since the last success."""
    refused: int
    """Messages that the receiver has refused, each of which holds up its incident."""
    next_try_at: datetime | None
    last_success_at: datetime | None
    last_error_at: datetime | None
    last_error: str | None


class WebhookWithSecret(WebhookInfo):
    secret: str
    """Shown only now."""


class Webhooks(Shape):
    webhooks: list[WebhookInfo]
