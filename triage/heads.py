"""The conflict rule: which triage events stand, and which category they show. No clock takes part.

frontend/src/domain/heads.ts is the same rule.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Literal, get_args

# In the order in which they win: nobody is shown dead while a responder has them alive.
Verdict = Literal["red", "yellow", "silver", "blue", "green", "black"]
Category = Literal[Verdict, "white"]
CATEGORIES: tuple[Category, ...] = get_args(Category)

Edges = Mapping[str, Iterable[str]]


def heads_of(standing: Collection[str], replaces: Edges) -> set[str]:
    """Those of `standing` that no other of them reaches, unless it reaches that one back.

    `replaces` also holds retracted events, since a chain leads through them. The work is linear,
    so that a long history costs no more per event than a short one.
    """
    if len(standing) < 2:
        return set(standing)
    replaced_by: defaultdict[str, list[str]] = defaultdict(list)
    for event, olders in replaces.items():
        for older in olders:
            replaced_by[older].append(event)

    # A start is not reached by the starts before it, so only one after it can hide it.
    visited: set[str] = set()
    starts = [event for event in standing if _walk(event, replaces, visited)]

    heads: set[str] = set()
    covered: set[str] = set()
    for start in reversed(starts):
        if below := _walk(start, replaces, covered):
            upwards = {event: [e for e in replaced_by[event] if e in below] for event in below}
            heads |= _walk(start, upwards, set())  # The start, and any circle that it is in.
    return heads.intersection(standing)


def shown(categories: Collection[Category]) -> Category:
    return min(categories, key=CATEGORIES.index, default="white")


def replaced_unseen(heads: Mapping[str, Category], new: Verdict) -> list[str] | None:
    """What a writer who did not see the category may replace. None: there is nothing to write."""
    if new in heads.values():
        return None
    if (shown(heads.values()), new) in {("green", "yellow"), ("green", "red"), ("yellow", "red")}:
        return [head for head, category in heads.items() if category in ("green", "yellow")]
    return []


def _walk(start: str, edges: Edges, visited: set[str]) -> set[str]:
    """All that `start` reaches, itself included, that was not yet `visited` and now is."""
    found: set[str] = set()
    waiting = [start]
    while waiting:
        if (event := waiting.pop()) not in visited:
            visited.add(event)
            found.add(event)
            waiting.extend(edges.get(event, ()))
    return found
