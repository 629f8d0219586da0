"""Looking up what a list calls its columns and values."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path


def plain(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text[:200].casefold()))


@cache
def vocabulary(topic: str) -> dict[str, str]:
    """By plain word, what it means. The better words come first."""
    found: dict[str, str] = {}
    for meaning, listed in _topics()[topic].items():
        words = listed.split(", ") if listed else []
        for word in words if meaning in words else [meaning, *words]:
            without_umlauts = word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
            found |= {plain(word): meaning, plain(without_umlauts): meaning}
    return found


def meanings(topic: str) -> list[str]:
    return list(_topics()[topic])


def look_up(topic: str, text: str) -> str | None:
    return vocabulary(topic).get(plain(text))


@cache
def _topics() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
