import os
import subprocess
import sys
from collections.abc import Sequence
from typing import Any


class PytestRunner:
    """Makes `manage.py test` run pytest, which has settings of its own."""

    def __init__(self, **options: Any) -> None:
        pass

    def run_tests(self, labels: Sequence[str]) -> int:
        environment = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        return subprocess.call([sys.executable, "-m", "pytest", *labels], env=environment)
