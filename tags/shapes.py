import re
from datetime import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from tags.words import Language
from webapi.shapes import Name, Shape, within

MOST_PER_RUN = 2000
LAST_NUMBER = 999_999


def _prefix(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z]{5}", text):
        raise ValueError("must be two letters for the country and three for the agency, as GREKB")
    return text.upper()


Prefix = Annotated[Name, AfterValidator(_prefix)]


class PrintOrder(Shape):
    count: Annotated[int, Field(strict=True), within(1, MOST_PER_RUN)]
    prefix: Prefix | None = None
    """By default that of the last run."""
    first: Annotated[int, Field(strict=True), within(1, LAST_NUMBER)] | None = None
    """By default the one after the highest printed."""
    paper: Literal["a4", "letter"] = "a4"
    language: Language = "en"


class PrintRunInfo(Shape):
    prefix: str
    first: int
    last: int
    printed_by: str
    printed_at: datetime
    restored: bool
    """It came back from a backup, so its prefix may have been printed further."""


class PrintRuns(Shape):
    runs: list[PrintRunInfo]
    restored: bool
    """The server began from a backup. A prefix that it has not printed since needs a `first`."""
