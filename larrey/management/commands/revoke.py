from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from backups import credentials
from webapi.errors import Refusal


class Command(BaseCommand):
    help = "Revoke credentials, or with none named list the valid ones. Needs no running server."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("handles", nargs="*", metavar="KIND:ID")

    def handle(self, *, handles: list[str], **options: Any) -> None:
        if not handles:
            self.stdout.write("\n".join(credentials.listing()) or "No credential is valid.")
            return
        try:
            revoked = credentials.revoke(handles)
        except Refusal as refusal:
            raise CommandError(f"{refusal}\nNothing was revoked.") from refusal
        for one in revoked:
            self.stdout.write(f"Revoked the {one.kind}: {credentials.legible(one.description)}")
