"""Reading elements, where one that is missing is the same as one that is empty."""

import re
from xml.etree.ElementTree import Element

from exchange import legible

NOTHING = Element("nothing")


def first(element: Element, path: str) -> Element:
    return next(element.iterfind(path), NOTHING)


def last(element: Element, path: str) -> Element:
    return [NOTHING, *element.iterfind(path)][-1]


def lines_of(element: Element, path: str = ".") -> str:
    return legible.lines("".join(first(element, path).itertext()))


def text_of(element: Element, path: str = ".") -> str:
    return legible.one_line("".join(first(element, path).itertext()))


def choice_of(element: Element, path: str = ".") -> str:
    """In lower case, whether it stands alone or beside the name of its list."""
    return (text_of(element, f"{path}/value") or text_of(element, path)).lower()


def as_number(text: str) -> float | str:
    """What is no number stays text, for the row's check to name."""
    is_number = re.fullmatch(r"[+-]?\d{1,20}([.,]\d*)?([eE][+-]?\d{1,2})?", text, re.A)
    return float(text.replace(",", ".")) if is_number else text
