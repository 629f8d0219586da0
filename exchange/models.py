from django.db import models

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
