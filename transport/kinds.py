"""What the journal says of transport. Only servers write these, and none has a `victim`.

They carry names beside ids, so that a tablet with no network can say who goes where.
"""

from typing import Annotated, Literal
from uuid import UUID

from django.utils.crypto import salted_hmac
from pydantic import Field

from incidents.kinds import EventData, Kind, register, unchanged
from transport.shapes import Bed, State
from triage.heads import Category
from webapi.shapes import Line

Change = Literal[
    "requested",
    "waiting",
    "dispatched",
    "arrived",
    "loaded",
    "unloaded",
    "departed",
    "broke_down",
    "diverted",
    "changed",
    "done",
    "cancelled",
]


class MissionChangedData(EventData):
    """The mission as it is after the change, but with the vehicle that it lost, if it lost one.

    `waiting`: no vehicle is free. `diverted`: its vehicle was needed elsewhere.
    """

    mission: UUID
    change: Change
    state: State
    vehicle_id: UUID | None
    vehicle: Line | None
    hospital_id: UUID | None
    hospital: Line | None
    victims: Annotated[list[Line], Field(max_length=10_000)]
    overload: Annotated[list[Bed], Field(max_length=3)]
    server: Line | None = None
    """A mark of the server whose mission it is."""


class ReceivedData(EventData):
    """`unexpected`: admitted without having been sent there. `walk_in`: and unknown until then."""

    tag: Line
    hospital_id: UUID
    hospital: Line
    how: Literal["acknowledged", "admitted", "unexpected", "walk_in", "undone"]
    category: Category | None = None
    """For `acknowledged`: what the hospital expects them as."""


def own_mark() -> str:
    """The same in every process of this server, and after a restore."""
    return salted_hmac("transport.server", "", algorithm="sha256").hexdigest()[:16]


def _kind(name: str, shape: type[EventData]) -> Kind:
    return register(Kind(name, shape, survives=unchanged(*shape.model_fields)))


MISSION_CHANGED = _kind("mission_changed", MissionChangedData)
RECEIVED = _kind("received", ReceivedData)
