from django.core.management import CommandError


class CannotServe(CommandError):
    """Raised with a message that says what to change. A command prints it and exits with 1."""


def check_port(option: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= 65535:
        raise CannotServe(f"{option} must lie between 1 and 65535, not {port}.")
