"""What the teams of the exercise record, and when. Second 0 is the moment the demo starts."""

import uuid
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from random import Random
from typing import Any

from exercise.casualties import Casualty, invent
from maps.geometry import Point

NAME = "Train, coach and cars at the level crossing"
LAT, LON = 52.2468, 10.5672
TEAMS = ("Alpha 1", "Bravo 2", "Charlie 3", "Delta 4")

# In degrees north and east of the scene.
ZONES = {"Tent A": (0.0007, -0.0008), "Tent B": (0.0007, 0.0002), "Bus shelter": (-0.0006, 0.0014)}
FIRST_REPORT = {
    "major_incident": "declared",
    "location": "Level crossing on the east road",
    "type": "A regional train has struck a coach, and three cars have run into the wreck",
    "hazards": "Diesel on the road. The overhead line is not yet earthed.",
    "access": "From the north only. Park on the left.",
    "casualties": {"white": 60},
    "services": "Two ambulances and one fire engine are here. Ten more ambulances are needed.",
}
# An event's kind and data.
Entry = tuple[str, dict[str, Any]]
COACH_PASSENGER: tuple[Entry, ...] = (
    ("registered", {}),
    ("triaged", {"category": "yellow"}),
    ("described", {"sex": "female", "age": 58, "mechanism": "Thrown from her seat in the coach"}),
    ("injured", {"region": "pelvis", "harm": "pain"}),
)
CAR_DRIVER: tuple[Entry, ...] = (
    ("registered", {}),
    ("triaged", {"category": "yellow"}),
    ("described", {"mechanism": "Drove into the back of the coach"}),
    ("injured", {"region": "left_leg", "harm": "fracture"}),
)

# A visitor arrives in the middle, so that there is something to see at once.
STARTED_S = -15 * 60
FOUND_BEFORE = 24
FOUND_EVERY_S = 5
# While the last team works inside the train, its tablet has no network.
OFFLINE_TEAM, OFFLINE_FROM_S, OFFLINE_UNTIL_S = TEAMS[-1], 10, 50


@dataclass(frozen=True)
class Step:
    second: float
    team: str
    kind: str
    victim: str
    data: dict[str, Any]
    id: str = field(default_factory=lambda: str(uuid.uuid4()))


def write(rng: Random, scene: Point) -> list[Step]:
    casualties = invent(rng, *scene)
    steps: list[Step] = []
    for index, casualty in enumerate(casualties):
        place = index - FOUND_BEFORE
        found = place * (FOUND_EVERY_S if place >= 0 else -STARTED_S / (FOUND_BEFORE + 1))
        steps.extend(_care_for(casualty, TEAMS[index % len(TEAMS)], found, rng))
    triages = Counter(step.victim for step in steps if step.kind == "triaged")
    first, second, *_ = (
        casualty
        for index, casualty in enumerate(casualties)
        if casualty.category == "yellow"
        and triages[casualty.tag] == 1
        and TEAMS[index % len(TEAMS)] != OFFLINE_TEAM
    )
    # Two second looks by a team that has not seen the first: each makes a conflict.
    steps.append(Step(-70, OFFLINE_TEAM, "triaged", first.tag, {"category": "red"}))
    steps.append(Step(25, OFFLINE_TEAM, "triaged", second.tag, {"category": "green"}))
    return sorted(steps, key=lambda step: step.second)


def batch(tag: str, said: Iterable[Entry]) -> dict[str, Any]:
    """What is recorded out of turn, now."""
    now = datetime.now(UTC).isoformat()
    events = [
        {"id": str(uuid.uuid4()), "kind": kind, "victim": tag, "at": now, "data": data}
        for kind, data in said
    ]
    return {"sent_at": now, "events": events}


def is_offline(team: str, second: float) -> bool:
    return team == OFFLINE_TEAM and OFFLINE_FROM_S <= second < OFFLINE_UNTIL_S


def _care_for(casualty: Casualty, team: str, found: float, rng: Random) -> Iterator[Step]:
    def step(after_s: float, kind: str, **data: Any) -> Step:
        return Step(found + after_s, team, kind, casualty.tag, data)

    yield step(0, "registered")
    yield step(1, "moved", stage="found", lat=casualty.lat, lon=casualty.lon)
    triage = step(4, "triaged", category=casualty.category)
    yield triage
    yield step(12, "described", sex=casualty.sex, age=casualty.age, marks=casualty.marks)
    yield step(15, "noted", text=casualty.injury.note)
    if casualty.category in ("green", "yellow") or rng.random() < 0.3:
        talks = casualty.category in ("green", "yellow")
        yield step(
            rng.uniform(30, 90),
            "described",
            name=casualty.name,
            surname=casualty.surname,
            identity_source="self" if talks else "belongings",
            identity_confirmed=talks,
        )
    if casualty.category == "green":
        yield step(rng.uniform(60, 120), "moved", stage="treatment", zone="Bus shelter")
    if casualty.vitals:
        treated = rng.uniform(90, 240)
        yield step(20, "photographed")
        yield step(18, "injured", region=casualty.injury.region, harm=casualty.injury.harm)
        if casualty.injury.harm == "bleeding":
            yield step(8, "treated", measure="tourniquet", region=casualty.injury.region)
        yield step(treated, "moved", stage="treatment", zone=rng.choice(["Tent A", "Tent B"]))
        yield step(treated + 20, "measured", **casualty.vitals)
        if rng.random() < 0.25 and casualty.category == "yellow":
            yield step(treated + 120, "measured", resp_rate=31, spo2=89)
            yield step(treated + 700, "triaged", category="red", replaces=[triage.id])
