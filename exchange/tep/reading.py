"""TEP messages as rows. A value that cannot be used is reported, and costs only itself."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Any
from xml.etree.ElementTree import Element

from pydantic import ValidationError

from exchange.importing import Remark, Row
from exchange.tep import documents, terms
from exchange.tep.elements import NOTHING, as_number, choice_of, first, last, lines_of, text_of
from triage import tag_ids

_UNDATED = datetime.min.replace(tzinfo=UTC)
_EXTENDED = terms.EXTENDED.lower()
_FLAGS = {"true": True, "false": False}
_STAGES = {
    "transferred": "transport",
    "treatedandtransported": "transport",
    "treatedandtransportedtohospital": "transport",
    "admitted": "hospital",
    "discharged": "released",
    "treatedandreleased": "released",
}


def read(content: bytes) -> Iterator[Row | Remark]:
    """A row for each message, and a remark for what it leaves out. A faulty file is refused."""
    for number, element in enumerate(documents.messages(content), 1):
        message = _Message(element)
        try:
            tags = message.tags()
        except ValueError as error:
            yield Remark(row=number, cause=str(error))
            continue
        yield message.row(number, tags)
        if message.faults:
            cause = f"{tags[0]} is taken without: {'; '.join(message.faults[:10])}."
            yield Remark(row=number, cause=cause)


class _Message:
    def __init__(self, element: Element) -> None:
        self.faults: list[str] = []
        self.patient = first(element, "patient")
        self.ours: defaultdict[str, list[str]] = defaultdict(list)
        for parameter in element.iterfind("extension/parameter"):
            if (name := text_of(parameter, "nameuri")).startswith(terms.EXTENSION):
                self.ours[name.removeprefix(terms.EXTENSION)].append(lines_of(parameter, "value"))
        cares = self.patient.iterfind(".//patientcare")
        dated = [(self._time(text_of(care, "patientcarerecorddatetime")), care) for care in cares]
        # The latest first, and of equals the last in the message.
        self.cares = sorted(dated, key=lambda pair: pair[0] or _UNDATED)[::-1]
        self.care_at, self.care = self.cares[0] if self.cares else (None, NOTHING)
        self.encounter = last(self.patient, "patientencounter")

    def tags(self) -> list[str]:
        if _FLAGS.get(self._our("withdrawn")):
            raise ValueError("Its sender has withdrawn this victim as entered in error.")
        if not (ids := [id for id in self.patient.iterfind("patientid") if text_of(id, "id")]):
            raise ValueError("It has no patientID.")
        # Another sender's further IDs may be a passport's or an insurer's, and must not be tags.
        chosen = [id for id in ids if _is_ours(first(id, "source"))] or [
            next((id for id in ids if re.search("tag|band", choice_of(id, "source"))), ids[0])
        ]
        try:
            return [tag_ids.normalise(text_of(id, "id")) for id in chosen]
        except ValueError as error:
            raise ValueError(f"patientID {text_of(chosen[0], 'id')[:80]}: {error}.") from error

    def row(self, number: int, tags: list[str]) -> Row:
        found = self._identity() | self._triage() | self._vitals() | self._place() | self._body()
        said = {field: value for field, value in found.items() if value not in (None, "")}
        said |= {"number": number, "tag": tags[0], "other_tags": tags[1:]}
        said["exercise"] = _FLAGS.get(self._our("exercise"), False)
        try:
            return Row.model_validate(said)
        except ValidationError as error:
            faults = {str(fault["loc"][0]): fault["msg"] for fault in error.errors()}
        for field, cause in faults.items():
            self._leave_out(field, said.pop(field), cause.removeprefix("Value error, "))
        if faults.keys() & {"lat", "lon"}:
            said |= {"lat": None, "lon": None}
        return Row.model_validate(said)

    def _identity(self) -> dict[str, Any]:
        parts: defaultdict[str, list[str]] = defaultdict(list)
        for part in first(self.patient, "personalid//personname").iterfind("nameelement"):
            parts[part.get("elementtype", "").lower()].append(text_of(part))
        gender = choice_of(self.patient, "gender")
        allergies = self.patient.iterfind("medicationallergies/value")
        return {
            # A name that is not taken apart stays whole: which word is the surname is a guess.
            "name": " ".join(parts["firstname"] + parts["middlename"] or parts[""]).strip(),
            "surname": " ".join(parts["lastname"]).strip(),
            # Plain "Unknown" is what a sender must write who has nothing to say.
            "sex": gender if gender in terms.SEXES else self._extended("sex", terms.SEXES),
            "age": self._age(),
            "marks": lines_of(self.patient, "distinguishingmarks"),
            "allergies": ", ".join(map(lines_of, allergies)),
            "identity_confirmed": _FLAGS.get(self._our("identity_confirmed")),
            **{field: self._our(field) for field in terms.EXTRAS},
        }

    def _age(self) -> float | None:
        written = text_of(self.patient, "patientage/age")
        age, unit = as_number(written), choice_of(self.patient, "patientage/units")
        if isinstance(age, float) and unit in terms.PER_YEAR:
            exact = as_number(self._our("age"))
            if isinstance(exact, float) and terms.whole_age(exact) == (age, unit):
                return exact
            return round(age / terms.PER_YEAR[unit], 4)
        if written and unit != _EXTENDED:
            self._leave_out("age", f"{written} {unit}".strip(), "it needs a number and a unit")
        return self._age_by_birth()

    def _age_by_birth(self) -> float | None:
        if not (written := text_of(self.patient, "dateofbirth")) or self.care_at is None:
            return None
        try:
            born, day = date.fromisoformat(written[:10]), self.care_at.date()
        except ValueError:
            self._leave_out("dateOfBirth", written, "it must be like 1990-04-03")
            return None
        years = day.year - born.year - ((day.month, day.day) < (born.month, born.day))
        return years if years >= 2 else round((day - born).days / terms.PER_YEAR["days"], 2)

    def _triage(self) -> dict[str, Any]:
        statuses = ((at, choice_of(care, "triagestatus")) for at, care in self.cares)
        at, category = next(((at, status) for at, status in statuses if status), (None, ""))
        if category == _EXTENDED:
            category = self._extended("category", terms.CATEGORIES) or terms.EXTENDED
        found_at = self._time(text_of(self.encounter, "encounterdatetime"))
        return {
            "category": category,
            "triaged_at": self._time(self._our("triaged_at")) or at,
            "found_at": found_at,
            "at": self._time(self._our("updated_at")) or self.care_at or found_at,
        }

    def _vitals(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        times = []
        for field, vital in terms.VITALS.items():
            readings = ((at, text_of(care, vital.element.lower())) for at, care in self.cares)
            at, written = next(((at, text) for at, text in readings if text), (None, ""))
            value, exact = as_number(written), as_number(self._our(field))
            # The standard element counts, should someone on the way have changed it.
            if isinstance(exact, float) and vital.fitted(exact) == (value if written else None):
                value, at = exact, self._time(self._our(f"{field}_at"))
            if value != "":
                found[field] = value
                times.append(at)
        # A row has one time for them all, and an old reading must not pass for a fresh one.
        return found | {"measured_at": min(filter(None, times), default=None)}

    def _place(self) -> dict[str, Any]:
        transfer = last(self.patient, ".//patienttransfer")
        stage = _STAGES.get(choice_of(self.care, "patientcurrentdisposition"))
        if _is_ours(kind := first(self.encounter, "locationcategory")):
            stage = choice_of(kind).removeprefix("unknown")
        elif text_of(transfer, "actualarrivaldatetime") and stage != "released":
            stage = "hospital"
        to = first(transfer, "destination")
        return self._position() | {
            "stage": stage,
            "vehicle": text_of(last(self.patient, "healthcareprovider/transport"), "unitnumber"),
            "hospital": text_of(to, ".//addressline") or text_of(to, ".//geocode/value"),
        }

    def _position(self) -> dict[str, Any]:
        point = first(self.encounter, "encounterlocation//point")
        if not (written := text_of(point, "pos")):
            return {}
        system = (first(point, "pos").get("srsname") or point.get("srsname") or "4326").upper()
        numbers = [as_number(word) for word in written.split()]
        if len(numbers) not in (2, 3) or not system.endswith(("4326", "4979", "CRS84")):
            self._leave_out("position", written, "it must be latitude and longitude in WGS 84")
            return {}
        lat, lon = numbers[1::-1] if system.endswith("CRS84") else numbers[:2]
        # The place is required, so a sender that has none may write zeros.
        return {} if lat == lon == 0 else {"lat": lat, "lon": lon}

    def _body(self) -> dict[str, Any]:
        impression = first(self.care, "careproviderprimaryimpression")
        injuries = map(text_of, impression.findall("value")) if _is_ours(impression) else []
        notes = (lines_of(self.care, name) for name in ("chiefcomplaint", "seriousconcerns"))
        return {
            "injuries": [dict(zip(("harm", "region"), i.split(), strict=False)) for i in injuries],
            "treatments": [_json(text) for text in self.ours["treatment"]],
            "notes": [text for text in notes if text],
        }

    def _our(self, name: str) -> str:
        return next(iter(self.ours[name]), "")

    def _extended(self, name: str, standard: tuple[str, ...]) -> str:
        """Our extension speaks only for values that the standard element cannot hold."""
        return "" if (value := self._our(name)) in standard else value

    def _time(self, written: str) -> datetime | None:
        with suppress(ValueError):
            if (at := datetime.fromisoformat(written)).tzinfo and 1900 < at.year < 2999:
                return at
        if written:
            self._leave_out("the time", written, "it must be like 2026-05-01T14:30:00+02:00")
        return None

    def _leave_out(self, field: str, value: object, cause: str) -> None:
        self.faults.append(f'{field} "{str(value).removesuffix(".0")[:40]}" ({cause})')


def _is_ours(value_list: Element) -> bool:
    return text_of(value_list, "valuelisturi").startswith(terms.OURS)


def _json(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text
