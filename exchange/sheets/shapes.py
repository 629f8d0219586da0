from typing import Annotated, Literal

from django.conf import settings
from pydantic import BeforeValidator, Field, Json

from exchange.importing import Report
from exchange.sheets.cells import DateOrder
from exchange.sheets.code_pages import CodePage
from exchange.sheets.grid import MOST_COLUMNS
from webapi.shapes import Line, Name, Shape, TimeZone, upload

MOST_COLUMNS_LENGTH = 20_000


def _short(text: object) -> object:
    if isinstance(text, str) and len(text) > MOST_COLUMNS_LENGTH:
        raise ValueError(f"must have at most {MOST_COLUMNS_LENGTH} characters")
    return text


Columns = Annotated[
    Json[Annotated[list[Name | None], Field(max_length=MOST_COLUMNS)]],
    BeforeValidator(_short),
    Field(json_schema_extra={"maxLength": MOST_COLUMNS_LENGTH}),
]


class ImportOptions(Shape):
    preview: bool = False
    """Report what would happen, and change nothing."""
    columns: Columns | None = None
    """A JSON list with the field of each column, or null to leave it out. Default: by header."""
    sheet: Line | None = None
    """Of a workbook. Default: the one whose header fits best."""
    code_page: CodePage | None = None
    """For a text file that is not Unicode. Default: a guess."""
    dates: DateOrder | None = None
    """How to read 03/04/1990, where the column does not show it."""
    tz: TimeZone | None = None
    """For times with no offset."""
    source: Name | None = None
    """Whose list it is. Rows with no tag are never taken for those of another source."""
    exercise: bool = False
    """The hospitals or vehicles serve exercises, and only those."""


class ImportUpload(ImportOptions):
    file: Annotated[str, upload(settings.MAX_REQUEST_BYTES)]


class MatchedColumn(Shape):
    header: str
    field: str | None
    """Null: it is left out."""
    samples: list[str]


class ImportReport(Report):
    format: Literal["csv", "xlsx", "tep"]
    columns: list[MatchedColumn] = []
    fields: list[str] = []
    """All that a column may hold."""
    sheet: str | None = None
    sheets: list[str] = []
    code_page: CodePage | None = None
    """Set where the file is not Unicode. Unless it was given it is a guess, so check the names."""
