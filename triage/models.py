from django.db import models

from incidents.models import Incident


class VictimRow(models.Model):
    """A cache of the fold, with one row for each tag. Only `projection.refold` writes it."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="victims", db_index=False)
    tag = models.CharField(max_length=64)
    family = models.CharField(max_length=64, help_text="The same for tags that were ever linked.")
    victim = models.CharField(max_length=64, blank=True, help_text="The id of the tag's victim.")
    category = models.CharField(
        max_length=8, blank=True, help_text="Blank unless this row counts as a victim."
    )
    stage = models.CharField(max_length=16, blank=True)
    hospital_id = models.CharField(max_length=80, blank=True)
    state = models.JSONField(null=True, help_text="The victim, on the row of its own tag.")
    gist = models.JSONField(null=True, help_text="Of the family, on the row that names it.")
    seq = models.PositiveBigIntegerField(default=0, help_text="The journal's, when it was folded.")

    class Meta:
        verbose_name = "victim"
        constraints = [models.UniqueConstraint(fields=["incident", "tag"], name="one_row_per_tag")]
        indexes = [
            models.Index(fields=["incident", "family"], name="rows_of_family"),
            models.Index(fields=["hospital_id", "incident"], name="rows_of_hospital"),
        ]

    def __str__(self) -> str:
        return self.tag


class Photo(models.Model):
    """Kept in the database, so that it is committed and backed up with its event."""

    id = models.UUIDField(primary_key=True, help_text="Also the id of its `photographed` event.")
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="photos")
    thumbnail = models.BinaryField()
    picture = models.BinaryField()

    def __str__(self) -> str:
        return str(self.id)


class ProtocolFile(models.Model):
    """An added protocol. Every version stays, since triages refer to it."""

    name = models.CharField(max_length=40)
    version = models.PositiveIntegerField()
    text = models.TextField()
    added_by = models.CharField(max_length=200)
    added_at = models.DateTimeField(auto_now_add=True)
    removed = models.BooleanField(default=False, help_text="It only explains earlier triages.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["name", "version"], name="one_file_per_version")
        ]

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}"
