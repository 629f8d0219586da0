"""The guard on the two values that are free text: an address and a serial number."""

import re

from isan.errors import IsanError

# Controls and line breaks would forge log lines and SIP headers, and direction overrides would
# disguise an address on screen. Lone surrogates and non-characters break UTF-8 and XML.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def clean(text: str, *, field: str, separators: str) -> str:
    if _UNSAFE.search(text):
        raise IsanError(field, "must not hold control characters or invalid Unicode")
    if any(separator in text for separator in separators):
        raise IsanError(field, f"must not hold {' or '.join(separators)}")
    return text.strip()
