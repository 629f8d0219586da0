"""A postal address: twelve parts of ISO 19160 in a fixed order."""

import re
import unicodedata
from dataclasses import asdict, astuple, dataclass, fields

from isan import free_text
from isan.errors import IsanError

_REQUIRED = ("post_code", "town", "thoroughfare", "building", "country_code")


@dataclass(frozen=True, kw_only=True, slots=True)
class Address:
    # The order of these fields is their order in an ISAN.
    post_code: str
    country_name: str = ""
    region: str = ""
    town: str
    district: str = ""
    thoroughfare: str
    premises: str = ""
    building: str
    wing: str = ""
    stairwell: str = ""
    door: str = ""
    country_code: str

    def __post_init__(self) -> None:
        for name, given in asdict(self).items():
            part = free_text.clean(given, field="location", separators="|^")
            if not part and name in _REQUIRED:
                raise IsanError("location", f"the address lacks its {name}")
            # "ü" can be one code point or two, which would give one address two keys.
            object.__setattr__(self, name, unicodedata.normalize("NFC", part))
        if not re.fullmatch("[A-Za-z]{2,3}", self.country_code):
            raise IsanError("location", "the address's country_code must be like DE or DEU")
        object.__setattr__(self, "country_code", self.country_code.upper())

    def __str__(self) -> str:
        return "^".join(astuple(self))


def read_address(text: str) -> Address:
    names = [field.name for field in fields(Address)]
    parts = text.split("^")
    if len(parts) != len(names):
        raise IsanError("location", f"an address has {len(names)} parts, not {len(parts)}")
    return Address(**dict(zip(names, parts, strict=True)))
