from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from backups import credentials, restoring
from backups.archive import BackupError, Manifest
from incidents.models import Incident
from larrey import data_folder, environment, occupancy


class Command(BaseCommand):
    help = "Restore a backup into an empty data folder and database."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *, file: Path, **options: Any) -> None:
        folder = settings.DATA_FOLDER
        try:
            if not file.is_file():
                raise BackupError(f"{file} is not a file.")
            with file.open("rb") as backup, occupancy.alone(folder):
                manifest = restoring.restore(backup, folder)
        except (BackupError, OSError, DatabaseError) as error:
            raise CommandError(f"{error}\nNothing was restored.") from error
        self.stdout.write("\n".join(_report(manifest, folder)))


def _report(manifest: Manifest, folder: Path) -> Iterator[str]:
    yield f"Restored the server as of {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC into {folder}."
    yield "Tablets send again what it lacks. Those that joined since then have to join again."
    yield "It cannot know which tags were printed since, so it goes on with no earlier prefix."
    if environment.secret_key() not in ("", data_folder.secret_key(folder)):
        yield ""
        yield "WARNING: LARREY_SECRET_KEY is not the backup's key, so join codes, webhooks' secrets"
        yield f"and sealed files will not work. Set it to what {folder / 'secret-key'} holds."
    if named := Incident.objects.filter(anonymised_at=None).order_by("opened_at"):
        yield ""
        yield "WARNING: these incidents are back with their names and photos. If one was anonymised"
        yield "since, close it and run `larrey anonymise ID` again, and delete the backup."
        for incident in named:
            state = "closed" if incident.closed_at else "open"
            yield f"  {incident.id}  {credentials.legible(incident.name)}, {state}"
    if listed := credentials.listing():
        yield ""
        yield "These credentials are valid again, even if they were revoked or changed since:"
        yield from listed
        yield "Revoke any with `larrey revoke KIND:ID` before you start the server. From its start"
        yield "each webhook is sent the incidents again, and each uplink joins its headquarters."
