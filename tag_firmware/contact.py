class Contact:
    """A switch without its bounce: a change counts once it has lasted."""

    def __init__(self, closed: bool, *, close_ms: int, open_ms: int) -> None:
        self.closed = closed
        self._close_ms = close_ms
        self._open_ms = open_ms
        self._differs_since: int | None = None

    def changed(self, closed: bool, now: int) -> bool:
        if closed == self.closed:
            self._differs_since = None
        elif self._differs_since is None:
            self._differs_since = now
        elif now - self._differs_since >= (self._close_ms if closed else self._open_ms):
            self.closed, self._differs_since = closed, None
            return True
        return False
