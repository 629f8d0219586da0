"""What was found and done: a victim's Observations, Conditions and Procedures."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from exchange import legible
from exchange.fhir import codes
from exchange.fhir.entries import Identity, Json, filled
from exchange.records import Record
from triage.fold import Fact

IN_ERROR = "entered-in-error"
_DESCRIBED = ("age", "marks", "allergies", "contamination", "mechanism")
_CONFLICT = "Responders disagree. This is the most urgent of their categories."


class Chart:
    def __init__(self, record: Record, patient: Identity, encounter: Identity) -> None:
        self.record = record
        self.about = {"subject": patient.reference, "encounter": encounter.reference}

    def present(self, tag: str, stands: bool) -> Iterator[Json]:
        """One Observation for each value, which later exports overwrite."""
        yield self._category(tag, stands)
        events = self.record.events
        described = [event for event in events if event.kind == "described"]
        is_parted = any(e.kind == "linked" and e.id in self.record.retracted for e in events)
        for field in _DESCRIBED:
            # Also if it was cleared or went with another tag, or a receiver would keep it.
            if is_parted or any(event.data.get(field) is not None for event in described):
                yield self._described(tag, field, stands)

    def history(self) -> Iterator[Json]:
        """Resources for each event. Those of a retracted one are sent on, marked as errors."""
        for event in self.record.events:
            stands = event.id not in self.record.retracted
            match event.kind:
                case "triaged":
                    code = codes.ours("observation", "triage_decision")
                    value = codes.category(event.data["category"])
                    yield self._observation(
                        event.id, code, event.at, stands, valueCodeableConcept=value
                    )
                case "measured":
                    yield from self._vitals(event, stands)
                case "noted":
                    text = legible.lines(event.data["text"]) if stands else None
                    code = codes.loinc("48767-8", "Note")
                    yield self._observation(event.id, code, event.at, stands, valueString=text)
                case "injured":
                    yield self._condition(event, stands)
                case "treated":
                    yield self._procedure(event, stands)

    def _category(self, tag: str, stands: bool) -> Json:
        """Apart from the decisions, since the latest of those is not always the one that counts."""
        victim = self.record.victim
        return self._observation(
            f"{tag}/category",
            codes.loinc("67493-7", "Triage category"),
            victim.triaged_at or victim.found_at,
            stands,
            valueCodeableConcept=codes.category(victim.category) if stands else None,
            note=[{"text": _CONFLICT}] if victim.conflict else None,
        )

    def _described(self, tag: str, field: str, stands: bool) -> Json:
        record, value = self.record, getattr(self.record.victim, field)
        if field == "age":
            code = codes.AGE.code
            exact = None if value is None else codes.AGE.quantity(value)
            found = filled(valueQuantity=exact, valueString=record.age_band)
        else:
            code, found = codes.ours("observation", field), filled(valueString=legible.lines(value))
        source = record.source("described", field)
        at = source.at if source else record.updated_at
        found = found if stands else {}
        return self._observation(f"{tag}/{field}", code, at, bool(found), **found)

    def _vitals(self, event: Fact, stands: bool) -> Iterator[Json]:
        for field, measure in codes.SINGLE_VITALS.items():
            if field in event.data:
                yield self._observation(
                    f"{event.id}/{field}",
                    measure.code,
                    event.at,
                    stands,
                    "survey" if field == "gcs" else "vital-signs",
                    valueQuantity=measure.quantity(event.data[field]),
                )
        if event.data.keys() & codes.PRESSURES:
            # The profile for blood pressure wants both parts, even where one was not taken.
            parts = [
                {"code": measure.code, "valueQuantity": measure.quantity(event.data[field])}
                if field in event.data
                else {
                    "code": measure.code,
                    "dataAbsentReason": codes.hl7("data-absent-reason", "unknown"),
                }
                for field, measure in codes.PRESSURES.items()
            ]
            code, name = codes.loinc("85354-9", "Blood pressure"), f"{event.id}/pressure"
            yield self._observation(name, code, event.at, stands, "vital-signs", component=parts)

    def _observation(
        self,
        name: str,
        code: Json,
        at: datetime,
        stands: bool,
        kind: str = "survey",
        /,
        **value: Any,
    ) -> Json:
        return Identity.of(self.record.incident, "Observation", name).entry(
            status="final" if stands else IN_ERROR,
            category=[codes.hl7("observation-category", kind)],
            code=code,
            **self.about,
            effectiveDateTime=at,
            **value,
        )

    def _condition(self, event: Fact, stands: bool) -> Json:
        return Identity.of(self.record.incident, "Condition", event.id).entry(
            # FHIR forbids a clinical status on a condition that was entered in error.
            clinicalStatus=codes.hl7("condition-clinical", "active") if stands else None,
            verificationStatus=codes.hl7(
                "condition-ver-status", "provisional" if stands else IN_ERROR
            ),
            category=[codes.hl7("condition-category", "encounter-diagnosis")],
            code=codes.ours("harm", event.data["harm"]),
            bodySite=_body_site(event),
            **self.about,
            recordedDate=event.at,
        )

    def _procedure(self, event: Fact, stands: bool) -> Json:
        detail = legible.lines(event.data.get("detail"))
        return Identity.of(self.record.incident, "Procedure", event.id).entry(
            status="completed" if stands else IN_ERROR,
            code=codes.ours("measure", event.data["measure"]),
            **self.about,
            performedDateTime=event.at - timedelta(minutes=event.data.get("minutes_ago", 0)),
            bodySite=_body_site(event),
            note=[{"text": detail}] if detail else None,
        )


def _body_site(event: Fact) -> list[Json]:
    return [codes.ours("region", event.data["region"])] if event.data.get("region") else []
