"""Frames that a gateway or a browser has heard: opened, checked against replay, and filed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from accounts.access import Caller
from incidents import clock, writer
from tag_firmware import frames
from tags.models import Gateway, Wearable
from tags.wearable import filing, pairing, sensors, telling
from tags.wearable.shapes import Heard, Report, ReportReceipt
from webapi.errors import NotFound

# After a longer gap, what a gateway has not heard says nothing about the tags.
LONGEST_GAP = timedelta(seconds=15)


class Opened(NamedTuple):
    number: int
    counter: int
    content: "frames.Content"
    at: datetime


def take(report: Report, caller: Caller) -> ReportReceipt:
    now = timezone.now()
    offset = clock.offset_of(report.sent_at, now)
    opened = [o._replace(at=min(o.at + offset, now)) for o in _open(report.frames)]

    def job() -> int:
        if report.adapter:
            _note_gateway(caller, report.adapter == "listening", now)
        return _store(opened, now)

    taken = writer.write(job)
    return ReportReceipt(
        taken=taken,
        stale=len(opened) - taken,
        refused=len(report.frames) - len(opened),
        waiting=telling.waiting(),
        now=timezone.now(),
    )


def identify(frame: str) -> Wearable:
    for opened in _open([Heard(frame=frame, at=timezone.now())]):
        return Wearable.objects.get(number=opened.number)
    raise NotFound("frame: it is not from a tag that this server has provisioned.")


def _open(heard: Sequence[Heard]) -> Iterator[Opened]:
    claimed = []
    for one in heard:
        with suppress(ValueError):
            frame = bytes.fromhex(one.frame)
            _, number, counter = frames.header_of(frame)
            claimed.append((number, counter, frame, one.at))
    known = Wearable.objects.only("number", "key").in_bulk(
        {number for number, *_ in claimed}, field_name="number"
    )
    for number, counter, frame, at in claimed:
        if number in known:
            with suppress(frames.Unreadable):
                yield Opened(number, counter, frames.unseal(known[number].cipher, frame), at)


def _store(opened: Sequence[Opened], now: datetime) -> int:
    concerned = Q(number__in={o.number for o in opened})
    if linked := {o.content.sensor for o in opened if isinstance(o.content, frames.Link)}:
        concerned |= Q(stored_use__link__sensor__in=linked)
    wearables = {w.number: w for w in Wearable.objects.locked().filter(concerned)}
    changed: dict[int, Wearable] = {}
    taken = 0
    for one in sorted(opened, key=lambda one: one.counter):
        if (wearable := wearables.get(one.number)) is None:
            continue
        if wearable.use.number is None:
            wearable.use.number = one.content.use
        elif one.content.use > wearable.use.number:
            pairing.begin_use(wearable, one.content.use, one.at)
        if one.content.use == wearable.use.number and wearable.use.hear(
            one.counter, one.content, one.at
        ):
            taken += 1
            changed[one.number] = wearable
            if isinstance(one.content, frames.State):
                wearable.heard_at = max(one.at, wearable.heard_at or one.at)
            elif isinstance(one.content, frames.Reading):
                filing.file(wearable)  # The next in a backlog would take its place unseen.
    if linked:
        changed |= {loser.number: loser for loser in sensors.settle(wearables.values())}
    for wearable in changed.values():
        if wearable.incident and wearable.incident.anonymised_at:
            wearable.use.readings = {}
        filing.file(wearable, silent=None if wearable.is_silent(now) else False)
    Wearable.objects.save_all(changed.values())
    return taken


def _note_gateway(caller: Caller, listening: bool, now: datetime) -> None:
    gateway = Gateway.objects.filter(token=caller.token_id).first()
    gateway = gateway or Gateway(token_id=caller.token_id, heard_at=now)
    if not listening:
        gateway.listening_since = None
    elif gateway.listening_since is None or now - gateway.heard_at > LONGEST_GAP:
        gateway.listening_since = now
    gateway.heard_at = now
    gateway.save()
