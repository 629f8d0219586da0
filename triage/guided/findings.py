"""What a protocol can ask about."""

import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from webapi.shapes import Shape, Title


class Wording(Shape):
    """In every language of the screens, since a tablet may be set to any of them."""

    en: Title
    de: Title
    fr: Title


class Finding(Shape):
    text: Wording
    range: tuple[int, int] | None = None
    """The least and the most of a number. A finding without it is yes or no."""


_FILE = tomllib.loads(Path(__file__).with_name("findings.toml").read_text(encoding="utf-8"))
FINDINGS = {name: Finding.model_validate(finding) for name, finding in _FILE.items()}


def finding_named(name: str) -> Finding:
    if name not in FINDINGS:
        raise ValueError(f'there is no finding "{name}". {advice(name, FINDINGS)}')
    return FINDINGS[name]


def advice(mistyped: str, known: Iterable[str]) -> str:
    close = get_close_matches(mistyped.lower(), known, n=1)
    return f'Did you mean "{close[0]}"?' if close else f"Choose from: {', '.join(known)}."
