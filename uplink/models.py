import uuid

from django.db import models
from django.utils import timezone

from accounts.models import Token
from incidents.models import Incident


class Link(models.Model):
    """At a scene: which headquarters shares an incident, and how far each journal has got."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    url = models.TextField()
    sealed_token = models.TextField()
    authority = models.TextField(blank=True, help_text="In PEM form. Blank: the system's own.")
    added_at = models.DateTimeField(default=timezone.now)
    claim = models.UUIDField(null=True, help_text="The run that carries it, in any process.")
    claimed_until = models.DateTimeField(null=True)

    our_epoch = models.UUIDField(null=True)
    sent = models.PositiveBigIntegerField(default=0, help_text="Our journal, up to here.")
    fetched_spans = models.JSONField(
        default=list, help_text="First and last seq of what lies beyond `sent` and came from there."
    )
    their_epoch = models.UUIDField(null=True)
    fetched = models.PositiveBigIntegerField(default=0, help_text="Their journal, up to here.")
    photos_listed = models.PositiveBigIntegerField(
        default=0, help_text="`sent`, when they last listed the photos that they lack."
    )
    photos_owed = models.PositiveIntegerField(default=0, help_text="Left of that list.")

    theirs = models.JSONField(null=True, help_text="Their last answer to a report.")
    clock_offset_s = models.FloatField(default=0, help_text="Their clock less ours.")
    contact_at = models.DateTimeField(null=True)
    trouble = models.TextField(blank=True, help_text="Why the last round of events failed.")
    photo_trouble = models.TextField(blank=True)

    class Meta:
        verbose_name = "uplink for the incident"

    def __str__(self) -> str:
        return self.url


class Refused(models.Model):
    """An event or a photo that one side would not take. The side that has it keeps it."""

    link = models.ForeignKey(Link, models.CASCADE, related_name="refused", db_index=False)
    event = models.CharField(max_length=64)
    by = models.CharField(max_length=12, help_text="`scene` or `headquarters`.")
    kind = models.CharField(max_length=80)
    tag = models.CharField(max_length=80, blank=True)
    cause = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["link", "event"], name="refused_once")]

    def __str__(self) -> str:
        return f"{self.kind} {self.event}"


class Scene(models.Model):
    """At headquarters: a scene's server, as it last reported."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+", db_index=False)
    token = models.ForeignKey(Token, models.CASCADE, related_name="+")
    contact_at = models.DateTimeField()
    report = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "token"], name="one_scene_per_token")
        ]

    def __str__(self) -> str:
        return f"{self.token} in {self.incident}"
