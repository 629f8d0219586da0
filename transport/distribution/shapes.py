from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field

from maps.routing import Source
from transport.shapes import MOST_VICTIMS, Specialities, Speciality
from triage.heads import Category
from triage.shapes import Tag
from webapi.shapes import Flag, Latitude, Line, Longitude, Shape, within

# They are confirmed in one write, for which triage has to wait.
MOST_TRIPS = 50

Count = Annotated[int, Field(strict=True), within(0, 2**53)]
Ground = Literal[
    "waited",
    "tourniquet",
    "conflict",
    "red_alone",
    "contaminated",
    "shared",
    "quickest_vehicle",
    "roomy_vehicle",
    "nearest",
    "nearer_full",
    "nearer_cut_off",
    "kept_for_reds",
    "kept_for_speciality",
    "speciality",
    "lacks_speciality",
    "places_left",
    "no_room",
]
Hold = Literal[
    "no_vehicle",
    "no_stretcher",
    "out_of_area",
    "no_hospital",
    "no_room",
    "next_proposal",
    "untriaged",
    "silver",
]


class TripReason(Shape):
    """A code, with the values that a sentence for it needs.

    Who: `waited` and `tourniquet` (tag, minutes); `conflict` (tag: responders disagree, and the
    most urgent category counts); `red_alone`; `contaminated` (tag: travels alone); `shared`
    (count: so many ride along).

    In what: `quickest_vehicle` (minutes); `roomy_vehicle` (count: not the quickest, but it takes
    so many).

    Where to: `nearest` (minutes); `speciality` and `lacks_speciality` (speciality);
    `places_left` (count: of the first victim's kind, after this trip); `no_room` (count: so many
    beyond what the hospital has stated). These name the nearest hospital, which was passed over,
    and how many minutes that costs: `nearer_full`, `nearer_cut_off`, `kept_for_reds`, and
    `kept_for_speciality` (speciality too).
    """

    code: Ground
    tag: Tag | None = None
    hospital: Line | None = None
    speciality: Speciality | None = None
    minutes: Count | None = None
    count: Count | None = None


class Passenger(Shape):
    tag: Tag
    category: Category
    needs: Specialities
    has_place: Flag
    """False: the hospital has no room left for them."""


class Trip(Shape):
    id: UUID
    """That of its mission, once it is confirmed. Each proposal has new ones."""
    vehicle_id: UUID
    vehicle: Line
    hospital_id: UUID
    hospital: Line
    victims: Annotated[list[Passenger], Field(min_length=1, max_length=MOST_VICTIMS)]
    """The most urgent first."""
    lat: Latitude
    lon: Longitude
    """Where they are fetched."""
    to_scene_s: Count
    to_hospital_s: Count
    """From the scene."""
    source: Source
    """`road` only if both times are."""
    blocked: Flag
    """Closures leave no road for one of the two drives."""
    reasons: Annotated[list[TripReason], Field(max_length=10 * MOST_VICTIMS)]


class LeftWaiting(Shape):
    tag: str
    category: Category
    why: Hold
    """`no_stretcher`: the free vehicles have only seats. `out_of_area`: none of them serves this
    place. `silver`: not breathing, which needs a decision at the scene first. `next_proposal`:
    this one has as many trips as it can."""


class Confirmation(Shape):
    seq: Count
    """The proposal's: how far the journal was when it was made."""
    trips: Annotated[list[Trip], Field(max_length=MOST_TRIPS)]
    """The most urgent first. To confirm, send back those that are kept, as they came."""


class Distribution(Confirmation):
    waiting: list[LeftWaiting]
    """In the order in which they would go, and then those who are held."""
