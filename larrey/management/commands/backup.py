from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from accounts.models import User
from backups import taking
from backups.archive import BackupError
from incidents.models import Incident
from larrey import shared_key


class Command(BaseCommand):
    help = "Save all data, keys and the map in one file. Works while the server runs."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--replace", action="store_true", help="if FILE is an earlier backup, take its place"
        )

    def handle(self, *, file: Path, replace: bool, **options: Any) -> None:
        try:
            manifest = taking.save(file, replace=replace)
        except BackupError as error:
            raise CommandError(error) from error
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
        except DatabaseError as error:
            raise CommandError(f"Cannot read the database: {error}") from error
        self.stdout.write(
            f"Saved the server as of {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC in {file} "
            f"({file.stat().st_size / 2**20:.1f} MiB, incidents: {Incident.objects.count()}).\n"
            "It holds personal data and the server's keys, and is not encrypted."
        )
        if not User.objects.exists():
            self.stderr.write(
                "This server has no accounts. Does LARREY_DATA name the right folder?"
            )
        if shared_key.is_served_with_another():
            self.stderr.write(
                "WARNING: the servers have another secret key than this backup. Take it again "
                "with their LARREY_SECRET_KEY or LARREY_DATA."
            )
