import uuid
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal

from django.db import models
from django.utils import timezone

import isan
from accounts.models import User
from alerts.cars.numbering import NOWHERE
from incidents.models import Incident
from isan import Address
from isan_client import PublicKeys
from maps.geometry import Point
from transport.models import OPEN, Hospital, Mission

LIVE = ("unconfirmed", "open")


class MaybeLocated(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    exercise = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def point(self) -> Point | None:
        return None if self.lat is None or self.lon is None else Point(self.lat, self.lon)


class System(MaybeLocated):
    user = models.OneToOneField(User, models.PROTECT, help_text="Holds its token.")
    kind = models.CharField(max_length=16)
    name = models.CharField(max_length=80)
    identifier = models.CharField(max_length=128)
    identifier_key = models.CharField(max_length=128, help_text="The same for every spelling.")
    isan_standards = models.JSONField(default=list)
    alert_types = models.JSONField(default=list)
    services = models.JSONField(default=list)
    area = models.JSONField(null=True)
    hospital = models.OneToOneField(Hospital, models.PROTECT, null=True)
    keep_alive_s = models.PositiveIntegerField()
    allowed_misses = models.PositiveIntegerField()
    seen_at = models.DateTimeField(default=timezone.now)
    listens_until = models.DateTimeField(null=True, help_text="By its last fetch of its inbox.")
    bound_until = models.DateTimeField(null=True, help_text="By its last SIP REGISTER.")
    blocked = models.BooleanField(default=False)
    retired = models.BooleanField(default=False)
    sip_user = models.CharField(max_length=40, unique=True)
    sip_digests = models.JSONField(help_text="By algorithm, the hash of user, realm and password.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["identifier_key", "exercise"],
                condition=models.Q(retired=False),
                name="one_system_per_identifier",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def status(self, now: datetime) -> Literal["active", "inactive", "blocked"]:
        if self.blocked or self.retired:
            return "blocked"
        misses = (now - self.seen_at) // timedelta(seconds=self.keep_alive_s)
        return "inactive" if misses > self.allowed_misses else "active"

    def is_listening(self, now: datetime) -> bool:
        ends = (self.listens_until, self.bound_until)
        return self.status(now) == "active" and any(end and now < end for end in ends)


class Alert(MaybeLocated):
    text = models.TextField(help_text="Its ISAN.")
    key = models.CharField(max_length=128, help_text="The same for every spelling.")
    system = models.ForeignKey(System, models.PROTECT, related_name="alerts")
    type = models.CharField(max_length=80)
    service = models.CharField(max_length=80, blank=True)
    state = models.CharField(max_length=16, db_index=True)
    received_at = models.DateTimeField(default=timezone.now, db_index=True)
    vehicle = models.JSONField(null=True, help_text="A car's minimum set of data.")
    confirm_at = models.DateTimeField(null=True)
    held_by = models.CharField(max_length=80, blank=True, help_text="Who is on the call-back.")
    confirmed_by = models.CharField(max_length=80, blank=True, help_text="Blank: only silence.")
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="alerts")
    mission = models.ForeignKey(Mission, models.PROTECT, null=True, related_name="alerts")
    hospital = models.ForeignKey(Hospital, models.PROTECT, null=True, related_name="alerts")
    seeks_responder = models.BooleanField(default=False)
    seeks_curing = models.BooleanField(default=False)
    acknowledged_by = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["key", "exercise"], name="one_alert_per_isan")
        ]

    def __str__(self) -> str:
        return self.text

    @cached_property
    def isan(self) -> isan.Isan:
        return isan.parse(self.text)

    @property
    def address(self) -> Address | None:
        return None if self.isan.address == NOWHERE else self.isan.address

    def open_mission(self) -> Mission | None:
        """Within a write: as it is now, and held."""
        still_open = Mission.objects.select_for_update().filter(state__in=OPEN)
        return still_open.filter(id=self.mission_id).first() if self.mission_id else None


class Offer(models.Model):
    """An alert put to a responding or curing system, which has until `deadline` to take it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    alert = models.ForeignKey(Alert, models.CASCADE, related_name="offers")
    system = models.ForeignKey(System, models.PROTECT, related_name="offers")
    state = models.CharField(max_length=16, default="offered", db_index=True)
    offered_at = models.DateTimeField(default=timezone.now)
    deadline = models.DateTimeField()
    silent_since = models.DateTimeField(null=True, help_text="Accepted, and no longer listening.")

    class Meta:
        ordering = ["offered_at"]

    def __str__(self) -> str:
        return f"{self.system}: {self.state}"


class CarKey(models.Model):
    """A car's OSCORE security context. Unlike a token, its secret cannot be kept as a hash."""

    system = models.OneToOneField(System, models.CASCADE, related_name="car_key")
    sender_id = models.CharField(max_length=14, unique=True)
    master_secret = models.CharField(max_length=64)
    master_salt = models.CharField(max_length=32)
    seen = models.JSONField(default=dict, help_text="The replay window.")
    last_sent = models.BigIntegerField(default=0, help_text="The number of our last answer.")

    def __str__(self) -> str:
        return self.sender_id


class Call(models.Model):
    """A call-back that the automatic dialler is asked to make."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    alert = models.OneToOneField(Alert, models.CASCADE, related_name="call")
    asked_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(null=True, default=timezone.now, help_text="Null: it was taken.")
    attempts = models.PositiveIntegerField(default=0)
    outcome = models.CharField(max_length=16, blank=True)

    def __str__(self) -> str:
        return self.state

    @property
    def state(self) -> str:
        return self.outcome or ("asking" if self.due_at else "dialling")


class Keyed(models.Model):
    encryption_key = models.BinaryField()
    signing_key = models.BinaryField()

    class Meta:
        abstract = True

    @property
    def keys(self) -> PublicKeys:
        return PublicKeys(bytes(self.encryption_key), bytes(self.signing_key))

    @keys.setter
    def keys(self, keys: PublicKeys) -> None:
        self.encryption_key, self.signing_key = keys.encryption, keys.signing


class PublishedKeys(Keyed):
    system = models.OneToOneField(System, models.CASCADE, primary_key=True)

    def __str__(self) -> str:
        return self.keys.fingerprint


class DataRequest(models.Model):
    id = models.UUIDField(primary_key=True)
    alert = models.ForeignKey(Alert, models.CASCADE, related_name="requests")
    asker = models.ForeignKey(System, models.PROTECT, related_name="requests")
    kind = models.CharField(max_length=32)
    asked_at = models.DateTimeField(default=timezone.now, db_index=True)
    answered = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.asker} asks for {self.kind}"


class Parcel(Keyed):
    """A sealed file from an alert's system, with the keys that this had then."""

    id = models.UUIDField(primary_key=True)
    alert = models.ForeignKey(Alert, models.CASCADE, related_name="parcels")
    recipient = models.ForeignKey(
        System, models.PROTECT, null=True, related_name="parcels", help_text="Null: this server."
    )
    kind = models.CharField(max_length=32)
    request_id = models.UUIDField(null=True)
    sent_at = models.DateTimeField(default=timezone.now, db_index=True)
    size = models.PositiveIntegerField(help_text="Of its envelope, which goes once collected.")

    def __str__(self) -> str:
        return f"{self.kind} for {self.recipient or 'this server'}"


class Envelope(models.Model):
    """Apart from its parcel, so that no list ever reads through megabytes."""

    parcel = models.OneToOneField(Parcel, models.CASCADE, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.parcel)
