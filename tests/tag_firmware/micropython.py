"""The real MicroPython, with stand-ins for the modules that only a board has."""

import os
import shutil
import sys
from pathlib import Path

_BIN = str(Path(sys.executable).parent)
MICROPYTHON = shutil.which("micropython", path=_BIN)
MPY_CROSS = shutil.which("mpy-cross", path=_BIN)
ENVIRONMENT = os.environ | {"MICROPYPATH": f":{Path(__file__).parent / 'stand_ins'}:.frozen"}
