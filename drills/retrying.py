"""The app's way of trying again, as in frontend/src/sync/loop.ts."""

import random
import threading
from collections.abc import Callable
from typing import Any

import httpx
from websockets.exceptions import WebSocketException

FIRST_RETRY_S = 0.5
LONGEST_RETRY_S = 5
REQUEST_S = 15


def keep_running(work: Callable[[], None], pause_s: float, stopped: threading.Event) -> None:
    """Only an outage is tried again. Any other error is the drill's own, and is raised."""
    retry_s = FIRST_RETRY_S
    while not stopped.is_set():
        try:
            work()
        except (OSError, httpx.HTTPError, WebSocketException):
            stopped.wait(retry_s * random.uniform(0.5, 1))
            retry_s = min(retry_s * 2, LONGEST_RETRY_S)
        else:
            retry_s = FIRST_RETRY_S
            stopped.wait(pause_s)


def answer(response: httpx.Response) -> Any:
    return response.raise_for_status().json()
