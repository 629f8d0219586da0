import math
from datetime import datetime
from typing import Annotated
from uuid import UUID

from pydantic import Field, StringConstraints

from incidents.shapes import IsanText
from isan_client import Kind
from isan_client.envelope import MOST_ENVELOPE_BYTES
from webapi.shapes import Shape

MOST_ENVELOPE_LENGTH = 4 * math.ceil(MOST_ENVELOPE_BYTES / 3)

KeyText = Annotated[str, StringConstraints(max_length=100)]


class SystemKeys(Shape):
    encryption_key: KeyText
    """X25519: 32 bytes in base 64."""
    signing_key: KeyText
    """Ed25519: 32 bytes in base 64."""


class Party(Shape):
    id: UUID
    name: str
    keys: SystemKeys | None
    """Null: it has published none, and can be sent nothing."""


class Parties(Shape):
    parties: list[Party]
    """The systems that have accepted the alert."""
    server: Party
    """The server can read what is sealed for it. Its id is all zeros."""


class NewDataRequest(Shape):
    id: UUID
    """The same id again is a retry. A new one asks again."""
    isan: IsanText
    kind: Kind


class DataRequestInfo(NewDataRequest):
    asker: Party
    answered: bool


class DataRequests(Shape):
    requests: list[DataRequestInfo]
    """The last 200 that this system has yet to answer, the oldest first."""


class ParcelLabel(Shape):
    id: UUID
    isan: IsanText
    kind: Kind
    request_id: UUID | None = None
    """The request that it answers."""


class NewParcel(ParcelLabel):
    recipient_id: UUID
    envelope: Annotated[str, Field(json_schema_extra={"maxLength": MOST_ENVELOPE_LENGTH})]
    """In base 64."""


class ParcelInfo(ParcelLabel):
    sender: Party
    size: int
    sent_at: datetime


class Parcels(Shape):
    parcels: list[ParcelInfo]
    """The last 200 that wait for this system, the oldest first."""


class AlertFileSearch(Shape):
    alert_id: UUID | None = None
    vehicle_id: UUID | None = None
    hospital_id: UUID | None = None


class AlertFile(Shape):
    """A copy that an alerting system has addressed to this server."""

    id: UUID
    alert_id: UUID
    mission_id: UUID | None
    incident: str | None
    """Its name. Null: the alert has none yet, so no access log, and the file cannot be had."""
    system: str
    kind: Kind
    size: int
    sent_at: datetime
    expires_at: datetime


class AlertFiles(Shape):
    files: list[AlertFile]
    """The newest 200."""
