from exchange.webhooks import turns
from tests.clients import succeeded


class Hook:
    """A webhook as its administrator sees it."""

    def __init__(self, admin, receiver, **options):
        new = {"name": "St Anne", "url": receiver.url} | options
        made = succeeded(admin.post("/webhooks", json=new), 201)
        receiver.trust(made["secret"])
        self.admin, self.receiver = admin, receiver
        self.id, self.path = made["id"], f"/webhooks/{made['id']}"

    @property
    def state(self):
        listed = succeeded(self.admin.get("/webhooks"))["webhooks"]
        return next(webhook for webhook in listed if webhook["id"] == self.id)

    def turn(self):
        """What the receiver gets in one turn, where no timer runs."""
        before = len(self.receiver.received)
        turns.take(self.id)
        return self.receiver.received[before:]

    def retry(self):
        succeeded(self.admin.post(f"{self.path}/retry"))
        return self.turn()

    def pause(self, paused=True):
        succeeded(self.admin.patch(self.path, json={"paused": paused}))


def told(requests):
    """The tag and category of each victim in JSON messages."""
    return [(v["id"], v["category"]) for r in requests for v in r.body["data"]["victims"]]
