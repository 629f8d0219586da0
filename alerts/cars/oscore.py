"""One side of an OSCORE security context (RFC 8613), on aiocoap's cryptography."""

import time
from collections.abc import Callable

from aiocoap import oscore

from alerts.cars.shapes import OscoreCredentials

# The usual 32 would be a third of a second of `number_after`, and a message that is sent again
# after a later one got through would pass for a replay.
WINDOW = 4096
_YEAR_2020 = 1_577_836_800


def number_after(last: int) -> int:
    """A sender's next sequence number. One that is used twice gives away both messages.

    It keeps up with the clock, in hundredths of a second, so that not even a stored number that
    comes back from a backup is used again. Its 40 bits last three centuries.
    """
    return max(last + 1, int((time.time() - _YEAR_2020) * 100))


class Context(oscore.CanProtect, oscore.CanUnprotect, oscore.SecurityContextUtils):  # type: ignore[misc]
    """It remembers nothing: its owner stores the numbers, both those sent and those seen."""

    def __init__(
        self, credentials: OscoreCredentials, next_number: Callable[[], int], *, is_server: bool
    ) -> None:
        ids = [bytes.fromhex(credentials.sender_id), bytes.fromhex(credentials.recipient_id)]
        self.sender_id, self.recipient_id = reversed(ids) if is_server else ids
        self.alg_aead = oscore.algorithms[credentials.algorithm]
        self.hashfun = oscore.hashfunctions[credentials.hkdf]
        self.id_context = self.echo_recovery = None
        self.new_sequence_number = next_number
        self.recipient_replay_window = window()
        self.derive_keys(
            bytes.fromhex(credentials.master_salt), bytes.fromhex(credentials.master_secret)
        )

    def post_seqnoincrease(self) -> None:
        """`next_number` has stored it."""


def window(stored: dict[str, int] | None = None) -> oscore.ReplayWindow:
    seen = oscore.ReplayWindow(WINDOW, lambda: None)
    seen.initialize_from_persisted({"index": 0, "bitfield": 0} | (stored or {}))
    return seen
