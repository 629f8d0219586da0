"""The documents' words, from words.json. Its German and French are model-written.

`texts` gives German and French for an English text. `terms` names a stored value in all three.
"""

import json
from importlib.resources import files
from typing import Literal, get_args

Language = Literal["en", "de", "fr"]

_WORDS: dict[str, dict[str, list[str]]] = json.loads(
    (files("reports") / "words.json").read_text(encoding="utf-8")
)


def translate(text: str, language: Language) -> str:
    return [text, *_WORDS["texts"][text]][get_args(Language).index(language)]


def term(value: str, language: Language) -> str:
    return _WORDS["terms"][value][get_args(Language).index(language)]
