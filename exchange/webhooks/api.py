from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow
from accounts.roles import ADMINS
from exchange.models import Subscription
from exchange.webhooks import actions, cursors, shapes
from webapi.bodies import parse
from webapi.destinations import Destination
from webapi.shapes import Done


def _present(webhook: Subscription) -> shapes.WebhookInfo:
    return shapes.WebhookInfo.of(
        webhook,
        url=Destination.of(webhook.url).shown,
        incident_name=webhook.incident and webhook.incident.name,
        behind=cursors.behind(webhook),
        refused=cursors.refused(webhook).count(),
        last_error=webhook.last_error or None,
    )


def _with_secret(webhook: Subscription) -> Response:
    secret = actions.secret_of(webhook)
    return Response(shapes.WebhookWithSecret.of(_present(webhook), secret=secret), 201)


class WebhooksView(APIView):
    @allow(ADMINS)
    @extend_schema(summary="All webhooks, with their state", responses=shapes.Webhooks)
    def get(self, request: Request) -> Response:
        listed = Subscription.objects.select_related("incident").order_by("added_at")
        return Response(shapes.Webhooks(webhooks=[_present(webhook) for webhook in listed]))

    @allow(ADMINS)
    @extend_schema(
        summary="Add a webhook",
        request=shapes.NewWebhook,
        responses={201: shapes.WebhookWithSecret},
    )
    def post(self, request: Request) -> Response:
        return _with_secret(actions.add(parse(shapes.NewWebhook, request.data)))


class WebhookView(APIView):
    @allow(ADMINS)
    @extend_schema(
        summary="Pause or resume a webhook",
        request=shapes.WebhookChange,
        responses=shapes.WebhookInfo,
    )
    def patch(self, request: Request, webhook_id: UUID) -> Response:
        change = parse(shapes.WebhookChange, request.data)
        return Response(_present(actions.pause(webhook_id, change.paused)))

    @allow(ADMINS)
    @extend_schema(summary="Remove a webhook", responses=Done)
    def delete(self, request: Request, webhook_id: UUID) -> Response:
        actions.remove(webhook_id)
        return Response(Done())


class RetryView(APIView):
    @allow(ADMINS)
    @extend_schema(summary="Try a failing webhook now", request=None, responses=shapes.WebhookInfo)
    def post(self, request: Request, webhook_id: UUID) -> Response:
        return Response(_present(actions.retry(webhook_id)))


class SkipView(APIView):
    @allow(ADMINS)
    @extend_schema(
        summary="Give up the messages that a receiver refuses",
        request=None,
        responses=shapes.WebhookInfo,
    )
    def post(self, request: Request, webhook_id: UUID) -> Response:
        return Response(_present(actions.skip(webhook_id)))


class SecretView(APIView):
    @allow(ADMINS)
    @extend_schema(
        summary="Give a webhook a new secret, ending the old",
        request=None,
        responses={201: shapes.WebhookWithSecret},
    )
    def post(self, request: Request, webhook_id: UUID) -> Response:
        return _with_secret(actions.renew_secret(webhook_id))
