from django.db import models
from django.utils import timezone


class PrintRun(models.Model):
    """A range of static IDs that has been given out, and never will be again."""

    prefix = models.CharField(max_length=5)
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()
    printed_by = models.CharField(max_length=80)
    printed_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.tag_id(self.first)} to {self.tag_id(self.last)}"

    def tag_id(self, number: int) -> str:
        return f"{self.prefix}{number:06}"

    def tag_ids(self) -> list[str]:
        return [self.tag_id(number) for number in range(self.first, self.last + 1)]

    def file_name(self) -> str:
        return f"tags-{self.tag_id(self.first)}-{self.last:06}.pdf"
