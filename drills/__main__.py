import argparse
import signal
import sys
import tempfile
import time
import traceback
from pathlib import Path
from types import FrameType

import pytest

from drills import DrillFailed
from drills.scenarios import DRILLS

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m drills", description="Kill parts of Larrey under load, and count the cost."
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(DRILLS)}; or all")
    names = parser.parse_args().names or list(DRILLS)
    if unknown := [name for name in names if name not in DRILLS]:
        parser.error(f"There is no drill {unknown[0]}. Choose from {', '.join(DRILLS)}.")
    for number in STOP_SIGNALS:
        signal.signal(number, _interrupt)
    try:
        failed = [name for name in names if not _play(name)]
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    print(f"FAILED: {', '.join(failed)}" if failed else "Nothing was lost, doubled or shown wrong.")
    return 1 if failed else 0


def _play(name: str) -> bool:
    drill, began = DRILLS[name], time.monotonic()
    print(f"{name}: kills {drill.kills}", flush=True)
    try:
        with tempfile.TemporaryDirectory(prefix="larrey-drill-") as folder:
            report = drill.play(Path(folder))
    # The tests' services skip where a program is missing.
    except (DrillFailed, pytest.skip.Exception, pytest.fail.Exception) as error:
        print(f"  FAILED: {error}\n", flush=True)
        return False
    except Exception:
        traceback.print_exc()
        return False
    print(report.text(drill.aim_s))
    print(f"  The drill took {time.monotonic() - began:.0f} s.\n", flush=True)
    return report.holds


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Only once: a second Ctrl+C would cut the cleaning up short, and leave servers running."""
    for each in STOP_SIGNALS:
        signal.signal(each, lambda *_: None)
    raise KeyboardInterrupt


if __name__ == "__main__":
    sys.exit(main())
