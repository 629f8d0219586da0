"""One printing: of what, for whom, and in which language and time zone."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from incidents.models import Incident
from reports import words
from triage import ages
from triage.victim import Victim


@dataclass(frozen=True)
class Edition:
    incident: Incident
    language: words.Language
    zone: ZoneInfo
    now: datetime
    reader: str

    def say(self, text: str, **values: object) -> str:
        return words.translate(text, self.language).format(**values)

    def term(self, value: str | None) -> str:
        """What a stored value, such as a stage or a region, is called."""
        return words.term(value, self.language) if value else ""

    def instant(self, at: datetime) -> str:
        """With its offset: on the night that the clocks go back, 02:30 comes twice."""
        local = at.astimezone(self.zone).isoformat(" ", "minutes")
        return f"{local[:16]}\N{NO-BREAK SPACE}{local[16:]}"

    def time(self, at: datetime) -> str:
        """The same, without the date on the day that the incident was opened."""
        return self.instant(at).removeprefix(self.instant(self.incident.opened_at)[:11])

    def duration(self, span: timedelta) -> str:
        hours, minutes = divmod(max(0, round(span.total_seconds() / 60)), 60)
        return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"

    def number(self, value: float) -> str:
        return f"{value:g}".replace(".", "." if self.language == "en" else ",")

    def sex_and_age(self, victim: Victim) -> str:
        parts = [self.term(victim.sex)] if victim.sex not in (None, "unknown") else []
        if victim.age is not None:
            coarse = self.incident.anonymised_at is not None
            age = ages.band_name(victim.age) if coarse else self.number(victim.age)
            parts.append(self.say("{age} y", age=age))
        return ", ".join(parts)
