"""What the terminal shows when the server starts."""

import sys
from collections.abc import Sequence
from itertools import zip_longest

from django.conf import settings
from django.core.management.color import supports_color
from qrcode import ERROR_CORRECT_L, QRCode

from larrey.network import certificates
from larrey.network.addresses import Site

# By whether the upper and the lower half of a character cell are inked.
HALF_BLOCKS = {(False, False): " ", (True, False): "▀", (False, True): "▄", (True, True): "█"}
WHITE_ON_BLACK, RESET = "\x1b[97;40m", "\x1b[0m"


def show(site: Site, *closing_lines: str, scan: str | None = None) -> None:
    """Print the banner. Its QR code holds `scan`, or else the address for a new device."""
    encoding = sys.stdout.encoding or "ascii"
    scan = scan or (site.trust_url if site.authority_file else [*site.origins, site.local_url][0])
    lines = [
        *qr_code(scan, blocks=_can_encode("▀▄█", encoding), colour=supports_color()),
        f"Scan for {scan}",
        "",
        "Larrey is running. Stop it with Ctrl+C.",
        "",
        *_facts(site),
        *(line for warning in _warnings(site) for line in ("", warning)),
        *(["", *closing_lines] if closing_lines else []),
    ]
    # The data folder's name may hold letters that the terminal lacks.
    print("\n".join(lines).encode(encoding, "backslashreplace").decode(encoding), flush=True)


def qr_code(text: str, *, blocks: bool, colour: bool) -> list[str]:
    """The light modules are the inked ones, which suits a dark terminal. `colour` makes it dark."""
    code = QRCode(error_correction=ERROR_CORRECT_L, border=3)
    code.add_data(text)
    light = [[not module for module in row] for row in code.get_matrix()]
    if blocks:
        pairs = zip_longest(light[::2], light[1::2], fillvalue=[False] * len(light))
        lines = ["".join(HALF_BLOCKS[cell] for cell in zip(*pair, strict=True)) for pair in pairs]
    else:
        ink = "\x1b[107m  \x1b[40m" if colour else "##"
        lines = ["".join(ink if module else "  " for module in row) for row in light]
    return [f"{WHITE_ON_BLACK}{line}{RESET}" for line in lines] if colour else lines


def _facts(site: Site) -> list[str]:
    facts: dict[str, Sequence[object]] = {
        "On this computer": [site.local_url],
        "On other devices": site.origins,
        "Data folder": [settings.DATA_FOLDER],
    }
    if site.authority_file:
        facts["First visit"] = [site.trust_url]
        facts["Certificate"] = [site.authority_file]
        facts["Its SHA-256"] = [certificates.fingerprint(site.authority_file)]
    return [
        f"  {'' if index else label:<18}{value}"
        for label, values in facts.items()
        for index, value in enumerate(values)
    ]


def _warnings(site: Site) -> list[str]:
    if site.behind_proxy:
        exposed = "Warning: whoever reaches this port can pose as the proxy. Limit it with --host."
        return [] if site.loopback_only else [exposed]
    warnings = []
    if site.loopback_only:
        warnings.append("Only this computer can reach this address.")
    elif not site.origins:
        warnings.append("No address for other devices is known yet. Is there a local network?")
    if not site.tls:
        warnings.append(
            "Warning: this is plain HTTP. Tablets need HTTPS for the camera, location and "
            "working offline."
        )
    return warnings


def _can_encode(text: str, encoding: str) -> bool:
    return text.encode(encoding, "replace").decode(encoding) == text
