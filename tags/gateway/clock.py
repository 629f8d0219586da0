"""A clock that nobody can set. The server needs only each frame's age, which this gives."""

import sys
import time
import uuid
from pathlib import Path

if sys.platform == "linux":

    def _steady() -> float:
        return time.clock_gettime(time.CLOCK_BOOTTIME)  # `monotonic` stops while the lid is shut.

elif sys.platform == "darwin":

    def _steady() -> float:
        return time.clock_gettime(time.CLOCK_MONOTONIC)  # As above.

else:
    _steady = time.monotonic


class Clock:
    """Counts the seconds of an era: since the computer started, or else since this process did."""

    def __init__(self) -> None:
        try:
            self.era = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
            self._origin = 0.0
        except OSError:
            self.era, self._origin = str(uuid.uuid4()), _steady()

    def steady(self) -> float:
        return _steady() - self._origin

    def calendar(self) -> float:
        """Unix time, which may be wrong and may jump."""
        return time.time()
