"""The build hook that puts the front end into the wheel, so that a user needs only Python."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildScreens(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        npm = [sys.executable, str(Path(self.root) / "scripts" / "npm.py")]
        subprocess.run([*npm, "ci"], check=True)
        subprocess.run([*npm, "run", "build"], check=True)
