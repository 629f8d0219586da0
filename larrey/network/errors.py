from django.core.management import CommandError


class CannotServe(CommandError):
    """Raised with a message that says what to change. A command prints it and exits with 1."""
