"""The one exception that this package raises."""


class IsanError(ValueError):
    """A faulty ISAN. The message never quotes the input, so it is safe to log and to send."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}"
