class ClientError(Exception):
    """All that this package raises. The message is for a person."""


class Refused(ClientError):
    """The server said no. The same again would get the same answer."""

    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(message)
        self.status, self.code = status, code


class Unreachable(ClientError):
    """No answer, a passing failure, or an answer that is not the server's. Try again."""

    def __init__(self, message: str, retry_after_s: float = 0) -> None:
        super().__init__(message)
        self.retry_after_s = retry_after_s


class BadKey(ClientError):
    """A key, or the file of one, that cannot be used or is not the one expected."""


class BadEnvelope(ClientError):
    """It is altered, or was not sealed as its label says."""


class BadFile(ClientError):
    """It cannot be read or written, or is too large."""
