"""What the operator is told: each trouble once when it begins, and once when it ends."""

import logging

logger = logging.getLogger("tags.gateway")


class Notice:
    """The condition of one part."""

    def __init__(self) -> None:
        self._well = False
        self._said: set[str] = set()

    def trouble(self, text: str) -> None:
        # A set, since one outage often shows two faces in turn.
        if text not in self._said:
            logger.warning("%s", text)
        self._said.add(text)
        self._well = False

    def well(self, text: str) -> None:
        if not self._well:
            logger.info("%s", text)
        self._said.clear()
        self._well = True


def cause_of(error: BaseException) -> str:
    if isinstance(error, TimeoutError):
        return "no answer in time"
    return str(error).rstrip(".") or type(error).__name__
