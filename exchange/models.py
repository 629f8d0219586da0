import uuid

from django.db import models
from django.utils import timezone

from incidents.models import Incident


class Echo(models.Model):
    """A category that a file gave when the victim already had it, so that no event was written.

    Without this, the same file would undo a responder's later triage when it is imported again.
    """

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+", db_index=False)
    tag = models.CharField(max_length=64)
    event = models.UUIDField(help_text="The id that the event would have had.")

    class Meta:
        indexes = [models.Index(fields=["incident", "tag"], name="echoes_of_tag")]

    def __str__(self) -> str:
        return f"{self.tag} {self.event}"


class Subscription(models.Model):
    """A webhook: who is told of which incidents, and how that is going."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=80)
    url = models.TextField()
    format = models.CharField(max_length=8)
    identities = models.BooleanField()
    exercise = models.BooleanField()
    incident = models.ForeignKey(Incident, models.CASCADE, null=True, related_name="+")
    nonce = models.UUIDField(default=uuid.uuid4, help_text="Its secret derives from this.")
    added_at = models.DateTimeField(default=timezone.now)
    paused = models.BooleanField(default=False)
    claim = models.UUIDField(null=True, help_text="The turn that is sending, in any process.")
    claimed_until = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0, help_text="Since the last success.")
    next_try_at = models.DateTimeField(null=True)
    last_success_at = models.DateTimeField(null=True)
    last_error_at = models.DateTimeField(null=True)
    last_error = models.TextField(blank=True)

    class Meta:
        verbose_name = "webhook"

    def __str__(self) -> str:
        return self.name


class Cursor(models.Model):
    """How far a webhook has got in one journal. No message is stored, so none outlasts erasing."""

    subscription = models.ForeignKey(Subscription, models.CASCADE, db_index=False)
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    epoch = models.UUIDField()
    seq = models.PositiveBigIntegerField(default=0, help_text="Delivered up to this event.")
    up_to = models.PositiveBigIntegerField(null=True, help_text="The end of the span under way.")
    part = models.CharField(max_length=64, blank=True, help_text="The last delivered of that span.")
    refused = models.CharField(  # noqa: DJ001
        max_length=64, null=True, help_text="The part that the receiver refuses. Blank: the span."
    )
    tried_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["subscription", "incident"], name="one_cursor_each")
        ]

    def __str__(self) -> str:
        return f"{self.subscription} at {self.seq}"
