import base64
import uuid
from uuid import UUID

from django.utils.crypto import salted_hmac

from exchange.models import Subscription
from exchange.webhooks import cursors
from exchange.webhooks.shapes import NewWebhook
from incidents import timers, writer
from incidents.models import Incident
from webapi.errors import Conflict, Invalid
from webapi.lookup import one

# Each may hold a thread and a database connection.
MOST_WEBHOOKS = 20


def secret_of(webhook: Subscription) -> str:
    """Derived, so that the database alone does not give it away."""
    key = salted_hmac("webhook", webhook.nonce.bytes, algorithm="sha256").digest()
    return f"whsec_{base64.b64encode(key).decode()}"


def add(new: NewWebhook) -> Subscription:
    def job() -> Subscription:
        if Subscription.objects.count() >= MOST_WEBHOOKS:
            raise Conflict(f"A server has at most {MOST_WEBHOOKS} webhooks. Remove one first.")
        incident = new.incident_id and one(Incident.objects.all(), id=new.incident_id)
        if incident and incident.exercise != new.exercise:
            kind = "an exercise" if incident.exercise else "real"
            raise Invalid(f"exercise: {incident.name} is {kind}, and its webhook must be so too")
        return Subscription.objects.create(**new.model_dump())

    return writer.write(job)


def pause(webhook_id: UUID, paused: bool) -> Subscription:
    return _change(webhook_id, paused=paused)


def retry(webhook_id: UUID) -> Subscription:
    return _change(webhook_id)


def skip(webhook_id: UUID) -> Subscription:
    def job() -> None:
        webhook = one(Subscription.objects.all(), id=webhook_id)
        if not cursors.refused(webhook).exists():
            raise Conflict(f"{webhook} has refused no message that is still waiting.")
        cursors.skip_refused(webhook)
        # A turn that is under way would put its cursor back, so it loses its claim.
        Subscription.objects.filter(id=webhook_id).update(
            claim=None, claimed_until=None, failures=0
        )

    writer.write(job)
    return _change(webhook_id)


def renew_secret(webhook_id: UUID) -> Subscription:
    return _change(webhook_id, nonce=uuid.uuid4())


def remove(webhook_id: UUID) -> None:
    writer.write(lambda: one(Subscription.objects.all(), id=webhook_id).delete())


def _change(webhook_id: UUID, **values: object) -> Subscription:
    """Any change ends the wait after a failure, since it may be the cure."""

    def job() -> Subscription:
        Subscription.objects.filter(id=webhook_id).update(next_try_at=None, **values)
        return one(Subscription.objects.all(), id=webhook_id)

    webhook = writer.write(job)
    timers.nudge()
    return webhook
