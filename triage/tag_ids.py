"""Tag IDs: their stored form, and the check character printed beside ours."""

import re
import secrets
import string

MAX_LENGTH = 64
_ALPHABET = string.digits + string.ascii_uppercase
_LEGIBLE = [character for character in _ALPHABET if character not in "ILOU"]


def normalise(text: str) -> str:
    """The stored form of a scanned or typed ID. Letter case and spaces do not matter."""
    tag = "".join(text.split())
    # Matched before upper-casing, which would turn "ß" into the valid "SS".
    if not re.fullmatch(rf"[A-Za-z0-9-]{{1,{MAX_LENGTH}}}", tag):
        raise ValueError(f"a tag ID is 1 to {MAX_LENGTH} letters, digits and hyphens")
    return tag.upper()


def invent() -> str:
    """An ID for a victim with no tag, as a tablet makes them: fifty random bits."""
    return derive(secrets.token_bytes(10))


def derive(seed: bytes) -> str:
    """An ID for a victim with no tag, from ten bytes."""
    drawn = "".join(_LEGIBLE[byte % len(_LEGIBLE)] for byte in seed[:10])
    return f"NT-{drawn[:5]}-{drawn[5:]}"


def check_character(tag: str) -> str:
    """ISO 7064 MOD 37,36: any one wrong character changes it, as do nearly all swaps."""
    carry = 36
    for character in tag.replace("-", ""):
        carry = ((carry + _ALPHABET.index(character)) % 36 or 36) * 2 % 37
    return _ALPHABET[(37 - carry) % 36]
