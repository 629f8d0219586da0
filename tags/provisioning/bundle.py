"""The files of one tag, laid out as on its board. They are source, which suits any MicroPython."""

import json
from pathlib import Path

import tag_firmware
from tag_firmware.ids import IDENTITY_FILE
from tags.wearable.shapes import Identity

PACKAGE = tag_firmware.__name__
MAIN = "main.py"

_SOURCE = Path(tag_firmware.__file__).parent
_FOR_TYPE_CHECKERS = "seams.py"


def fill(folder: Path, identity: Identity, company_id: int) -> None:
    """The key is in it, so `folder` must be one that only its owner can open."""
    (folder / PACKAGE).mkdir()
    for source in _SOURCE.glob("*.py"):
        if source.name != _FOR_TYPE_CHECKERS:
            place = folder if source.name == MAIN else folder / PACKAGE
            (place / source.name).write_bytes(source.read_bytes())
    secret = folder / IDENTITY_FILE
    secret.touch(mode=0o600)
    secret.write_text(json.dumps(identity.model_dump() | {"company_id": company_id}))
