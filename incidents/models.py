import uuid

from django.db import models
from django.utils import timezone

from accounts.models import Token


class Incident(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    lat = models.FloatField()
    lon = models.FloatField()
    exercise = models.BooleanField(default=False)
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)
    anonymised_at = models.DateTimeField(null=True)
    epoch = models.UUIDField(default=uuid.uuid4, help_text="A cursor holds within one epoch.")
    seq = models.PositiveBigIntegerField(default=0, help_text="The number of the last event.")

    def __str__(self) -> str:
        return self.name


class IncidentIsan(models.Model):
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="isans")
    text = models.TextField()
    key = models.CharField(max_length=128, unique=True, help_text="The same for every spelling.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text


class Event(models.Model):
    """One entry of a journal. Only `journal.append` writes these, and `anonymising` erases."""

    row = models.BigAutoField(primary_key=True)
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="events", db_index=False)
    seq = models.PositiveBigIntegerField()
    id = models.UUIDField(help_text="Made by the sender, so that a retry is harmless.")
    kind = models.CharField(max_length=32)
    victim = models.CharField(max_length=64, blank=True)
    data = models.JSONField()
    at = models.DateTimeField(help_text="When it happened, by the server's clock.")
    device_at = models.DateTimeField(help_text="When it happened, as the sender had it.")
    received_at = models.DateTimeField()
    author = models.CharField(max_length=80)
    device = models.UUIDField(null=True, help_text="The id of the author's token.")
    relayed_by = models.CharField(max_length=80, blank=True)
    late = models.BooleanField(help_text="Arrived after the incident was closed.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "seq"], name="one_event_per_seq"),
            models.UniqueConstraint(fields=["incident", "id"], name="one_event_per_id"),
        ]
        indexes = [models.Index(fields=["incident", "victim"], name="events_of_victim")]

    def __str__(self) -> str:
        return f"{self.seq} {self.kind} {self.victim}"


class Device(models.Model):
    """A credential that takes part in an incident. For a guest it is also the right to."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="devices")
    token = models.ForeignKey(Token, models.CASCADE)
    call_sign = models.CharField(max_length=80)
    joined_at = models.DateTimeField(default=timezone.now)
    synced_at = models.DateTimeField(null=True)
    clock_offset_s = models.FloatField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "token"], name="one_device_per_token")
        ]

    def __str__(self) -> str:
        return self.call_sign


class Invitation(models.Model):
    """An incident's join code. The code derives from `nonce` and the secret key: see joining.py."""

    incident = models.OneToOneField(Incident, models.CASCADE, primary_key=True)
    nonce = models.UUIDField()
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.incident} until {self.expires_at}"


class Access(models.Model):
    """One line of the access log. It names a victim by tag alone, so it outlasts anonymising."""

    row = models.BigAutoField(primary_key=True)
    id = models.UUIDField(default=uuid.uuid4, unique=True, help_text="Makes a retry harmless.")
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="accesses", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=16)
    tag = models.CharField(max_length=64, blank=True, help_text="Blank: the whole incident.")
    person = models.CharField(max_length=80)
    role = models.CharField(max_length=16, blank=True, help_text="Blank where it is relayed.")
    device = models.UUIDField(help_text="The id of the token that read, or that reported it.")
    relayed_by = models.CharField(max_length=80, blank=True)

    class Meta:
        verbose_name = "line of the access log"
        indexes = [
            models.Index(fields=["incident", "at"], name="accesses_by_time"),
            models.Index(fields=["device", "action", "tag", "at"], name="accesses_of_device"),
        ]

    def __str__(self) -> str:
        return f"{self.person} {self.action} {self.tag}"


class Restoration(models.Model):
    """This server began from a backup, and knows nothing of what was done since that was made."""

    row = models.BigAutoField(primary_key=True)
    id = models.UUIDField(default=uuid.uuid4, unique=True)
    made_at = models.DateTimeField(help_text="Of the backup.")
    restored_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"the backup of {self.made_at:%Y-%m-%d %H:%M} UTC"
