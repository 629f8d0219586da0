import uuid
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from incidents.models import Incident
from maps.geometry import Point, contains

UNDER_WAY = ("to_scene", "to_hospital")
OPEN = ("queued", *UNDER_WAY)


class Located(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    lat = models.FloatField()
    lon = models.FloatField()

    class Meta:
        abstract = True

    @property
    def point(self) -> Point:
        return Point(self.lat, self.lon)


class Station(Located):
    """A hospital or a vehicle. One that is retired stays, since journals name it."""

    exercise = models.BooleanField(default=False)
    retired = models.BooleanField(default=False)
    code_digest = models.CharField(max_length=64, blank=True, help_text="Of its join code.")
    code_expires_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True


class Hospital(Station):
    name = models.CharField(max_length=80)
    specialities = models.JSONField(default=list)
    capacity = models.JSONField(help_text="Free places by category, as last stated.")
    capacity_at = models.DateTimeField(default=timezone.now)
    counted = models.JSONField(default=list, help_text="The patients who were there by then.")

    def __str__(self) -> str:
        return self.name


class VehicleQuerySet(models.QuerySet["Vehicle"]):
    def free(self) -> Self:
        busy = Mission.objects.filter(state__in=UNDER_WAY, agency="").values("vehicle")
        holding = Mission.objects.filter(state__in=OPEN).exclude(relieving=None).values("relieving")
        available = self.filter(retired=False, duty="available")
        return available.exclude(id__in=busy).exclude(id__in=holding)


class Vehicle(Station):
    call_sign = models.CharField(max_length=80)
    duty = models.CharField(max_length=16, default="available")
    stretchers = models.PositiveSmallIntegerField()
    seats = models.PositiveSmallIntegerField()
    area = models.JSONField(null=True)
    tracker_digest = models.CharField(max_length=64, unique=True)
    rescuetrack_id = models.CharField(max_length=80, null=True, unique=True)  # noqa: DJ001
    position_at = models.DateTimeField(null=True)
    speed = models.FloatField(null=True)
    bearing = models.FloatField(null=True)
    accuracy_m = models.FloatField(null=True)
    battery = models.FloatField(null=True)
    doubted = models.JSONField(default=list, help_text="Recent fixes that were too far away.")

    objects = VehicleQuerySet.as_manager()

    def __str__(self) -> str:
        return self.call_sign

    def serves(self, point: Point) -> bool:
        return self.area is None or contains([Point(**corner) for corner in self.area], point)

    def mission(self) -> "Mission | None":
        return self.missions.filter(state__in=UNDER_WAY).first()

    def awaits_relief(self) -> bool:
        return self.reliefs.filter(state__in=OPEN).exists()


class Mission(Located):
    """One journey: to where `lat` and `lon` say, and from there to a hospital."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="missions")
    exercise = models.BooleanField(help_text="As its incident was when it was asked for.")
    state = models.CharField(max_length=16, default="queued", db_index=True)
    urgency = models.CharField(max_length=8, blank=True, help_text="Blank: that of its victims.")
    vehicle = models.ForeignKey(Vehicle, models.PROTECT, null=True, related_name="missions")
    hospital = models.ForeignKey(Hospital, models.PROTECT, null=True, related_name="missions")
    hospital_is_guess = models.BooleanField(
        default=False, help_text="An alert chose it, with nothing known of any victim."
    )
    from_hospital = models.ForeignKey(
        Hospital, models.PROTECT, null=True, related_name="+", help_text="For a transfer."
    )
    relieving = models.ForeignKey(Vehicle, models.PROTECT, null=True, related_name="reliefs")
    agency = models.CharField(max_length=80, blank=True, help_text="Blank: our own vehicles.")
    sent = models.ManyToManyField(Vehicle, related_name="+", help_text="All that ever had it.")
    victims = models.JSONField(default=list)
    aboard = models.JSONField(default=dict, help_text="By tag, the id of the loading's event.")
    unplanned = models.JSONField(default=list, help_text="Tags that came onto it by being loaded.")
    ceded = models.JSONField(
        default=dict, help_text="Tags that a loading or an admission took off it, by that one's id."
    )
    discharged = models.JSONField(
        default=dict, help_text="Tags that a responder's event took off it, by that event's id."
    )
    waiting = models.BooleanField(default=False, help_text="The journal says that it waits.")
    reported_overload = models.JSONField(default=list, help_text="As the journal last said.")
    arrived = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["vehicle"], condition=Q(state__in=UNDER_WAY), name="one_mission_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return f"{self.id} {self.state}"

    def transfers(self, stage: str | None, hospital_id: str | None) -> bool:
        """Whether someone with these whereabouts is in the hospital from which it fetches."""
        return bool(self.from_hospital_id) and (stage, hospital_id) == (
            "hospital",
            str(self.from_hospital_id),
        )

    @property
    def is_loaded(self) -> bool:
        return bool(self.aboard) or self.state == "to_hospital"

    @property
    def target(self) -> Point | None:
        if self.agency:
            return None
        if self.state == "to_hospital":
            return self.hospital.point if self.hospital else None
        return self.point if self.state == "to_scene" else None

    @property
    def course(self) -> str:
        """Changes whenever a route made for the mission no longer applies."""
        return f"{self.vehicle_id} {self.state} {self.target} {self.hospital_id}"


class Leg(models.Model):
    """The route of a mission that is under way, and how far along it the vehicle is."""

    mission = models.OneToOneField(Mission, models.CASCADE, primary_key=True)
    course = models.CharField(max_length=200)
    roads = models.CharField(max_length=200, help_text="The edition of map and closures.")
    path = models.TextField()
    seconds = models.JSONField(help_text="From the start to each point of the path.")
    source = models.CharField(max_length=16)
    blocked = models.BooleanField()
    passed = models.PositiveIntegerField(default=0, help_text="The last point left behind.")
    eta_s = models.FloatField()
    onward_s = models.FloatField(null=True, help_text="From the scene to the hospital.")
    astray = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.course


class TakenStep(models.Model):
    """A crew's step that has been applied, so that sending it again does nothing."""

    id = models.UUIDField(primary_key=True)
    vehicle = models.ForeignKey(Vehicle, models.CASCADE)
    taken_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.id)


class Opening(models.Model):
    """A crew has loaded a tag that was not on its mission."""

    vehicle = models.ForeignKey(Vehicle, models.CASCADE)
    incident = models.ForeignKey(Incident, models.CASCADE)
    tag = models.CharField(max_length=64)
    at = models.DateTimeField(help_text="From when the crew sees the record.")

    def __str__(self) -> str:
        return f"{self.tag} for {self.vehicle}"


class Posting(models.Model):
    user = models.OneToOneField(User, models.CASCADE, primary_key=True)
    hospital = models.ForeignKey(Hospital, models.CASCADE, null=True, related_name="postings")
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, null=True, related_name="postings")

    def __str__(self) -> str:
        return f"{self.user} at {self.hospital or self.vehicle}"


class Notice(models.Model):
    """A hospital has seen a patient announced in a category."""

    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="notices")
    incident = models.ForeignKey(Incident, models.CASCADE)
    tag = models.CharField(max_length=64)
    category = models.CharField(max_length=8)

    def __str__(self) -> str:
        return f"{self.tag} {self.category}"


class Admission(models.Model):
    id = models.UUIDField(primary_key=True)
    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="admissions")
    incident = models.ForeignKey(Incident, models.CASCADE)
    tag = models.CharField(max_length=64)
    at = models.DateTimeField(default=timezone.now)
    expected = models.BooleanField()
    disclosed = models.BooleanField(help_text="It opened a record that was not sent there.")
    events = models.JSONField(help_text="The ids of the events to retract, should it be undone.")
    undone = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.tag} at {self.hospital}"
