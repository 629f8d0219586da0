"""The built-in protocols as tablets get them, for the front end's tests, which cannot read TOML.

After changing a protocol: python -m tests.triage.protocol_trees
"""

import json

from tests.needs import ROOT
from triage.guided.reading import protocol_in

TREES = ROOT / "tests" / "vectors" / "protocol_trees.json"
WORDS = {"text", "before"}


def trees():
    without_words = {
        "notes": True,
        "questions": {"__all__": WORDS},
        "scores": {"__all__": {"parts": {"__all__": WORDS}}},
    }
    files = sorted((ROOT / "triage" / "protocols").glob("*.toml"))
    protocols = [protocol_in(file.read_text(encoding="utf-8")) for file in files]
    return [protocol.model_dump(exclude=without_words) for protocol in protocols]


if __name__ == "__main__":
    TREES.write_text("[\n" + ",\n".join(map(json.dumps, trees())) + "\n]\n")
