"""Giving every row a tag, and settling rows that share one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from exchange.importing import keys
from exchange.importing.report import Remark
from exchange.importing.rows import Row
from triage.heads import CATEGORIES

# Each row of a victim is weighed against all before it.
MOST_ROWS_PER_TAG = 200

_PERSON = ("name", "surname", "sex", "age")


def by_tag(rows: Iterable[Row], source: str | None) -> dict[str, list[Row]]:
    """Rows with no tag mean the same victims only in lists of the same `source`."""
    whose = [" ".join(source.casefold().split())] if source else []
    grouped = defaultdict(list)
    seen = Counter[str]()
    for row in rows:
        if (tag := row.tag) is None:
            said = row.said()
            # A named person keeps their ID when a later list gives another category.
            who = [said.get(field) for field in _PERSON] if row.name and row.surname else said
            # Two rows that look alike are still two people.
            seen[likeness := keys.tag(who, *whose)] += 1
            tag = keys.tag(likeness, seen[likeness])
        grouped[tag].append(row)
    return grouped


def settle(tag: str, rows: list[Row]) -> tuple[list[Row], list[Remark]]:
    """The rows of one tag in the order in which to take them, and why not more of them."""
    if len(rows) == 1:
        return rows, []
    if len(rows) > MOST_ROWS_PER_TAG:
        cause = f"More than {MOST_ROWS_PER_TAG} rows have the tag {tag}. Is that the right column?"
        return [], [Remark(row=row.number, cause=cause) for row in rows]
    if len(times := {row.at for row in rows}) == len(rows) and None not in times:
        return sorted(rows, key=lambda row: row.at or 0), []
    if not (disputed := sorted(set(_disputed(rows)))):
        return rows, []
    numbers = ", ".join(str(row.number) for row in rows[:5]) + (", …" if rows[5:] else "")
    cause = (
        f"The rows {numbers} have the same tag, {tag}, and disagree on: {', '.join(disputed)}."
        " Only the tag and the categories are taken."
    )
    # Somebody wears that tag and must be counted. With the most urgent first, the others conflict.
    urgent_first = sorted(rows, key=lambda row: CATEGORIES.index(row.category or "white"))
    bare = [Row(number=row.number, tag=tag, category=row.category) for row in urgent_first]
    return bare, [Remark(row=row.number, cause=cause) for row in rows]


def _disputed(rows: Iterable[Row]) -> Iterator[str]:
    first: dict[str, object] = {}
    for row in rows:
        for field, value in row.said().items():
            if not isinstance(value, list) and first.setdefault(field, value) != value:
                yield field
