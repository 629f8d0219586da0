from datetime import datetime
from typing import Annotated, Literal, get_args
from uuid import UUID

from pydantic import Field, PlainValidator, StringConstraints

from accounts.shapes import Session
from incidents.shapes import Result
from maps.routing import Source
from triage.heads import Category, Verdict
from triage.shapes import Description, Tag
from triage.victim import Victim
from webapi.shapes import (
    NULL_IS_DEFAULT,
    Flag,
    Instant,
    Latitude,
    Line,
    Longitude,
    Name,
    Number,
    Shape,
    within,
)

MOST_VICTIMS = 100
MOST_STEPS = 500

Bed = Literal["red", "yellow", "green"]
Speciality = Literal["trauma", "neurosurgery", "burns", "paediatrics", "decontamination"]
Duty = Literal["available", "broken", "off_duty"]
State = Literal["queued", "to_scene", "to_hospital", "done", "cancelled"]

SPECIALITIES: tuple[Speciality, ...] = get_args(Speciality)

Places = Annotated[int, Field(strict=True), within(0, 10_000)]
Seats = Annotated[int, Field(strict=True), within(0, MOST_VICTIMS)]
Specialities = Annotated[list[Speciality], Field(max_length=20)]
Tags = Annotated[list[Tag], Field(max_length=MOST_VICTIMS)]


class Corner(Shape):
    lat: Latitude
    lon: Longitude


Area = Annotated[list[Corner], Field(min_length=3, max_length=1000)]


class Capacity(Shape):
    """Free places, not counting those who are on their way. What is left out stays as it is."""

    red: Places = 0
    yellow: Places = 0
    green: Places = 0


class Beds(Shape):
    red: int
    yellow: int
    green: int


class NewHospital(Shape):
    name: Name
    lat: Latitude
    lon: Longitude
    capacity: Annotated[Capacity, NULL_IS_DEFAULT] = Capacity()
    specialities: Specialities = []
    exercise: Flag = False
    """It serves exercises, and only those."""


class HospitalChange(Shape):
    """A hospital itself may change its capacity and specialities."""

    name: Name | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    capacity: Capacity | None = None
    specialities: Specialities | None = None


class HospitalInfo(Shape):
    id: UUID
    name: str
    lat: float
    lon: float
    exercise: bool
    specialities: list[Speciality]
    capacity: Beds
    """What it last stated, less those who have arrived since."""
    capacity_at: datetime
    coming: Beds
    free: Beds
    """`capacity` less `coming`. Below zero, it is being sent more than it has room for."""


class Hospitals(Shape):
    hospitals: list[HospitalInfo]


class NewVehicle(Shape):
    call_sign: Name
    lat: Latitude
    lon: Longitude
    stretchers: Seats = 1
    seats: Seats = 1
    area: Area | None = None
    """A polygon. The vehicle is sent outside it only by a commander's choice."""
    rescuetrack_id: Name | None = None
    exercise: Flag = False
    """It serves exercises, and only those."""
    tracker_id: (
        Annotated[str, StringConstraints(max_length=80, pattern=r"^[\w.:-]{6,80}$")] | None
    ) = None
    """For a tracker whose id cannot be set. By default one is made that cannot be guessed."""


class VehicleChange(Shape):
    """A crew may change the status of its own. Null clears `area` and `rescuetrack_id`."""

    status: Duty | None = None
    call_sign: Name | None = None
    stretchers: Seats | None = None
    seats: Seats | None = None
    area: Area | None = None
    rescuetrack_id: Name | None = None


class VehicleInfo(Shape):
    id: UUID
    call_sign: str
    status: Literal[Duty, "busy"]
    exercise: bool
    lat: float
    lon: float
    speed: float | None
    """In metres a second."""
    bearing: float | None
    accuracy_m: float | None
    battery: float | None
    """The tracker's, in percent."""
    position_at: datetime | None
    """Null until a tracker reports."""
    stretchers: int
    seats: int
    area: list[Corner] | None
    rescuetrack_id: str | None
    mission_id: UUID | None


class TrackedVehicle(VehicleInfo):
    tracker_id: str
    """The tracker's only credential. It is shown this once."""


class Vehicles(Shape):
    vehicles: list[VehicleInfo]


class Position(Shape):
    lat: Latitude
    lon: Longitude
    age_s: Annotated[Number, within(0, 86_400)] = 0
    """Not a time, which a wrong clock would falsify."""
    speed: Annotated[Number, within(0, 400)] | None = None
    bearing: Annotated[Number, within(0, 360)] | None = None
    accuracy_m: Annotated[Number, within(0, 10**7)] | None = None


class NewMission(Shape):
    incident_id: UUID
    lat: Latitude
    lon: Longitude
    victims: Annotated[Tags, NULL_IS_DEFAULT] = []
    hospital_id: UUID | None = None
    """With none, the best is chosen when the vehicle leaves the scene."""
    from_hospital_id: UUID | None = None
    """Makes it a transfer of patients who are in that hospital. It needs a `hospital_id`."""
    vehicle_id: UUID | None = None
    """With none, the available vehicle with the shortest road time."""
    urgency: Bed | None = None
    """Its place in the queue. By default that of its most urgent victim."""
    id: UUID | None = None
    """Makes a retry harmless."""


class MissionChange(Shape):
    vehicle_id: UUID | None = None
    hospital_id: UUID | None = None
    victims: Tags | None = None
    urgency: Bed | None = None
    cancelled: Flag = False


class MissionInfo(Shape):
    id: UUID
    incident_id: UUID
    state: State
    lat: float
    lon: float
    """Where the victims are fetched: after a breakdown, the broken vehicle."""
    vehicle_id: UUID | None
    hospital_id: UUID | None
    from_hospital_id: UUID | None
    """For a transfer: where its patients are fetched."""
    agency: str | None
    """Another agency that drives it with a vehicle of its own, or while `queued` is being asked."""
    relieving_id: UUID | None
    """The vehicle that its victims wait in."""
    victims: list[str]
    aboard: list[str]
    unplanned: list[str]
    """Those aboard whom the crew took of its own accord."""
    urgency: Category
    """White: it has no victims yet, and none was given."""
    eta_s: int | None
    """To the scene, or once loaded to the hospital, from the vehicle's last position."""
    eta_source: Source | None
    blocked: bool
    """Closures leave no road, so `eta_s` is a guess."""
    arrived: bool
    overload: list[Bed]
    """The kinds of place that it needs, and of which its hospital is being sent too many."""
    created_at: datetime


class Missions(Shape):
    missions: list[MissionInfo]


class RouteInfo(Shape):
    id: UUID
    """That of its mission."""
    path: str
    """A polyline of six digits, from where the vehicle was when the route was made."""
    source: Source


class Step(Shape):
    """What a crew did. It is recorded as done, whatever command has decided meanwhile."""

    id: UUID
    at: Instant
    """By the clock of the batch."""
    kind: Literal["loaded", "unloaded", "departed", "handed_over", Duty]
    """`loaded` and `unloaded` are for single victims. The last three set the vehicle's status."""
    mission_id: UUID | None = None
    """As the crew saw it. Not needed for a status."""
    incident_id: UUID | None = None
    """The mission's. With it, a restored server takes the steps of a mission that it has lost."""
    victims: Tags = []
    """For `departed` and `handed_over`: all who are aboard."""
    hospital_id: UUID | None = None
    """For `departed`: a destination of the crew's choice. For `handed_over`: where it was."""


UncheckedStep = Annotated[object, PlainValidator(lambda raw: raw, json_schema_input_type=Step)]


class Steps(Shape):
    sent_at: Instant
    steps: Annotated[list[UncheckedStep], Field(max_length=MOST_STEPS)]
    """In the order in which they were done. Each is judged alone."""


class StepReceipt(Shape):
    results: list[Result]


class NewAdmission(Description):
    id: UUID | None = None
    """Makes a retry harmless."""
    tag: Tag | None = None
    """With none, the patient is given an ID."""
    incident_id: UUID | None = None
    """Needed where the tag does not settle it."""
    category: Verdict | None = None
    """For someone whom no responder has seen. It never lowers a category."""
    at: Instant | None = None
    """That of the first answer, for an admission that is sent again after a restore."""


class AdmissionInfo(Shape):
    id: UUID
    incident_id: UUID
    tag: str
    expected: bool
    at: datetime
    """When the server took it."""


class Announcement(Shape):
    incident_id: UUID
    tag: Tag


class Acknowledgement(Shape):
    patients: Annotated[list[Announcement], Field(max_length=1000)]


class Patient(Shape):
    id: str
    """The incident's id, a slash and the victim's."""
    incident_id: UUID
    victim: Victim
    measured_at: dict[str, datetime]
    """When each of the victim's vitals was taken."""
    progress: Literal["planned", "coming", "here"]
    """`coming`: loaded. `here`: handed over or admitted."""
    mission_id: UUID | None
    eta_s: int | None
    """To the hospital. Before loading, it allows five minutes for that."""
    eta_source: Source | None
    acknowledged: bool
    """The hospital has seen them announced in their present category."""
    admission_id: UUID | None


class IncidentName(Shape):
    id: UUID
    name: str
    closed: bool


class Fleet(Shape):
    """What `/ws/v1/incidents/{id}/transport` sends live. Missions are those of the incident."""

    hospitals: list[HospitalInfo]
    vehicles: list[VehicleInfo]
    missions: list[MissionInfo]
    routes: list[RouteInfo]


class StationBoard(Fleet):
    """What `/ws/v1/hospitals/{id}/board` and `/ws/v1/vehicles/{id}/board` send live.

    A hospital gets itself and what is coming to it. A crew gets its mission and victims, the
    hospitals, and the other vehicles of its incident.
    """

    patients: list[Patient]
    incidents: list[IncidentName]


class StepId(Shape):
    id: UUID


class CrewBoard(StationBoard):
    steps: list[StepId]
    """The vehicle's latest steps. The rest of the board shows their effect."""


class ClockQuestion(Shape):
    sent_at: Instant


class ClockReading(Shape):
    now: datetime
    clock_offset_s: float
    """What would be added to the times of a batch. Other than 0, the sender's clock is wrong."""


class Station(Shape):
    """Where an account with the role `hospital` or `crew` works."""

    hospital_id: UUID | None = None
    vehicle_id: UUID | None = None


class StationCode(Shape):
    code: str
    expires_at: datetime


class StationJoin(Shape):
    code: Name


class StationJoined(Shape):
    session: Session
    station: Station


class Tracked(Shape):
    taken: bool
    reason: Line | None = None
    """Why the position was ignored."""
