"""From the text of a cell to its value. Each raises ValueError with a cause for a person."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, tzinfo
from typing import Literal

from exchange.sheets import words
from triage import tag_ids

DateOrder = Literal["day_first", "month_first"]

_UNIT = r"%|°\s?c?|/\s?min|bpm|mm\s?hg"
_NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?"
_AGE = re.compile(r"(?:~|ca\.?|approx\.?|about|env\.?)?\s*(\d+(?:[.,]\d+)?)\s*([^\W\d]*)\.?")
_IN_A_YEAR = {
    **dict.fromkeys(("", "y", "yo", "yr", "yrs", "year", "years", "j", "jahr", "jahre"), 1),
    **dict.fromkeys(("a", "an", "ans"), 1),
    **dict.fromkeys(("mo", "month", "months", "monat", "monate", "mois"), 12),
}
_DATE = re.compile(r"(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})(?:[T ,]+(\d\d?:\d\d.*))?")
_SPELT_DATE = re.compile(
    r"(?:(\d\d?)\W*([^\W\d]+)|([^\W\d]+)\W*(\d\d?))\W+(\d{4}|\d\d)([ ,]+\d\d?:\d\d.*)?"
)


def is_blank(text: str) -> bool:
    """Also what people write where they do not know: a dash, a question mark, "n/a"."""
    return not words.plain(text) or words.look_up("filler", text) == "nothing"


def tag(text: str) -> str:
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", text, re.IGNORECASE):
        raise ValueError(
            "is a tag that the spreadsheet has turned into a number, and digits are lost."
            " Format the column as text, and enter the tag again"
        )
    if " " in text and not re.search(r"\d", text):
        raise ValueError("looks like a remark, not a tag")
    try:
        return tag_ids.normalise(re.sub("[‐‑–]", "-", text))
    except ValueError as error:
        raise ValueError(f"is not a tag: {error}") from error


def word(topic: str, text: str) -> str:
    """Also where it is said twice, as in "SK I (rot)"."""
    if whole := words.look_up(topic, text):
        return whole
    parts = [part for part in re.split(r"[()/,;:=–]| - ", text) if part.strip()]
    found = {words.look_up(topic, part) for part in (parts if parts[1:] else text.split())}
    if len(found) == 1 and (meaning := found.pop()):
        return meaning
    raise ValueError(f"is not clearly one of: {', '.join(words.meanings(topic))}")


def name(text: str) -> str:
    """Of something that is found by its name, so a line break or a hard space must not matter."""
    return " ".join(text.split())


def several(text: str) -> list[str]:
    return [part.strip() for part in re.split(r"[,;|\n]", text) if part.strip()]


def number(text: str) -> float:
    """No value here reaches a thousand, so a comma and a point both mark decimals."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    found = re.fullmatch(rf"({_NUMBER})\s*(?:{_UNIT})?", text, re.IGNORECASE)
    if not found:
        raise ValueError("is not a number")
    return float(found[1].replace(",", "."))


def count(text: str) -> int:
    if not (found := re.fullmatch(r"(\d{1,9})(?:[.,]00?)?", text)):
        raise ValueError("is not a whole number in digits alone")
    return int(found[1])


def age(text: str) -> float:
    if not (found := _AGE.fullmatch(text.casefold())) or found[2] not in _IN_A_YEAR:
        raise ValueError("is not an age in years")
    amount, parts = number(found[1]), _IN_A_YEAR[found[2]]
    return amount if parts == 1 else round(amount / parts, 2)


def date_order(texts: Iterable[str]) -> DateOrder | None:
    """What a column shows of itself, as 25/04/1990 does."""
    shown: set[DateOrder] = set()
    for text in texts:
        if (found := _DATE.fullmatch(text)) and len(found[1]) <= 2:
            if int(found[1]) > 12 >= int(found[3]):
                shown.add("day_first")
            elif int(found[3]) > 12 >= int(found[1]):
                shown.add("month_first")
    return shown.pop() if len(shown) == 1 else None


def day(text: str, order: DateOrder | None, today: date) -> date:
    if not (found := _DATE.fullmatch(_in_digits(text))):
        raise ValueError("is not a date like 1990-04-03")
    first, second, year = int(found[1]), int(found[3]), int(found[4])
    if len(found[1]) == 4:
        year, first, order = first, year, "day_first"
    elif len(found[4]) == 2:
        year = today.year - (today.year - year) % 100
    if order is None and (found[2] == "." or first > 12 or first == second):
        order = "day_first"
    if order is None and second <= 12:
        raise ValueError(
            "is ambiguous: the day or the month may come first."
            " Choose the order of dates, or write it like 1990-04-03"
        )
    try:
        return date(year, second, first) if order == "day_first" else date(year, first, second)
    except ValueError as error:
        raise ValueError("is not a date in the calendar") from error


def _in_digits(text: str) -> str:
    """From "3 Apr 1990" or "April 3, 1990" to "3.4.1990"."""
    found = _SPELT_DATE.fullmatch(text)
    if found and (month := words.look_up("month", found[2] or found[3])):
        return f"{found[1] or found[4]}.{month}.{found[5]}{found[6] or ''}"
    return text


def instant(text: str, order: DateOrder | None, today: date, zone: tzinfo | None) -> datetime:
    found = _DATE.fullmatch(_in_digits(text))
    clock = re.sub(r"^(\d):", r"0\1:", found[5] or "") if found else ""
    on_day = day(text, order, today) if clock else None
    try:
        read = datetime.fromisoformat(f"{on_day}T{clock.upper()}")
    except ValueError as error:
        raise ValueError("is not a date and time like 2026-05-01T14:30:00+02:00") from error
    if not 1970 <= read.year < 3000:
        raise ValueError("lies in an impossible year")
    if read.tzinfo:
        return read
    if zone is None:
        raise ValueError("has no time zone")
    local = read.replace(tzinfo=zone)
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        raise ValueError("is ambiguous: the clocks changed in that hour")
    return local
