from datetime import datetime
from typing import Literal

from webapi.shapes import Shape

Topic = Literal["disk", "database", "redis", "clock", "certificate", "map", "bluetooth"]
Level = Literal["ok", "note", "warning", "fault"]


class StorageAlarm(Shape):
    id: Literal["low", "full", "failing"]
    """Little room is left; none is; or the database takes no writes for another reason."""
    free_mb: int | None = None


class StorageAlarms(Shape):
    alarms: list[StorageAlarm]


class Diagnosis(Shape):
    level: Level
    text: str
    """In English, with a `{name}` for each of `values`, so that a screen can translate it."""
    advice: str | None = None
    values: dict[str, str | int] = {}


class Check(Shape):
    topic: Topic
    findings: list[Diagnosis]


class Checkup(Shape):
    at: datetime
    checks: list[Check]
