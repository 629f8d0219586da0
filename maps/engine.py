"""The server's end of the routing process: starts it, asks it, and replaces it when it fails."""

import atexit
import json
import logging
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from maps import valhalla_child

logger = logging.getLogger(__name__)

PATIENCE_S = 15.0
# After a failure, callers get straight lines at once instead of each waiting for the next.
REST_S = 15.0


class Down(Exception):
    """The engine gave no answer."""


class Engine:
    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._graph: Path | None = None
        self._resting_until = 0.0
        self._lock = threading.Lock()

    def ask(self, graph: Path, action: str, request: dict[str, Any]) -> Any:
        """Valhalla's answer, or None where it finds no path."""
        line = f"{action} {json.dumps(request)}\n".encode()
        with self._lock:
            if graph != self._graph:
                self.stop()
                self._graph = graph
            if self.is_resting:
                raise Down
            try:
                answer = json.loads(self._exchange(self._running(graph), line))
            except (OSError, ValueError) as error:
                logger.warning("Routing has failed. Times are straight lines for %d s.", REST_S)
                self.stop()
                self._resting_until = time.monotonic() + REST_S
                raise Down from error
        if isinstance(answer, dict) and "error" in answer:
            logger.warning("Routing refused a request: %s", answer["error"])
            raise Down
        return answer

    @property
    def is_resting(self) -> bool:
        return time.monotonic() < self._resting_until

    def stop(self) -> None:
        process, self.process, self._resting_until = self.process, None, 0.0
        if process:
            process.kill()
            with suppress(OSError), process:  # Closes its pipes, and waits for it.
                pass

    def _running(self, graph: Path) -> subprocess.Popen[bytes]:
        if self.process is None or self.process.poll() is not None:
            self.stop()
            self.process = subprocess.Popen(
                [sys.executable, "-P", valhalla_child.__file__, graph],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Ctrl-C is for the server, which may still have to ask.
            )
        return self.process

    def _exchange(self, process: subprocess.Popen[bytes], line: bytes) -> bytes:
        assert process.stdin
        assert process.stdout
        # Killing it is what ends a write or a read that hangs.
        watchdog = threading.Timer(PATIENCE_S, process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            process.stdin.write(line)
            process.stdin.flush()
            return process.stdout.readline()
        finally:
            watchdog.cancel()


engine = Engine()
atexit.register(engine.stop)
