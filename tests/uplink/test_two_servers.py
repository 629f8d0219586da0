"""Real servers, with a link between them that is cut."""

import random
import uuid

from tests.browser.network import Network, answer
from tests.clients import Incident, admin_of, event, moment, succeeded, triaged
from tests.servers import Server, eventually
from tests.triage.test_photos import photo
from tests.uplink.pairs import link_of, travelled


def is_level(here, there):
    return link_of(here)["headquarters"]["state"] == "level" and travelled(here) == travelled(there)


def work(incident, rng, count):
    for _ in range(count):
        tag = f"T{rng.randrange(12)}"
        about = [entry for entry in incident.journal() if entry["victim"] == tag]
        seen = [entry for entry in about if entry["kind"] == "triaged"]
        choices = [
            triaged(rng.choice(["red", "yellow", "green", "black"]), tag, over=seen),
            event("described", tag, name=f"Name {rng.random()}"),
            event("measured", tag, resp_rate=rng.randrange(40)),
            event("linked", tag, tag=f"SPARE{rng.randrange(4)}"),
            *(event("retracted", tag, event=entry["id"]) for entry in seen[:1]),
        ]
        incident.store(rng.choice(choices))


def test_a_scene_and_headquarters_work_on_apart_and_end_equal(tmp_path_factory, server_admin):
    rng, here_admin = random.Random(8), server_admin
    with (
        Server(tmp_path_factory.mktemp("headquarters")) as headquarters,
        admin_of(headquarters) as admin,
        Network(headquarters) as network,
    ):
        there = admin.open_incident("Rail crash")
        there.store(triaged("yellow", "T0"))
        token = admin.add_account("uplink", "Scene North")["token"]
        body = {"url": network.url, "token": token, "incident_id": there.id}
        succeeded(here_admin.post("/uplinks", json=body), 201)
        here = Incident(here_admin, there.id)
        eventually(lambda: is_level(here, there))

        # A portal answers in headquarters' place.
        network.on("", lambda _: answer(200, "<html>Accept our terms</html>"))
        eventually(lambda: link_of(here)["headquarters"]["state"] == "cut")
        work(here, rng, 15)
        work(there, rng, 15)
        photos = [succeeded(side.upload(photo(), "T1"), 201)["id"] for side in (here, there)]
        # One tablet delivers to both, and each corrects its wrong clock a little differently.
        for side, other in ((here, there), (there, here)):
            twice = event("described", "T2", moment(3600), surname=uuid.uuid4().hex)
            side.store(twice, sent_at=moment(3600))
            other.store(twice, sent_at=moment(3620))
        waiting = link_of(here)["headquarters"]
        assert (waiting["events_out"], waiting["photos_out"]) == (18, 1)
        assert "portal" in waiting["trouble"]

        # The first batch is stored, and its answer is lost.
        def lose_answer(request):
            request.deliver()
            network.heal()

        network.rules = {"^POST": lose_answer}
        eventually(
            lambda: here.victims() == there.victims() and len(here.victim("T1")["images"]) == 2
        )
        for id in photos:
            path = f"/images/{id}"
            eventually(lambda path=path: all(c.get(path).is_success for c in (admin, here_admin)))
            assert admin.get(path).content == here_admin.get(path).content

        # Headquarters is restored to before any of this.
        everything = here.victims()
        with headquarters.database() as database:
            for table in ("triage_photo", "triage_victimrow", "incidents_event", "uplink_scene"):
                database.execute(f"DELETE FROM {table}", {})
            database.execute(
                "UPDATE incidents_incident SET seq = 0, epoch = :epoch", {"epoch": uuid.uuid4().hex}
            )
        eventually(lambda: there.victims() == everything)
        eventually(lambda: all(admin.get(f"/images/{id}").is_success for id in photos))
        eventually(lambda: [scene["state"] for scene in link_of(there)["scenes"]] == ["level"])
        assert is_level(here, there)
        assert link_of(here)["headquarters"]["refusals"] == []

        succeeded(here_admin.delete(f"{here.path}/uplink"))
    assert "Traceback" not in headquarters.output
