"""Victims by the annex's attributes."""

from collections.abc import Iterable
from typing import Any

from exchange.annex_c.shapes import CwaVictim
from exchange.records import Record

_LEADING = ("id", "status", "name", "surname", "sex", "age", "transport", "vector", "images")
_KEYS = {name: CwaVictim.model_fields[name].alias for name in (*_LEADING, *CwaVictim.model_fields)}


def of(record: Record, seq: int) -> dict[str, Any]:
    """One victim, as JSON."""
    known = values(record) | {"seq": seq}
    return {str(key): known[name] for name, key in _KEYS.items()}


def table(records: Iterable[Record], seq: int) -> dict[str, Any]:
    data = [[*of(record, seq).values()] for record in records]
    return {"fields": [*_KEYS.values()], "data": data}


def values(record: Record) -> dict[str, Any]:
    """By our own names for them."""
    victim = record.victim.model_dump(mode="json")
    return {
        **victim,
        **victim["vitals"],
        "status": victim["category"],
        "transport": record.hospital and record.hospital.name,
        "vector": record.vehicle and record.vehicle.name,
        "age_band": record.age_band,
    }
