import re
from collections.abc import Iterable, Iterator

from exchange.records import Record
from exchange.sheets.columns import Layout, Value, in_words

_MONTHS = "jan|feb|mar|mär|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez"
# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
# A whole number of up to eleven digits comes to no harm.
_AT_RISK = re.compile(
    rf"""[=+\-@'].*
    | (?![1-9]\d{{0,10}}\Z) (?=.*\d) (?:[\d\s.,:/%€$£()+E-]|[AP]M|(?:{_MONTHS})[a-z]*+)+
    | true | false | wahr | falsch | vrai | faux""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_LONGEST_NUMBER = 80


def write(records: Iterable[Record], layout: Layout) -> Iterator[bytes]:
    # Excel takes a file without the mark to be in the local code page.
    yield _line(column.header for column in layout.columns).encode("utf-8-sig")
    for record in records:
        yield _line(map(_as_text, layout.values(record))).encode()


def _as_text(value: Value) -> Value:
    """A tab in front is not seen, and unlike quotes it makes spreadsheets leave text alone."""
    if isinstance(value, str) and _AT_RISK.fullmatch(value.lstrip()[:_LONGEST_NUMBER]):
        return f"\t{value}"
    return in_words(value)


def _line(values: Iterable[Value]) -> str:
    return ",".join(map(_field, values)) + "\r\n"


def _field(value: Value) -> str:
    text = "" if value is None else str(value)
    # The csv module would leave semicolons and tabs bare, and many spreadsheets split at those.
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text
