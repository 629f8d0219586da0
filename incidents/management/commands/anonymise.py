from typing import Any
from uuid import UUID

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, connection

import isan
from incidents import anonymising
from incidents.models import Incident
from webapi.errors import Refusal


class Command(BaseCommand):
    help = (
        "Erase a closed incident's personal data and photos for good, and keep its statistics. "
        "Works while the server runs."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("incident", help="Its id, or one of its ISANs.")
        parser.add_argument("--yes", action="store_true", help="Do not ask.")

    def handle(self, *args: Any, incident: str, yes: bool, **options: Any) -> None:
        found = find(incident)
        try:
            anonymising.check(found)
            if not yes and not agrees(found):
                raise CommandError("Nothing was changed.")
            anonymising.anonymise(found.id)
        except (Refusal, DatabaseError) as error:
            raise CommandError(f"Nothing was changed: {error}") from error
        try:
            anonymising.scrub_files()
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        self.stdout.write(
            f"Anonymised {found.name}. Older backups, saved tablet files and printed sheets "
            "still hold its personal data."
        )
        if connection.vendor == "postgresql":
            self.stdout.write(
                "So does PostgreSQL's write-ahead log until it is reused, and any archive of it."
            )


def find(text: str) -> Incident:
    try:
        found = Incident.objects.filter(id=UUID(text))
    except ValueError:
        try:
            found = Incident.objects.filter(isans__key=isan.parse(text).key)
        except ValueError as error:
            raise CommandError(f"That is neither an incident's id nor an ISAN: {error}") from error
    if (incident := found.first()) is None:
        raise CommandError(f"This server has no incident {text}.")
    return incident


def agrees(incident: Incident) -> bool:
    question = (
        f"This erases the names, notes, positions and photos of {incident.name} "
        f"(opened {incident.opened_at:%Y-%m-%d}). It cannot be undone. Type yes to go on: "
    )
    try:
        return input(question).strip().lower() == "yes"
    except EOFError:
        return False
