"""The events that are about the scene as a whole. They have no victim.

The screens fold them, and work out the alarms, so that both go on with no network.
"""

from typing import Annotated, Literal

from pydantic import Field

from accounts.roles import OFFICERS, RESPONDERS
from incidents.kinds import EventData, Kind, register, unchanged
from triage.heads import Category
from triage.kinds import Positioned
from webapi.shapes import Flag, Line, Name, Paragraph, within

Minutes = Annotated[int, Field(strict=True), within(0, 24 * 60)]
Count = Annotated[int, Field(strict=True), within(0, 1_000_000)]


class ConfiguredData(EventData):
    """Fields go by time, one by one. Null restores the default, and 0 turns an alarm off."""

    protocol: Name | None = None
    retriage_red_min: Minutes | None = None
    retriage_yellow_min: Minutes | None = None
    retriage_green_min: Minutes | None = None
    retriage_silver_min: Minutes | None = None
    retriage_blue_min: Minutes | None = None
    retriage_white_min: Minutes | None = None
    red_waiting_min: Minutes | None = None
    tourniquet_min: Minutes | None = None
    device_silent_min: Minutes | None = None


class ZonedData(Positioned):
    """The latest event for a name is that zone. A victim's `zone` is such a name."""

    name: Name
    removed: Flag = False


class ReportedData(EventData):
    """A METHANE report, with the figures as they were when it was made."""

    major_incident: Literal["standby", "declared", "cancelled"]
    location: Paragraph
    type: Paragraph
    hazards: Paragraph
    access: Paragraph
    casualties: dict[Category, Count]
    services: Paragraph


class AcknowledgedData(EventData):
    alarm: Line
    """The key of an alarm: its kind, its cause, and how many intervals have passed."""


_SETTINGS = ["protocol", *(name for name in ConfiguredData.model_fields if name.endswith("_min"))]
# Emptied and not left out, since readers count on a report having every field.
_PROSE = dict.fromkeys(["location", "type", "hazards", "access", "services"], lambda _: "")

CONFIGURED = register(Kind("configured", ConfiguredData, OFFICERS, survives=unchanged(*_SETTINGS)))
ZONED = register(Kind("zoned", ZonedData, OFFICERS, survives=None))
REPORTED = register(
    Kind(
        "reported",
        ReportedData,
        OFFICERS,
        survives=unchanged("major_incident", "casualties") | _PROSE,
    )
)
ACKNOWLEDGED = register(Kind("acknowledged", AcknowledgedData, RESPONDERS, survives=None))
