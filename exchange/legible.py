"""Users' text, fit for formats that forbid some characters."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def one_line(text: str | None) -> str:
    """With one space for each run of white space or control characters. It may come out empty."""
    return " ".join(_FORBIDDEN.sub(" ", text or "").split())


def lines(text: str | None) -> str:
    return "\n".join(map(one_line, (text or "").splitlines())).strip()
