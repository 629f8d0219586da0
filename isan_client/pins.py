"""Whose keys to believe. The platform hands them out, and could hand out its own instead."""

from collections.abc import Collection
from pathlib import Path

from isan_client.answers import Party
from isan_client.errors import BadKey
from isan_client.keys import PublicKeys


class Pins:
    def __init__(self, *, only: Collection[str] = (), file: Path | None = None) -> None:
        """With `only`, no keys but those of these fingerprints are believed.

        Otherwise a system's first keys are, and are remembered in `file` if there is one.
        """
        self._only, self._file = {fingerprint.lower() for fingerprint in only}, file
        self._seen: dict[str, str] = {}

    def keys_of(self, party: Party) -> PublicKeys:
        keys = party.public_keys()
        if self._only and keys.fingerprint not in self._only:
            raise BadKey(f"The keys of {party.name} are not among the trusted: {keys.fingerprint}")
        if not self._only and self._first(str(party.id), keys.fingerprint) != keys.fingerprint:
            way_out = (
                f" If that is right, take {party.id} out of {self._file}." if self._file else ""
            )
            raise BadKey(f"The keys of {party.name} have changed to {keys.fingerprint}.{way_out}")
        return keys

    def _first(self, system_id: str, fingerprint: str) -> str:
        if self._file is None:
            return self._seen.setdefault(system_id, fingerprint)
        try:
            with self._file.open("a+", encoding="ascii", errors="replace") as file:
                file.seek(0)
                text = file.read()
                for known_id, *known in filter(None, map(str.split, text.splitlines())):
                    if known_id == system_id:
                        return "".join(known[:1])
                gap = "\n" if text and not text.endswith("\n") else ""
                file.write(f"{gap}{system_id} {fingerprint}\n")
        except OSError as error:
            raise BadKey(f"Cannot use {self._file} for known keys: {error.strerror}.") from error
        return fingerprint
