"""An import as a process of its own, since it holds the GIL for minutes and may run out of memory.

Each line of its output is JSON with a `step` or a `problem`. Once nobody reads them, it gives up.
"""

import json
import os
import sys
from pathlib import Path

from maps.importing.errors import Unusable
from maps.importing.progress import Step
from maps.importing.swap import import_map


def main(source: Path, root: Path, name: str) -> int:
    if sys.platform != "win32":
        os.nice(19)  # An incident may be going on.
    try:
        import_map(source, _say, into=root, name=name)
    except Unusable as cause:
        print(json.dumps({"problem": str(cause)}))
        return 1
    return 0


def _say(line: str) -> None:
    if isinstance(line, Step):
        print(json.dumps({"step": line.name.lower()}), flush=True)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]), json.loads(sys.argv[3])))
