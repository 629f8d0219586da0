"""The file: a ZIP archive, whose manifest has the size and SHA-256 of every other member.

Every later version has to read version 1. docs/reference/backups.md describes it.
"""

import hashlib
import json
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC
from typing import IO, Annotated, Literal

from pydantic import AfterValidator, AwareDatetime, BaseModel, NonNegativeInt, ValidationError

FORMAT: Literal["larrey-backup"] = "larrey-backup"
VERSION = 1
MANIFEST = "manifest.json"
# The first bytes of the file are this member's, so a backup that is cut short is known as one.
MARK = "larrey-backup"

CHUNK_BYTES = 256 * 1024
MOST_MANIFEST_BYTES = 32 * 2**20
MOST_LINE_BYTES = 64 * 2**20
# At the level that `Writer` uses, not even zeros shrink to less than a 250th.
MOST_GROWTH = 300

Migration = tuple[str, str]


class BackupError(Exception):
    """Raised with a message for a person."""


class Damaged(BackupError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"This backup is damaged or was altered: {cause}. Try another copy.")


class TooNew(BackupError):
    def __init__(self, sign: str) -> None:
        super().__init__(f"This backup is from a newer Larrey ({sign}). Upgrade this one first.")


class Member(BaseModel):
    size: NonNegativeInt
    sha256: str


class Manifest(BaseModel):
    format: Literal["larrey-backup"] = FORMAT
    version: int = VERSION
    larrey: str
    made_at: Annotated[AwareDatetime, AfterValidator(lambda at: at.astimezone(UTC))]
    migrations: list[Migration]
    members: dict[str, Member]


class Writer:
    def __init__(self, zipped: zipfile.ZipFile, check_room: Callable[[int], None]) -> None:
        self._zipped, self._check_room = zipped, check_room
        self.members: dict[str, Member] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        size, digest = 0, hashlib.sha256()
        with self._zipped.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                self._check_room(len(chunk))
                size += member.write(chunk)
                digest.update(chunk)
        self.members[name] = Member(size=size, sha256=digest.hexdigest())

    def seal(self, manifest: Manifest) -> None:
        self._zipped.writestr(MANIFEST, manifest.model_dump_json(indent=1))


@contextmanager
def writing(file: IO[bytes], check_room: Callable[[int], None]) -> Iterator[Writer]:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        zipped.writestr(MARK, "")
        yield Writer(zipped, check_room)


class Reader:
    """Nothing is unpacked by the archive's own names, or beyond the sizes that it declares."""

    def __init__(self, file: IO[bytes]) -> None:
        self._zipped = _open(file)
        self.manifest = self._read_manifest()
        listed = {name: member.size for name, member in self.manifest.members.items()}
        found = [(i.filename, i.file_size) for i in self._zipped.infolist()]
        if sorted(one for one in found if one[0] not in (MARK, MANIFEST)) != sorted(listed.items()):
            raise Damaged("its contents are not those that its manifest lists")
        self.size = sum(listed.values())
        if self.size > MOST_GROWTH * file.seek(0, os.SEEK_END):
            raise Damaged(f"it would unpack to {self.size // 2**20} MiB, far more than it can hold")

    def verify(self) -> None:
        for name, member in self.manifest.members.items():
            digest = hashlib.sha256()
            for chunk in self.chunks(name):
                digest.update(chunk)
            if digest.hexdigest() != member.sha256:
                raise Damaged(f"{name!r:.200} does not match its checksum")

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._member(name) as member:
            while chunk := member.read(CHUNK_BYTES):
                yield chunk

    def lines(self, name: str) -> Iterator[bytes]:
        with self._member(name) as member:
            while line := member.readline(MOST_LINE_BYTES):
                if not line.endswith(b"\n"):
                    raise Damaged(f"a line of {name} does not end")
                yield line

    @contextmanager
    def _member(self, name: str) -> Iterator[IO[bytes]]:
        try:
            # The other methods unpack without a bound on memory.
            if self._zipped.getinfo(name).compress_type > zipfile.ZIP_DEFLATED:
                raise Damaged(f"{name!r:.200} is packed in another way")
            with self._zipped.open(name) as member:
                yield member
        except BackupError:
            raise
        except Exception as error:  # `zipfile` raises many kinds on damaged input.
            raise Damaged(f"{name!r:.200} cannot be read") from error

    def _read_manifest(self) -> Manifest:
        names = self._zipped.namelist()
        if MARK not in names:
            raise _foreign()
        if MANIFEST not in names or self._zipped.getinfo(MANIFEST).file_size > MOST_MANIFEST_BYTES:
            raise Damaged("it has no usable manifest")
        try:
            content = json.loads(b"".join(self.chunks(MANIFEST)))
            # Before the rest, which a later version may have changed.
            if (version := int(content["version"])) > VERSION:
                raise TooNew(f"format {version}")
            return Manifest.model_validate(content)
        except (ValidationError, ValueError, LookupError, TypeError, ArithmeticError) as error:
            raise Damaged("its manifest cannot be read") from error
        except RecursionError as error:
            raise Damaged("its manifest is nested too deeply") from error


def is_marked(file: IO[bytes]) -> bool:
    file.seek(0)
    start = file.read(64)
    return start.startswith(b"PK") and MARK.encode() in start


def _open(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except Exception as error:
        if is_marked(file):
            raise Damaged("it is cut short, or its end is unreadable") from error
        raise _foreign() from error


def _foreign() -> BackupError:
    return BackupError(
        "This file is not a Larrey backup. Give the file as `larrey backup` or the download made "
        "it: not unpacked, packed again or saved as text."
    )
