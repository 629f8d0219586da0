"""Follows the vehicles that carry a Rescuetrack unit, by asking its service without pause."""

import logging
import threading
import time
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import Literal, Self
from urllib.parse import urlsplit
from xml.sax.saxutils import escape
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import httpx
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.utils import timezone

from incidents import writer
from transport.models import Vehicle
from transport.positions import fixes, soap, tracking
from webapi.logs import Public, describe
from webapi.shapes import Shape

PREFIX = "LARREY_RESCUETRACK_"
LOOPBACK = ("127.0.0.1", "::1", "localhost")
# Long polling holds the answer back until there is news.
PATIENCE_S = 120.0
# Between requests, in case the service answers at once. It doubles with each failure.
PAUSE_S, LONGEST_PAUSE_S = 1.0, 60.0
# Were the service to number its positions anew, ours would never be passed.
START_OVER_S = 600
MOST_UNKNOWN, LONGEST_PROBLEM = 200, 300

logger = logging.getLogger(__name__)


class RescuetrackStatus(Shape):
    state: Literal["off", "starting", "working", "failing"]
    since: datetime | None = None
    problem: str | None = None
    position_at: datetime | None = None
    """When the last position came."""
    unknown: list[str] = []
    """The units that report, and are no vehicle's `rescuetrack_id`."""


@dataclass(frozen=True)
class Account:
    url: str
    username: str = field(repr=False)
    password: str = field(repr=False)
    vehicle_attribute: str
    zone: ZoneInfo

    @classmethod
    def given_in(cls, environment: Mapping[str, str]) -> Self | None:
        """There is no default address, so that nobody is contacted unasked."""
        given = {
            name.removeprefix(PREFIX): value
            for name, value in environment.items()
            if name.startswith(PREFIX) and value
        }
        if not given:
            return None
        for name in ("URL", "USERNAME", "PASSWORD"):
            if name not in given:
                raise ImproperlyConfigured(f"Rescuetrack needs {PREFIX}{name} too.")
        if not _is_safe(given["URL"]):
            raise ImproperlyConfigured(
                f"{PREFIX}URL must begin with https://, and hold no name or password."
            )
        try:
            zone = ZoneInfo(given.get("TIME_ZONE", "UTC"))
        except (ZoneInfoNotFoundError, ValueError, OSError) as error:
            message = f"{PREFIX}TIME_ZONE must be a name like Europe/Berlin."
            raise ImproperlyConfigured(message) from error
        attribute = given.get("VEHICLE_ATTRIBUTE", "ObjectId")
        return cls(given["URL"], given["USERNAME"], given["PASSWORD"], attribute, zone)

    def blanked_in(self, text: str) -> str:
        """A fault may quote the request."""
        for secret in sorted((self.password, self.username), key=len, reverse=True):
            text = text.replace(escape(secret), "…").replace(secret, "…")
        return text


def _is_safe(url: str) -> bool:
    try:
        parts = urlsplit(url)
        httpx.URL(url)
    except (ValueError, httpx.InvalidURL):
        return False
    is_private = parts.scheme == "https" or (parts.scheme == "http" and parts.hostname in LOOPBACK)
    return is_private and bool(parts.hostname) and "@" not in parts.netloc


class Poller:
    def __init__(self, account: Account) -> None:
        self.status = RescuetrackStatus(state="starting", since=timezone.now())
        self._account, self._pause_s = account, PAUSE_S
        self._last_id, self._last_news = 0, time.monotonic()
        self._http = httpx.Client(
            # Uncompressed, so that the size limit is one of what is parsed.
            headers=soap.HEADERS | {"Accept-Encoding": "identity"},
            timeout=httpx.Timeout(10, read=PATIENCE_S),
            trust_env=urlsplit(account.url).hostname not in LOOPBACK,
        )

    def run(self) -> None:
        while True:
            time.sleep(self.poll())

    def poll(self) -> float:
        """Ask once. Gives the seconds to wait before the next time."""
        if time.monotonic() - self._last_news > START_OVER_S:
            self._last_id = 0
        try:
            self._take(self._fetch())
        except soap.Unreadable as cause:
            self._fail(str(cause))
        except httpx.HTTPError as error:
            self._fail(Public(f"cannot be reached ({str(error) or type(error).__name__})"))
        except Exception as error:  # Nothing may end this thread.
            connection.close()
            self._fail(Public(f"sent positions that could not be stored ({describe(error)})"))
        else:
            if self.status.state == "failing":
                logger.warning("Rescuetrack answers again.")
            self._become("working", None)
            self._pause_s = PAUSE_S
        return self._pause_s

    def _fetch(self) -> list[soap.Attributes]:
        account = self._account
        body = soap.request(account.username, account.password, self._last_id)
        with self._http.stream("POST", account.url, content=body) as response:
            refusal = soap.Unreadable(f"answered with HTTP {response.status_code}")
            try:
                positions = soap.positions(_in_time(response.iter_raw()))
            except soap.Unreadable as cause:
                if response.is_success or isinstance(cause, soap.Fault):
                    raise
                raise refusal from cause
            if not response.is_success:
                raise refusal
        return positions

    def _take(self, positions: Sequence[soap.Attributes]) -> None:
        if not positions:
            return
        # Only the latest is stored, but it takes several to outvote a wrong one.
        latest: defaultdict[str, deque[fixes.Fix]] = defaultdict(
            partial(deque, maxlen=fixes.WITNESSES)
        )
        flaw = None
        for position in positions:
            try:
                report = soap.decode(position, self._account.vehicle_attribute, self._account.zone)
            except soap.Unreadable as cause:
                flaw = cause
            else:
                latest[report.vehicle].append(report.fix)
        if flaw and not latest:
            raise flaw
        known = dict(
            Vehicle.objects.exclude(rescuetrack_id=None).values_list("rescuetrack_id", "id")
        )
        moves = [(known[name], fix) for name in latest if name in known for fix in latest[name]]
        writer.write(lambda: [tracking.take(*move) for move in moves])
        self._last_id = soap.id_of(positions[-1]) or self._last_id
        self._last_news = time.monotonic()
        unknown = {name[:80] for name in (*self.status.unknown, *latest) if name not in known}
        self._update(position_at=timezone.now(), unknown=sorted(unknown)[:MOST_UNKNOWN])

    def _fail(self, cause: str) -> None:
        words = self._account.blanked_in(cause).split()
        problem = f"Rescuetrack {' '.join(words)[:LONGEST_PROBLEM].rstrip('.')}."
        if self.status.state != "failing":
            # Any other cause may quote what Rescuetrack sent.
            logged = Public(problem) if isinstance(cause, Public) else problem
            logger.warning("%s It is asked again until it answers.", logged)
        self._become("failing", problem)
        self._pause_s = min(2 * self._pause_s, LONGEST_PAUSE_S)

    def _become(self, state: str, problem: str | None) -> None:
        since = self.status.since if state == self.status.state else timezone.now()
        self._update(state=state, since=since, problem=problem)

    def _update(self, **changed: object) -> None:
        """As a whole, since other threads read it."""
        self.status = self.status.model_copy(update=changed)


def _in_time(chunks: Iterator[bytes]) -> Iterator[bytes]:
    deadline = time.monotonic() + PATIENCE_S
    for chunk in chunks:
        if time.monotonic() > deadline:
            raise soap.Unreadable("never finished its answer")
        yield chunk


_running: Poller | None = None


def start(account: Account) -> None:
    global _running
    _running = Poller(account)
    threading.Thread(target=_running.run, name="rescuetrack", daemon=True).start()


def status() -> RescuetrackStatus:
    return _running.status if _running else RescuetrackStatus(state="off")
