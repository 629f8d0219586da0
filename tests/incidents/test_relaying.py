"""What another server carries in, at the door of headquarters."""

from tests.clients import event, moment, succeeded, triaged
from tests.uplink.pairs import entry


def test_a_link_that_arrives_with_a_retiming_keeps_all_of_both_victims(caller, incident):
    scene = incident.through(caller("uplink"))
    succeeded(scene.client.put(f"/relay/{incident.id}", json={}))
    incident.store(late := triaged("green"), event("linked", "B2", tag="C3"), triaged("red", "C3"))
    retiming = {"event": late["id"], "tag": "A1", "was": late["at"], "at": moment(-60)}

    scene.store(entry("retimed", None, data=retiming), entry("linked", data={"tag": "B2"}))

    [victim] = incident.victims()
    assert (sorted(victim["tags"]), victim["category"]) == (["A1", "B2", "C3"], "red")
