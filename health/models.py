import uuid

from django.db import models


class Probe(models.Model):
    """Written and deleted in one transaction, to see that the database takes writes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)

    def __str__(self) -> str:
        return str(self.id)
