"""Tablets and screens at work on one incident, at one site or at several."""

import math
import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from functools import partial

from drills import DrillFailed
from drills.audit import audit, longest_gap, longest_wait
from drills.report import Report
from drills.retrying import keep_running
from drills.sites import Door, Site

TABLETS = 8
SCREENS = 10
EVENTS_PER_S = 8
"""Of each tablet."""
LOOK_S = 0.01
RECONNECT_S = 0.5
PATIENCE_S = 120


class Load:
    def __init__(self, sites: Sequence[Site], threads: ThreadPoolExecutor) -> None:
        self.sites = sites
        self.tablets = [tablet for site in sites for tablet in site.tablets]
        self.screens = [screen for site in sites for screen in site.screens]
        self._threads = threads
        self._loops: list[Future[None]] = []
        self._responders: list[Future[None]] = []
        self._resting, self._stopped = threading.Event(), threading.Event()
        self._began = time.monotonic()

    def start(self) -> None:
        for screen in self.screens:
            self._loop(screen.follow, RECONNECT_S, self._stopped)
        self.go_on(0)
        self._began = time.monotonic()
        for tablet in self.tablets:
            self._responders.append(self._loop(tablet.record, 1 / EVENTS_PER_S, self._resting))
            self._loop(tablet.send_events, LOOK_S, self._stopped)
            self._loop(tablet.send_photos, 10 * LOOK_S, self._stopped)

    def stop(self) -> None:
        self._resting.set()
        self._stopped.set()
        for screen in self.screens:
            screen.close()

    def go_on(self, seconds: float) -> None:
        """For that long, and then until every device is being served."""
        time.sleep(seconds)
        now = time.monotonic()
        self.wait_for("the tablets", lambda: all(t.has_sent_all_before(now) for t in self.tablets))
        self.wait_for("the screens", lambda: all(screen.is_live for screen in self.screens))

    def strike(self, kill: Callable[[], object]) -> None:
        """Once every part is seen to work, and while a request is on its way."""
        self.wait_for("events to reach every screen", partial(self._shown, self._acknowledged()))
        self.wait_for("a request", lambda: any(t.is_sending for t in self.tablets), LOOK_S / 10)
        kill()

    def wait_for(self, what: str, check: Callable[[], object], pause_s: float = 0.1) -> None:
        if not self._comes_true(check, pause_s):
            raise DrillFailed(f"Waited {PATIENCE_S} s in vain for {what}.")

    def finish(self) -> Report:
        """What has not arrived in good time is for the audit to count."""
        self._resting.set()
        rested = time.monotonic()
        wait(self._responders)
        self._comes_true(self._has_settled, 0.2)
        self.stop()
        ended = time.monotonic()
        acknowledged = self._acknowledged()
        recorded = [event for tablet in self.tablets for event in tablet.recorded]
        return Report(
            acknowledged=len(acknowledged),
            photos=len(self._photos()),
            in_doubt=sum(tablet.in_doubt for tablet in self.tablets),
            findings=audit(recorded, acknowledged, [site.holdings() for site in self.sites]),
            without_service_s=max(
                longest_gap(site.acknowledged().values(), self._began, rested)
                for site in self.sites
            ),
            tablet_waited_s=max(
                longest_wait(t.recorded_at, t.acknowledged_at, ended) for t in self.tablets
            ),
            screen_lagged_s=max(longest_wait(acknowledged, s.seen_at, ended) for s in self.screens),
        )

    def _has_settled(self) -> bool:
        if not all(tablet.has_sent_all_before(math.inf) for tablet in self.tablets):
            return False
        ids, photos = self._acknowledged(), self._photos()
        return self._shown(ids) and all(site.has_settled(photos) for site in self.sites)

    def _shown(self, ids: Collection[str]) -> bool:
        return all(id in screen.seen_at for screen in self.screens for id in ids)

    def _acknowledged(self) -> dict[str, float]:
        return {id: at for site in self.sites for id, at in site.acknowledged().items()}

    def _photos(self) -> list[str]:
        return [
            event["id"]
            for tablet in self.tablets
            for event in tablet.recorded
            if event["kind"] == "photographed" and event["id"] in tablet.acknowledged_at
        ]

    def _loop(
        self, work: Callable[[], None], pause_s: float, until: threading.Event
    ) -> Future[None]:
        self._loops.append(self._threads.submit(keep_running, work, pause_s, until))
        return self._loops[-1]

    def _comes_true(self, check: Callable[[], object], pause_s: float) -> bool:
        deadline = time.monotonic() + PATIENCE_S
        while not check():
            for loop in filter(Future.done, self._loops):
                loop.result()
            if time.monotonic() > deadline:
                return False
            time.sleep(pause_s)
        return True


@contextmanager
def running(*doors: Door, tablets: int = TABLETS, screens: int = SCREENS) -> Iterator[Load]:
    """The devices are shared out evenly between the doors."""
    with ExitStack() as stack:
        site = partial(Site, screens=screens // len(doors), clients=stack)
        sites = [site(door, range(n, tablets, len(doors))) for n, door in enumerate(doors)]
        threads = ThreadPoolExecutor(3 * tablets + screens)
        # Without waiting: a request to a dead server must not hold up Ctrl+C.
        stack.callback(threads.shutdown, wait=False)
        load = Load(sites, threads)
        stack.callback(load.stop)
        load.start()
        yield load
