"""Passes `journal.committed` between processes, by Redis.

Redis carries an incident's id and nothing else, and no write waits for it. Every reader looks at
the journal once a second anyway, so that is all that a lost hint costs.
"""

import logging
import threading
import uuid
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from uuid import UUID

from incidents import journal
from webapi.logs import Public, describe

if TYPE_CHECKING:
    from redis import Redis

CHANNEL = "larrey:journal"
PATIENCE_S = 2.0
QUIET_S = 5.0
PAUSE_S = 0.5

logger = logging.getLogger(__name__)


class Hints:
    def __init__(self, url: str) -> None:
        self._url = url
        self._own_name = uuid.uuid4().bytes
        self._waiting: set[UUID] = set()
        self._any_waiting = threading.Event()
        self._is_lost = False
        self._stopped = threading.Event()

    def start(self) -> None:
        journal.committed.connect(self.pass_on, weak=False)
        for work in (self._publish, self._listen):
            threading.Thread(target=self._keep, args=[work], name="hints", daemon=True).start()

    def stop(self) -> None:
        journal.committed.disconnect(self.pass_on)
        self._stopped.set()
        self._any_waiting.set()

    def pass_on(self, sender: object, incident_id: UUID, **_: Any) -> None:
        if not isinstance(sender, Hints):
            self._waiting.add(incident_id)  # A set, so that little piles up while Redis is away.
            self._any_waiting.set()

    def _keep(self, work: Callable[["Redis"], None]) -> None:
        from redis import Redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        while not self._stopped.is_set():
            try:
                with Redis.from_url(
                    self._url,
                    socket_timeout=PATIENCE_S,
                    socket_connect_timeout=PATIENCE_S,
                    retry=Retry(NoBackoff(), 0),
                ) as redis:
                    work(redis)
            except Exception as error:  # Nothing may end this thread.
                if not (self._is_lost or self._stopped.is_set()):
                    self._is_lost = True
                    logger.warning(
                        "Redis is out of reach (%s). Until it is back, what other servers "
                        "store shows up to a second later.",
                        Public(describe(error)),
                    )
            self._stopped.wait(PAUSE_S)

    def _publish(self, redis: "Redis") -> None:
        while self._any_waiting.wait() and not self._stopped.is_set():
            self._any_waiting.clear()
            while self._waiting:
                redis.publish(CHANNEL, self._own_name + self._waiting.pop().bytes)

    def _listen(self, redis: "Redis") -> None:
        with redis.pubsub() as channel:
            channel.subscribe(CHANNEL)
            is_asked = False
            while not self._stopped.is_set():
                if message := channel.get_message(timeout=QUIET_S):
                    is_asked = False
                    self._take(message)
                elif is_asked:
                    raise TimeoutError("it does not answer")
                else:  # A machine that has lost power closes no connection.
                    is_asked = True
                    channel.ping()

    def _take(self, message: dict[str, Any]) -> None:
        if self._is_lost and message["type"] in ("subscribe", "pong"):
            self._is_lost = False
            logger.warning("Redis is back.")
        if message["type"] == "message":
            sender, id = message["data"][:16], message["data"][16:]
            if sender != self._own_name and len(id) == 16:
                journal.committed.send_robust(self, incident_id=UUID(bytes=id))
