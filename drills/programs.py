"""Other people's programs, each in a process group of its own so that all of it can be killed."""

import os
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from drills import DrillFailed

PATIENCE_S = 180
# Debian keeps HAProxy off an ordinary user's PATH.
PATH = f"{os.environ.get('PATH', os.defpath)}:/usr/sbin"


def require(*programs: str) -> None:
    if missing := [name for name in programs if not shutil.which(name, path=PATH)]:
        raise DrillFailed(f"It needs {', '.join(missing)}. See docs/reference/drills.md.")


def listens(host: str, port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


class Program:
    def __init__(
        self, command: Sequence[str | Path], log: Path, env: Mapping[str, str], **options: Any
    ) -> None:
        """It gets `env` and no more, so that nobody's own settings can lead it to a real server."""
        self.command, self.log = command, log
        self._options: dict[str, Any] = options | {"env": {"PATH": PATH, **env}}
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self.kill()

    def start(self) -> None:
        with self.log.open("ab") as output:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **self._options,
            )

    def kill(self) -> None:
        if process := self._process:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            self._process = None

    def wait_for(self, what: str, check: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not check():
            has_ended = not self._process or self._process.poll() is not None
            if has_ended or time.monotonic() > deadline:
                last_words = self.log.read_text("utf-8", "replace")[-3000:]
                raise DrillFailed(f"Waited in vain for {what}. {self.log.name} ends:\n{last_words}")
            time.sleep(0.1)
