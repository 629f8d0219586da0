"""How time and memory grow from 1,000 to 10,000 victims, for each format, out and in."""

import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import django
from django.db import connection

SIZES = FEW, MANY = 1_000, 10_000
_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10


class Cost(NamedTuple):
    seconds: float
    mebibytes: float
    longest_wait: float


def write_list(size: int, file: Path) -> None:
    categories = ("red", "yellow", "green")
    rows = (
        f"V{n:05},{categories[n % 3]},Anna,Müller {n},{n % 90},52.{n},10.5" for n in range(size)
    )
    file.write_text("\n".join(["Tag,Category,Name,Surname,Age,Lat,Lon", *rows]), encoding="utf-8")


def export(size: int, file: Path) -> None:
    from exchange.formats import FORMATS, ExportOptions
    from incidents.models import Incident

    format = FORMATS[file.name.partition(".")[2]]
    with file.open("wb") as opened:
        opened.writelines(format.of(Incident.objects.get(name=f"{size}.csv"), ExportOptions()))


def take_in(size: int, file: Path) -> None:
    from exchange import files
    from exchange.sheets.shapes import ImportOptions
    from incidents.journal import SERVER
    from incidents.models import Incident

    fresh = Incident.objects.create(name=file.name, lat=52, lon=10.5)
    report = files.import_victims(fresh, file.read_bytes(), ImportOptions(), SERVER)
    assert (report.new, report.problems) == (size, []), report


def measure(work: Callable[..., None], *arguments: object) -> Cost:
    """Meanwhile an empty job queues for the writer ten times a second, as a responder's would."""
    from incidents import writer

    before, longest = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, 0.0
    started = time.process_time()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(work, *arguments)
        while not wait([running], 0.1).done:
            asked = time.monotonic()
            writer.write(lambda: None)
            longest = max(longest, time.monotonic() - asked)
        running.result()
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return Cost(time.process_time() - started, grown / _PER_MIB, longest)


def apart(work: Callable[..., None], *arguments: object) -> Cost:
    """In a process of its own, since a peak of memory cannot be reset."""
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        return pool.submit(measure, work, *arguments).result()


def report(folder: Path) -> None:
    from exchange.formats import FORMATS

    for size in SIZES:
        write_list(size, folder / f"{size}.csv")
    sizes = f"{FEW:,} | {MANY:,} | Ratio"
    print(f"| Format | Seconds: {sizes} | MiB: {sizes} | Longest wait of a write (ms) |")
    print("|---" + "|--:" * 7 + "|")
    # The first import makes the incident that is then exported, and the others read its files.
    steps = (
        ("in", take_in, ["csv"]),
        ("out", export, [*FORMATS]),
        ("in", take_in, ["xlsx", "tep.xml"]),
    )
    for way, work, endings in steps:
        for ending in endings:
            few, many = (apart(work, size, folder / f"{size}.{ending}") for size in SIZES)
            figures = [
                f"{small:.1f} | {large:.1f} | {large / small:.1f}"
                for small, large in zip(few[:2], many[:2], strict=True)
            ]
            print(f"| {ending}, {way} | {' | '.join(figures)} | {many.longest_wait * 1000:.0f} |")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(DJANGO_SETTINGS_MODULE="larrey.settings", LARREY_DATA=scratch)
        django.setup()
        # Loaded before the processes part, so that loading them is not measured.
        from exchange import files  # noqa: F401
        from exchange.sheets import xlsx_in, xlsx_out  # noqa: F401
        from larrey.cli import migrate_if_needed

        migrate_if_needed()
        connection.close()
        report(Path(scratch))


if __name__ == "__main__":
    main()
