from django.db import models


class KeyMark(models.Model):
    """By which servers that share a database know that they share the secret key too."""

    digest = models.CharField(max_length=64, primary_key=True)

    def __str__(self) -> str:
        return self.digest
