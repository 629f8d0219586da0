import getpass
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts import actions
from accounts.roles import Role
from accounts.shapes import NewAccount
from webapi.bodies import parse
from webapi.errors import Refusal


class Command(BaseCommand):
    help = "Add an account. Works while the server runs."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_subparsers(dest="action", required=True).add_parser("add", help=self.help)
        add.add_argument("name")
        add.add_argument("--role", required=True, choices=Role.values)
        add.add_argument(
            "--token",
            action="store_true",
            help="Ask for no password, and print an API token as the last line.",
        )

    def handle(self, *args: Any, name: str, role: str, token: bool, **options: Any) -> None:
        password = None if token else ask_password()
        try:
            new = parse(NewAccount, {"username": name, "role": role, "password": password})
            user = actions.add_account(new)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        self.stdout.write(f"Added {user.username} as {user.get_role_display()}.")
        if token:
            _, secret = actions.issue_token(user, label="command line")
            self.stdout.write(secret)


def ask_password() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline(1000).rstrip("\r\n")
    password = getpass.getpass()
    if password != getpass.getpass("Password again: "):
        raise CommandError("The two passwords differ.")
    return password
