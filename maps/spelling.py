"""One spelling for the many ways in which people write an address."""

import re
import unicodedata

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_SHORT = {
    "av": "avenue",
    "ave": "avenue",
    "bd": "boulevard",
    "blvd": "boulevard",
    "doktor": "dr",
    "pl": "platz",
    "rd": "road",
    # One key for all three: which was meant shows from where it stands.
    "saint": "st",
    "sankt": "st",
    "street": "st",
}
_RANGE = re.compile(r"(\d{1,5})([a-z]?)-(\d{1,5})?([a-z]?)")
_WIDEST_RANGE = 50


def words(text: str) -> list[str]:
    """In lower case, without accents or abbreviations. A number is a word of its own."""
    text = unicodedata.normalize("NFKC", text).casefold().translate(_UMLAUTS)
    text = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    found = re.findall(r"\d+(?:\s*[-–/]\s*\d+)?|[^\W\d_]+", text)
    return [re.sub(r"str$", "strasse", _SHORT.get(word, word)) for word in found]


def key(name: str) -> str:
    """Without spaces, since "Goethe Str." is "Goethestraße"."""
    return "".join(words(name))


def house_numbers(text: str) -> set[str]:
    """Each number that "5", "5 A", "5;7", "5-9" or "5a-c" stands for, and the text itself."""
    text = re.sub(r"\s", "", text.casefold()).replace("–", "-")
    numbers = {text}
    for part in re.split(r"[;,+&]", text):
        numbers.add(part)
        if not (found := _RANGE.fullmatch(part)):
            continue
        first, first_letter, last, last_letter = found.groups()
        if first_letter and last_letter and last in (None, first):
            letters = range(ord(first_letter), ord(last_letter) + 1)
            numbers.update(first + chr(letter) for letter in letters)
        elif last and 0 < (span := int(last) - int(first)) <= _WIDEST_RANGE:
            # Odd and even numbers lie on opposite sides of most streets.
            between = range(int(first), int(last) + 1, 1 if span % 2 else 2)
            numbers.update(map(str, between), [first + first_letter, last + last_letter])
    return numbers - {""}
