"""The automatic call-back: asking a dialler to ring the car, and taking its report.

Nothing waits for the dialler. The alert's own timer confirms it, whatever happens here.
"""

import logging
import threading
from datetime import timedelta
from functools import partial
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from alerts import actions
from alerts.cars.msd import Msd
from alerts.cars.shapes import CallRequest, CallWanted, Outcome
from alerts.models import Alert, Call
from incidents import journal, timers, writer
from webapi import posting, webhooks
from webapi.errors import Conflict, NotSignedIn
from webapi.logs import Public
from webapi.lookup import one

DIALLER = journal.Author("Dialler")
REPORTS_WITHIN = timedelta(minutes=15)
TIMEOUT_S = 5
LONGEST_PAUSE_S = 8
MOST_AT_ONCE = 16

logger = logging.getLogger(__name__)


def ask_for(alert: Alert, msd: Msd) -> None:
    """Within the write that stores the alert."""
    is_real = alert.state == "unconfirmed" and not alert.exercise
    if settings.DIALLER and is_real and msd.callback_number:
        Call.objects.get_or_create(alert=alert)


@timers.every_second
def dial() -> None:
    if settings.DIALLER is None:
        return
    for call_id in list(_due().order_by("due_at").values_list("id", flat=True)):
        if sum(thread.name == "dialler" for thread in threading.enumerate()) >= MOST_AT_ONCE:
            return
        if claimed := writer.write(partial(_claim, call_id)):
            attempt = partial(_attempt, settings.DIALLER, *claimed)
            threading.Thread(target=attempt, name="dialler", daemon=True).start()


def report(alert_id: UUID, token: str, outcome: Outcome) -> None:
    call = one(Call.objects.all(), alert=alert_id)
    if not constant_time_compare(token, _token(call)):
        raise NotSignedIn("Send this call's `report_token` as `Authorization: Bearer TOKEN`.")
    if timezone.now() > call.asked_at + REPORTS_WITHIN:
        raise NotSignedIn("This call's `report_token` has expired.")

    def job() -> None:
        alert = Alert.objects.select_for_update().get(id=alert_id)
        call.refresh_from_db()
        if call.outcome == outcome:
            return
        # A dialler may try again after no answer, and get through.
        if call.outcome not in ("", "no_answer"):
            raise Conflict(f"outcome: this call has been reported as {call.outcome}.")
        call.outcome, call.due_at = outcome, None
        call.save()
        _act_on(outcome, alert)

    writer.write(job)
    timers.nudge()


def _act_on(outcome: Outcome, alert: Alert) -> None:
    # With an operator on the line, the dialler finds it busy.
    has_operator = alert.state == "unconfirmed" and alert.held_by
    is_cancelled_by_car = alert.state == "cancelled" and (alert.vehicle or {}).get("cancel")
    if outcome == "no_answer":
        if alert.state == "unconfirmed" and not has_operator:
            actions.confirm(alert, DIALLER, by_person=False)
    elif outcome == "confirmed" and (alert.state in ("unconfirmed", "open") or is_cancelled_by_car):
        actions.confirm(alert, DIALLER, by_person=True)
    elif outcome == "false_alarm" and not (has_operator or alert.confirmed_by):
        actions.cancel(alert, DIALLER)
    else:  # It contradicts an officer, who is rung again and decides.
        Alert.objects.filter(id=alert.id).update(acknowledged_by="")


def _due() -> QuerySet[Call]:
    return Call.objects.filter(
        due_at__lte=timezone.now(), alert__state="unconfirmed", alert__held_by=""
    )


def _pause(call: Call) -> timedelta:
    return timedelta(seconds=min(2 ** (call.attempts - 1), LONGEST_PAUSE_S))


def _claim(call_id: UUID) -> tuple[Call, CallRequest] | None:
    """If the server dies during the attempt, the call falls due again by itself."""
    if (call := _due().select_for_update(of=["self"]).filter(id=call_id).first()) is None:
        return None
    call.attempts += 1
    call.due_at = timezone.now() + timedelta(seconds=2 * TIMEOUT_S) + _pause(call)
    call.save()
    alert, msd = call.alert, Msd.model_validate(call.alert.vehicle)
    wanted = CallWanted.of(
        alert,
        alert_id=alert.id,
        isan=alert.text,
        number=msd.callback_number,
        report_path=f"/api/v1/alerts/{alert.id}/call-back",
        report_token=_token(call),
    )
    return call, CallRequest(timestamp=call.asked_at, data=wanted)


def _attempt(dialler: webhooks.Webhook, call: Call, request: CallRequest) -> None:
    due_at = None
    try:
        dialler.deliver(
            f"msg_{call.id.hex}", request.model_dump_json().encode(), within_s=TIMEOUT_S
        )
    except posting.NotDelivered as error:
        due_at = timezone.now() + _pause(call)
        if call.attempts == 1:
            logger.warning(
                "The dialler did not take a call-back. %s It is asked again.", Public(error)
            )
    waiting = Call.objects.filter(id=call.id, due_at__isnull=False)
    writer.submit(lambda: waiting.update(due_at=due_at))


def _token(call: Call) -> str:
    return salted_hmac("call-back", call.id.hex, algorithm="sha256").hexdigest()
