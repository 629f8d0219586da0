from typing import Any

from asgiref.sync import async_to_sync
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from channels.layers import get_channel_layer
from django.db.models import QuerySet
from rest_framework import routers, serializers, viewsets
from rest_framework.authtoken.models import Token

from bench.baseline.models import Victim

layer: Any = get_channel_layer()


class VictimSerializer(serializers.ModelSerializer[Victim]):
    class Meta:
        model = Victim
        exclude = ["incident"]


class VictimViewSet(viewsets.ModelViewSet[Victim]):
    serializer_class = VictimSerializer

    def get_queryset(self) -> QuerySet[Victim]:
        return Victim._default_manager.filter(incident=self.kwargs["incident"])

    def perform_create(self, serializer: serializers.BaseSerializer[Victim]) -> None:
        serializer.save(incident=self.kwargs["incident"])
        message = {"type": "victim.saved", "victim": serializer.data}
        async_to_sync(layer.group_send)(self.kwargs["incident"], message)


class Screen(AsyncJsonWebsocketConsumer):
    async def connect(self) -> None:
        key = dict(self.scope["headers"])[b"authorization"].split()[-1].decode()
        await Token._default_manager.aget(key=key)
        self.groups = [self.scope["url_route"]["kwargs"]["incident"]]
        await layer.group_add(self.groups[0], self.channel_name)
        await self.accept()

    async def victim_saved(self, message: dict[str, Any]) -> None:
        await self.send_json(message["victim"])


router = routers.SimpleRouter(trailing_slash=False)
router.register(r"incidents/(?P<incident>\d+)/victims", VictimViewSet, "victim")
urlpatterns = router.urls
