"""Guessing the code page of a list, in which a few names may be all there is to go by.

Statistical detectors need running text, and misread so little. Here a page counts the words that
it turns into something spelt as one of its languages would.
"""

import re
import unicodedata
from typing import Literal

CodePage = Literal[
    "windows-1252",
    "windows-1250",
    "windows-1254",
    "windows-1257",
    "windows-1251",
    "windows-1253",
    "macintosh",
    "ibm850",
    "cp949",
    "gbk",
    "cp932",
]


_SIGNS = "’„“”–…°\xa0"


def _latin(*alphabets: str) -> re.Pattern[str]:
    """A word with the accents of one language, and not of accents alone."""
    return re.compile(rf"(?=.*[a-z])(?:{'|'.join(f'[a-z{_SIGNS}{more}]+' for more in alphabets)})")


_WESTERN = _latin("äöüß", "àâæçéèêëîïôœùûü", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé")
# Of two that fit equally well, the earlier is taken.
_SPELLINGS: dict[CodePage, re.Pattern[str]] = {
    "windows-1252": _WESTERN,
    "windows-1250": _latin("ąćęłńóśźż", "áäčďéěíĺľňóôřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "windows-1254": _latin("çğıöşüâ\u0307"),
    "windows-1257": _latin("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
    "windows-1251": re.compile("[а-яёєіїґ]+"),
    "windows-1253": re.compile("[ά-ρσ-ώΐ]*[ά-ώ]"),
    "macintosh": _WESTERN,
    "ibm850": _WESTERN,
    "cp949": re.compile("[가-힣]+"),
    "gbk": re.compile("[\u4e00-\u9fff]+"),
    "cp932": re.compile("[\u3040-\u30ff\u4e00-\u9fff]+"),
}
# These pages take nearly any bytes for letters, so only their everyday part counts.
_EVERYDAY = {"cp949": "euc_kr", "gbk": "gb2312"}
_SAMPLE_BYTES = 2**20
_MOST_WORDS = 500


def guess(content: bytes) -> CodePage:
    words = re.findall(rb"[@-z\x80-\xff]{2,60}", content[:_SAMPLE_BYTES])
    sample = [word for word in dict.fromkeys(words) if not word.isascii()][:_MOST_WORDS]
    return max(_SPELLINGS, key=lambda page: _fit(sample, page))


def _fit(sample: list[bytes], page: CodePage) -> tuple[int, bool]:
    words = (word.decode(_EVERYDAY.get(page, page), "replace") for word in sample)
    spelt = [
        word
        for word in words
        if _SPELLINGS[page].fullmatch(word.lower())
        and word in (word.lower(), word.title(), word.upper())
    ]
    # Greek read as Cyrillic has few vowels, and so has Cyrillic read as Greek.
    letters = unicodedata.normalize("NFD", "".join(spelt).lower())
    vowels = len(re.findall("[αεηιοωаеиоуыя]", letters))
    lacks_vowels = page in ("windows-1251", "windows-1253") and vowels < len(letters) / 4
    return len(spelt), not lacks_vowels
