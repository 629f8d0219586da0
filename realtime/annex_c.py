"""The WebSocket of the CWA's Annex C: one small message for each update of a victim."""

from collections.abc import Iterator
from datetime import datetime

from pydantic_core import to_json

from realtime.consumers import IncidentConsumer
from realtime.feed import Message
from triage.victims import State


class UpdatesConsumer(IncidentConsumer):
    """An update is what one write did to one victim. The annex knows no heartbeat."""

    logged_as = "list"

    def __init__(self) -> None:
        super().__init__()
        # Outlasts a message of the feed, since a large write fills several.
        self._write: datetime | None = None
        self._told: set[str] = set()

    async def tell(self, message: Message) -> None:
        incident_id = self.scope["url_route"]["kwargs"]["incident_id"]
        for write, victim in _updates(message):
            if write != self._write:
                self._write, self._told = write, set()
            if victim["id"] not in self._told:
                self._told.add(victim["id"])
                status = None if victim["withdrawn"] else victim["category"]
                update = {"incident_id": incident_id, "victim_id": victim["id"], "status": status}
                await self.deliver(to_json(update).decode())


def _updates(message: Message) -> Iterator[tuple[datetime, State]]:
    """The victims that each event changed. The events of one write share their time of receipt."""
    by_tag = {tag: victim for victim in message.victims for tag in victim["tags"]}
    named = {event.victim for event in message.events}
    relatives = [victim for victim in message.victims if named.isdisjoint(victim["tags"])]
    for event in message.events:
        if event.victim in by_tag:
            yield event.received_at, by_tag[event.victim]
        if event.kind == "retracted":
            # Taking back a link also changes the victim that it parts from this one.
            yield from ((event.received_at, relative) for relative in relatives)
            relatives = []
