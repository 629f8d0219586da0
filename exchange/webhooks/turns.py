"""One turn at a webhook: claim its row, and send until it is level or something fails."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import TypeVar
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.access import Caller
from accounts.roles import Role
from exchange.models import Subscription
from exchange.webhooks import actions, cursors, messages
from exchange.webhooks.cursors import Span
from exchange.webhooks.messages import Message
from incidents import access_log, writer
from incidents.leases import Lease
from webapi import posting
from webapi.posting import NotDelivered
from webapi.webhooks import Webhook

T = TypeVar("T")

# Longer than one attempt. After a kill, the webhook waits for as long as is left of it.
LEASE = Lease(timedelta(seconds=2 * posting.DEADLINE_S))
LONGEST_WAIT = timedelta(seconds=60)

logger = logging.getLogger(__name__)


class _Overtaken(Exception):
    """The webhook was paused, removed or claimed by another, or its incident has changed."""


def free() -> QuerySet[Subscription]:
    now = timezone.now()
    # A time further ahead than any that we set dates from before the clock was put back.
    waiting = Q(next_try_at__range=(now, now + 2 * LONGEST_WAIT))
    return LEASE.free(Subscription.objects.filter(~waiting, paused=False))


def wait_after(failures: int) -> timedelta:
    return min(timedelta(seconds=2 ** min(failures - 1, 16)), LONGEST_WAIT)


def take(webhook_id: UUID) -> None:
    if claim := writer.write(lambda: LEASE.seize(free().filter(id=webhook_id), next_try_at=None)):
        turn = _Turn(Subscription.objects.filter(id=webhook_id, claim=claim))
        try:
            with suppress(_Overtaken):
                turn.run()
        finally:
            writer.write(lambda: turn.row.update(claim=None, claimed_until=None))


@dataclass
class _Turn:
    row: QuerySet[Subscription]
    """Empty once the claim is lost."""

    def run(self) -> None:
        try:
            while span := self._holding(cursors.next_span):
                self._send_span(span)
        except NotDelivered as cause:
            self._holding(partial(_fail, str(cause)))
        except _Overtaken:
            raise
        except Exception:
            logger.exception("A webhook failed, and is tried again")
            self._holding(partial(_fail, "Larrey could not make the message. Its log says why."))

    def _send_span(self, span: Span) -> None:
        for message in messages.of(span):
            webhook = self._holding(partial(_still_wanted, span))
            access_log.note(_as_reader(webhook), span.incident.id, "webhook")
            try:
                _post(webhook, message)
            except posting.Refused:
                self._holding(partial(_note_refusal, span, message))
                raise
            self._holding(partial(_succeed, span, message))
        self._holding(lambda _: cursors.pass_span(span))

    def _holding(self, job: Callable[[Subscription], T]) -> T:
        """Write, and renew the claim. No job waits for the network: the writer is everyone's."""

        def held() -> T:
            if not LEASE.renew(self.row):
                raise _Overtaken
            return job(self.row.get())

        return writer.write(held)


def _still_wanted(span: Span, webhook: Subscription) -> Subscription:
    unchanged = cursors.followed(webhook).filter(id=span.incident.id, epoch=span.incident.epoch)
    if webhook.paused or not unchanged.exists():
        raise _Overtaken
    return webhook


def _as_reader(webhook: Subscription) -> Caller:
    return Caller(webhook.id, webhook.id, webhook.name, Role.PARTNER, is_guest=False)


def _post(webhook: Subscription, message: Message) -> None:
    receiver = Webhook.of(webhook.url, actions.secret_of(webhook))
    receiver.deliver(message.id, message.body, message.media_type)


def _succeed(span: Span, message: Message, webhook: Subscription) -> None:
    if message.part:
        cursors.pass_part(span, message.part)
    webhook.failures, webhook.last_success_at = 0, timezone.now()
    webhook.save()


def _note_refusal(span: Span, message: Message, _: Subscription) -> None:
    cursors.refuse(span, message.part)


def _fail(cause: str, webhook: Subscription) -> None:
    webhook.failures += 1
    webhook.last_error, webhook.last_error_at = cause, timezone.now()
    webhook.next_try_at = webhook.last_error_at + wait_after(webhook.failures)
    webhook.save()
