"""What a parcel holds, and its way from and to a disk."""

import os
import re
import tempfile
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, Self, get_args
from uuid import UUID

from isan_client.errors import BadFile

Kind = Literal["accident_report", "floor_plan", "ecg"]
KINDS: tuple[Kind, ...] = get_args(Kind)

MOST_BYTES = 8 * 2**20
MOST_NAME_BYTES = 255
# A double click on any other might run it.
_HARMLESS = re.compile("csv|dcm|dxf|edf|hl7|ifc|jpe?g|json|pdf|png|scp|txt|xml")


@dataclass(frozen=True)
class File:
    name: str
    """As the sender gave it, and so not to be trusted: see `safe_name`."""
    content: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if len(self.content) > MOST_BYTES:
            raise BadFile(f"{self.name!r} is larger than {MOST_BYTES // 2**20} MiB.")

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            with path.open("rb") as opened:
                return cls(path.name, opened.read(MOST_BYTES + 1))
        except OSError as error:
            raise BadFile(f"Cannot read {path}: {error.strerror}.") from error

    def safe_name(self, kind: Kind, parcel_id: UUID) -> str:
        """Plain ASCII that names no folder, device or program."""
        plain = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode()
        stem, _, ending = plain.rpartition(".")
        if not _HARMLESS.fullmatch(ending := ending.lower()):
            stem, ending = plain, "bin"
        words = re.findall("[A-Za-z0-9]+", stem)
        return f"{'-'.join([kind, parcel_id.hex[:8], *words])[:100]}.{ending}"

    def save(self, folder: Path, kind: Kind, parcel_id: UUID) -> Path:
        """It replaces nothing, and saving the same again makes no second file."""
        wanted = path = folder / self.safe_name(kind, parcel_id)
        try:
            copies = 1
            while os.path.lexists(path):
                if path.is_file() and path.read_bytes() == self.content:
                    return path
                copies += 1
                path = wanted.with_stem(f"{wanted.stem}-{copies}")
            write_new(path, self.content)
        except OSError as error:
            raise BadFile(f"Cannot write {path}: {error.strerror}.") from error
        return path


def write_new(path: Path, content: bytes) -> None:
    """Whole or not at all, for its owner alone, and never over another file."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".draft-") as draft:
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, path)
