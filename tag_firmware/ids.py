"""A tag's ID, in the two forms of the CWA's Annex A.

A static ID is on the label, and is the victim's ID. A tag with dynamic IDs has its MAC address on
the label, and each victim who wears it gets an ID of their own.
"""

# Before the label's ID in its QR code, so that a tablet knows a wearable with no network.
QR_PREFIX = "LRYT:"
# On a board: its ID, its number on the air and its key.
IDENTITY_FILE = "identity.json"


def dynamic_id(started: "tuple[int, int, int, int, int]", mac: str) -> str:
    """YYMMDDHHMM, then the MAC address as twelve digits."""
    return "".join(f"{part:02d}" for part in started) + mac.upper()
