from django.db import models


class Victim(models.Model):
    incident = models.PositiveIntegerField(db_index=True)
    tag = models.CharField(max_length=64)
    category = models.CharField(max_length=8)
    name = models.CharField(max_length=200, blank=True)
    surname = models.CharField(max_length=200, blank=True)
    sex = models.CharField(max_length=8, blank=True)
    age = models.FloatField(null=True)
    stage = models.CharField(max_length=16, blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        app_label = "baseline"

    def __str__(self) -> str:
        return self.tag
