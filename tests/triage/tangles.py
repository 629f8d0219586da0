"""Random, tangled sets of events: few tags and times, and references in every direction.

`python -m tests.triage.tangles` rewrites the generated cases in tests/vectors/fold.json with what
the Python fold makes of them. The other cases there were written from the rules.
"""

import json
import uuid
from datetime import datetime
from random import Random

from tests.needs import ROOT
from triage.fold import Fact, fold
from triage.heads import CATEGORIES

VECTORS = ROOT / "tests/vectors/fold.json"
TAGS = ["A", "B", "C", "D"]


def tangle(rng, *, real_ids=False):
    ids = [
        str(uuid.UUID(int=rng.getrandbits(128), version=4)) if real_ids else f"e{number:02}"
        for number in range(rng.randint(1, 18))
    ]
    makers = [
        ("registered", dict),
        ("triaged", lambda: {
            "category": rng.choice(CATEGORIES[:-1]),
            "replaces": rng.sample(ids, rng.randint(0, min(3, len(ids)))),
        }),
        ("described", lambda: {rng.choice(["name", "surname"]): rng.choice(["Ann", "Bo", None])}),
        ("measured", lambda: {rng.choice(["resp_rate", "spo2"]): rng.choice([0, 12, 36.5])}),
        ("moved", lambda: {"stage": rng.choice(["found", "treatment"])}),
        ("described", lambda: {"identity_confirmed": True}),
        ("injured", lambda: {"region": "head", "harm": rng.choice(["burn", "wound"])}),
        ("treated", lambda: {
            "measure": rng.choice(["tourniquet", "tourniquet", "tourniquet_released"]),
            "region": rng.choice(["left_leg", None]),
            "minutes_ago": rng.choice([0, 0, 5]),
        }),
        ("linked", lambda: {"tag": rng.choice(TAGS)}),
        ("retracted", lambda: {"event": rng.choice(ids)}),
    ]  # fmt: skip
    weights = [
        {"triaged": 6, "retracted": 3, "linked": 2, "treated": 3}.get(kind, 1) for kind, _ in makers
    ]
    return [
        {
            "id": id,
            "kind": kind,
            "victim": rng.choice(TAGS),
            "at": f"2026-05-01T12:00:0{rng.randint(0, 5)}Z",
            "data": make(),
        }
        for id, (kind, make) in zip(ids, rng.choices(makers, weights, k=len(ids)), strict=True)
    ]


def folded(events):
    facts = (
        Fact(datetime.fromisoformat(e["at"]), e["id"], e["kind"], e["victim"], e["data"])
        for e in events
    )
    return sorted((victim.model_dump(mode="json") for victim in fold(facts)), key=lambda v: v["id"])


if __name__ == "__main__":
    cases = [c for c in json.loads(VECTORS.read_text())["cases"] if "generated" not in c["name"]]
    for seed in range(30):
        events = tangle(Random(seed))
        cases.append({"name": f"generated {seed}", "events": events, "victims": folded(events)})
    lines = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
    VECTORS.write_text(f'{{"cases":[\n{lines}\n]}}\n')
