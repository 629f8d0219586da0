"""A map that comes over HTTP: in pieces, since an extract is larger than a request may be.

There is one at a time. Its state is a file, which all processes of a data folder share, and
whoever receives a piece or builds the map holds a lock.
"""

import json
import subprocess
import sys
import threading
from contextlib import ExitStack, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

import maps
from maps import store
from maps.importing import child, swap
from maps.importing.errors import Unusable
from maps.shapes import MOST_EXTRACT_BYTES, MapImport, MapPiece
from webapi.errors import Conflict, Invalid, TooLarge

STATE, CONTENT, LOCK = "upload.json", "upload.part", "upload.lock"
PATIENCE_S = 10


def latest() -> MapImport | None:
    root = store.root()
    if (upload := _read(root)) and upload.state == "building":
        with suppress(Timeout), _lock(root).acquire(timeout=0):
            return _read_unattended(root)
    return upload


def receive(piece: MapPiece, name: str, content: bytes) -> MapImport:
    """The last piece starts the import. Any piece may come again."""
    size = len(content) if piece.size is None else piece.size
    _check(piece.offset, size, content)
    if (upload := latest()) and upload.id == piece.id and upload.state != "receiving":
        return upload
    root = store.root().absolute()
    root.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        try:
            is_taken = upload and upload.state == "building"
            held.enter_context(_lock(root).acquire(timeout=0 if is_taken else PATIENCE_S))
        except Timeout as error:
            raise Conflict("Another import is running. Wait for it to end.") from error
        upload = _read_unattended(root)
        if not upload or (upload.id, upload.size, upload.state) != (piece.id, size, "receiving"):
            if piece.offset:
                raise Conflict("id: it has failed, or another upload has its place. Start again.")
            _discard(root)
            upload = MapImport(id=piece.id, name=name, size=size, received=0, state="receiving")
        try:
            upload = _add(root, upload, piece.offset, content)
        except OSError:
            _discard(root)  # Or it would keep the disk full, and every event would be refused.
            raise
        if upload.state == "building":
            job = (root, upload, held.pop_all())
            threading.Thread(target=_build, args=job, name="map import", daemon=True).start()
    return upload


def _add(root: Path, upload: MapImport, offset: int, content: bytes) -> MapImport:
    with (root / CONTENT).open("ab") as file:
        # By the file itself: after a power cut the state may tell of more than it holds.
        if offset > (held := file.tell()):
            raise Conflict(f"offset: only {held} bytes have come so far.")
        file.write(content[held - offset :])
        received = file.tell()
    state = "building" if received == upload.size else "receiving"
    return _note(root, upload, received=received, state=state)


def _discard(root: Path) -> None:
    for name in (STATE, CONTENT):
        (root / name).unlink(missing_ok=True)


def _check(offset: int, size: int, content: bytes) -> None:
    if size > MOST_EXTRACT_BYTES:
        raise TooLarge(
            f"file: It is larger than {MOST_EXTRACT_BYTES // 2**20} MiB. "
            "Take the extract of a smaller region."
        )
    if offset + len(content) > size:
        raise Invalid("size: this piece goes beyond it")
    if offset == 0:  # Now, and not when hundreds of megabytes have come for nothing.
        try:
            swap.format_of(content)
        except Unusable as cause:
            raise Invalid(f"file: {cause}") from cause


def _build(root: Path, upload: MapImport, lock: ExitStack) -> None:
    # The name as JSON, since the locale may allow only ASCII in arguments.
    arguments = [str(root / CONTENT), str(root), json.dumps(upload.name)]
    with lock:
        with subprocess.Popen(
            [sys.executable, "-m", child.__name__, *arguments],
            cwd=Path(maps.__file__).parents[1],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
        ) as process:
            for line in process.stdout or ():
                upload = upload.model_copy(update=json.loads(line))
                with suppress(OSError):  # On a full disk the import fails too, and says so.
                    _note(root, upload)
        crash = f"It ended with status {process.returncode}. The memory may have run out."
        _end(root, upload, (upload.problem or crash) if process.returncode else None)


def _read_unattended(root: Path) -> MapImport | None:
    """With the lock held, so nobody is building."""
    if (upload := _read(root)) and upload.state == "building":
        return _end(root, upload, "The server stopped during the import. Import the file again.")
    return upload


def _end(root: Path, upload: MapImport, problem: str | None) -> MapImport:
    (root / CONTENT).unlink(missing_ok=True)
    if problem:
        swap.sweep_if_idle(root)
    return _note(root, upload, state="failed" if problem else "done", step=None, problem=problem)


def _lock(root: Path) -> BaseFileLock:
    return FileLock(root / LOCK, thread_local=False)


def _read(root: Path) -> MapImport | None:
    try:
        return MapImport.model_validate_json((root / STATE).read_bytes())
    except (FileNotFoundError, ValueError):  # A power cut may have left it empty.
        return None


def _note(root: Path, upload: MapImport, **changed: object) -> MapImport:
    upload = upload.model_copy(update=changed)
    (fresh := root / f"{STATE}.new").write_text(upload.model_dump_json(), "utf-8")
    fresh.replace(root / STATE)
    return upload
