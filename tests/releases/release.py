"""What a released version stored and offered. Each has a folder here, which never changes."""

import gzip
import json
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
USERNAME, PASSWORD = "keeper", "kept for every version"


class Release:
    def __init__(self, version):
        self.version, self.folder = version, HERE / version
        self.backup = self.folder / "backup.larrey"

    def read(self, name):
        return json.loads(gzip.decompress((self.folder / f"{name}.json.gz").read_bytes()))

    def write(self, name, content):
        packed = gzip.compress(json.dumps(content, indent=1).encode(), mtime=0)
        (self.folder / f"{name}.json.gz").write_bytes(packed)

    def unpack(self, data_folder):
        with zipfile.ZipFile(self.folder / "data-folder.zip") as zipped:
            zipped.extractall(data_folder)
        return data_folder


RELEASES = [Release(folder.name) for folder in sorted(HERE.glob("[0-9]*"))]


def missing_from(new, old, path=""):
    """Where `new` lacks or contradicts something of `old`. It may have more fields and rows."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from missing_from(new.get(key, "(absent)"), value, f"{path}.{key}")
    elif isinstance(old, list) and old and isinstance(new, list) and _all_have_ids(old + new):
        yield from missing_from(*({row["id"]: row for row in rows} for rows in (new, old)), path)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        yield from missing_from(dict(enumerate(new)), dict(enumerate(old)), path)
    elif new != old:
        yield f"{path}: {old!r:.200} became {new!r:.200}"


def _all_have_ids(rows):
    return all(isinstance(row, dict) and "id" in row for row in rows)
