"""The identifier of the device that raised an alert."""

import re

from isan import free_text
from isan.errors import IsanError
from isan.formats import IdentifierKind

_SEPARATED_MAC = r"[0-9A-Fa-f]{2}(?:[:-][0-9A-Fa-f]{2}){5}"
_MAC = rf"{_SEPARATED_MAC}|[0-9A-Fa-f]{{12}}"

_SHAPES = {
    IdentifierKind.MAC: (_MAC, "a MAC address has six pairs of hexadecimal digits"),
    IdentifierKind.BLUETOOTH: (_MAC, "a Bluetooth address has six pairs of hexadecimal digits"),
    IdentifierKind.IMEI: ("[0-9]{15}", "an IMEI has 15 digits"),
    IdentifierKind.IMSI: ("[0-9]{6,15}", "an IMSI has 6 to 15 digits"),
    IdentifierKind.SERIAL: (".{1,128}", "a serial number has 1 to 128 characters"),
    IdentifierKind.VIN: ("[A-HJ-NPR-Za-hj-npr-z0-9]{17}", "a VIN has 17 characters, no I, O or Q"),
    IdentifierKind.RANDOM: ("[0-9]{10}", "a random identifier has 10 digits"),
}


def writable_identifier(text: str, kind: IdentifierKind) -> str:
    identifier = free_text.clean(text, field="identifier", separators="|")
    pattern, rule = _SHAPES[kind]
    if not re.fullmatch(pattern, identifier):
        raise IsanError("identifier", rule)
    return identifier


def canonical_identifier(identifier: str, kind: IdentifierKind) -> str:
    """One spelling for all the spellings of an identifier."""
    match kind:
        case IdentifierKind.MAC | IdentifierKind.BLUETOOTH:
            return _canonical_mac(identifier)
        # The ISAN paper puts a MAC under this tag too. In other serial numbers, case matters.
        case IdentifierKind.SERIAL if re.fullmatch(_SEPARATED_MAC, identifier):
            return _canonical_mac(identifier)
        case IdentifierKind.VIN:
            return identifier.upper()
        case _:
            return identifier


def _canonical_mac(mac: str) -> str:
    return ":".join(re.findall("[0-9A-F]{2}", mac.upper()))


def kind_of(identifier: str) -> IdentifierKind:
    """The likeliest kind. A Bluetooth address looks like a MAC, and an IMSI like an IMEI."""
    for kind in (
        IdentifierKind.MAC,
        IdentifierKind.IMEI,
        IdentifierKind.VIN,
        IdentifierKind.RANDOM,
    ):
        if re.fullmatch(_SHAPES[kind][0], identifier.strip()):
            return kind
    return IdentifierKind.SERIAL
