import sys
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from health import doctor

STATUS = {"ok": 0, "note": 0, "warning": 1, "fault": 2}


class Command(BaseCommand):
    help = (
        "Examine disk, database, clock, certificate, map and Bluetooth, and change nothing. "
        "The exit status is 1 after a warning, and 2 after a fault."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--cert", type=Path, metavar="FILE", help="the one that `larrey serve` is given, if any"
        )

    def handle(self, *, cert: Path | None, **options: Any) -> None:
        status = 0
        for check in doctor.examine(doctor.of_the_data_folder(cert)).checks:
            for finding in check.findings:
                said = f"{finding.text} {finding.advice or ''}".format_map(finding.values)
                self.stdout.write(f"{finding.level:<8}{check.topic:<12}{said.rstrip()}")
                status = max(status, STATUS[finding.level])
        if status:
            sys.exit(status)
