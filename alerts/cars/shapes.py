from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import StringConstraints

from alerts.cars.msd import Msd
from webapi.shapes import Shape

Outcome = Literal["confirmed", "false_alarm", "no_answer"]
Secret = Annotated[str, StringConstraints(pattern="^([0-9a-fA-F]{2}){8,64}$")]
Id = Annotated[str, StringConstraints(pattern="^([0-9a-fA-F]{2}){0,7}$")]


class OscoreCredentials(Shape):
    """The car's side of a security context of RFC 8613, in hexadecimal. Shown this once."""

    master_secret: Secret
    master_salt: Secret
    sender_id: Id
    recipient_id: Id
    algorithm: Literal["AES-CCM-16-64-128"] = "AES-CCM-16-64-128"
    hkdf: Literal["sha256"] = "sha256"


class CallWanted(Shape):
    alert_id: UUID
    isan: str
    number: str
    """As the car gave it."""
    confirm_at: datetime
    vehicle: Msd
    report_path: str
    report_token: str
    """Good for `report_path`, and for nothing else."""


class CallRequest(Shape):
    """What the dialler's webhook gets."""

    type: Literal["alert.call_back"] = "alert.call_back"
    timestamp: datetime
    data: CallWanted


class CallReport(Shape):
    outcome: Outcome
