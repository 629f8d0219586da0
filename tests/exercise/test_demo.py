import re
from pathlib import Path
from random import Random

import pytest
from django.core.management import CommandError

from exercise import script, setting, town
from larrey.management.commands.demo import Command
from maps.importing import osm
from tests.clients import Client, Incident, refusal, succeeded
from tests.servers import Server, eventually


def test_the_demo_plays_by_itself_in_a_scratch_folder_that_it_removes(tmp_path):
    with Server(tmp_path / "real", command="demo") as server:
        visitor = Client(server.url)
        entry = eventually(lambda: succeeded(visitor.get("/site"))["demo"])
        credentials = {"username": entry["username"], "password": entry["password"]}
        succeeded(visitor.post("/session", json=credentials), 201)
        incident = Incident(visitor, entry["incident_id"])

        def drive_to_three_hospitals():
            fleet = succeeded(visitor.get(f"{incident.path}/transport"))
            hospitals = {mission["hospital_id"] for mission in fleet["missions"][:3]}
            return len(hospitals) == 3 and any(vehicle["speed"] for vehicle in fleet["vehicles"])

        # On a busy machine the total below is reached before the first tick has ended.
        eventually(drive_to_three_hospitals, "three ambulances under way")
        eventually(lambda: incident.summary()["total"] >= script.FOUND_BEFORE + 2)

        assert incident.summary()["exercise"]
        assert any(victim["conflict"] for victim in incident.victims())
        assert any(victim["images"] for victim in incident.victims())
        eventually(lambda: any(tag["vitals"] for tag in succeeded(visitor.get("/tags"))["tags"]))
        assert "no_gateway" not in {event["data"].get("condition") for event in incident.journal()}
        assert "no such" in refusal(visitor.post("/demo/tags/A1", json={"do": "hold"}), 404)
        assert "do:" in refusal(visitor.post("/demo/tags/XXTAG000001", json={"do": "eat"}), 400)
        assert succeeded(visitor.get("/map"))["map"]["routing"]
        fleet = succeeded(visitor.get(f"{incident.path}/transport"))
        assert {route["source"] for route in fleet["routes"]} == {"road"}
        opening = succeeded(visitor.get("/alerts"))["alerts"]
        assert [alert["incident_id"] for alert in opening] == [incident.id] * 3
        assert all(alert["progress"]["vehicle"] and alert["exercise"] for alert in opening)
        assert len({alert["hospital"] for alert in opening}) == 3
        succeeded(visitor.post("/demo/cars"))
        fourth = succeeded(visitor.get("/alerts"))["alerts"][0]
        assert (fourth["state"], fourth["vehicle"]["passengers"]) == ("unconfirmed", 4)
        succeeded(visitor.patch(f"/alerts/{fourth['id']}", json={"state": "open"}))
        [only] = succeeded(visitor.get("/incidents"))["incidents"]
        assert (only["name"], len(only["isans"])) == (script.NAME, 4)
        # Last, since one team is offline for a while if the start was slow.
        authors = {*script.TEAMS, "Commander"}
        eventually(lambda: {event["author"] for event in incident.journal()} >= authors)
        scratch = Path(re.search(r"Data folder +(.+)", server.output)[1])
        assert scratch.is_dir()

    assert "ERROR" not in server.output
    assert not scratch.exists()
    assert not (tmp_path / "real").exists()


def test_outside_the_demo_there_are_no_virtual_tags_or_ambulances(admin):
    assert "larrey demo" in refusal(admin.get("/demo/tags"), 404)
    assert "larrey demo" in refusal(admin.post("/demo/tags/A1", json={"do": "hold"}), 404)
    assert "larrey demo" in refusal(admin.post("/demo/scenarios", json={"play": "breakdown"}), 404)
    assert "larrey demo" in refusal(admin.post("/demo/cars"), 404)
    assert "larrey demo" in refusal(admin.post("/demo/cues", json={"cue": "alert"}), 404)
    assert "larrey demo" in refusal(admin.post("/demo/station", json={"role": "crew"}), 404)


def test_without_the_maps_extra_the_demo_says_that_it_plays_on_a_grid(monkeypatch, capsys):
    monkeypatch.setattr(osm, "missing_packages", lambda: ["valhalla"])

    assert Command().lay_out(None) == setting.TOWN
    assert "plain grid" in capsys.readouterr().out


def test_a_file_that_is_no_map_is_refused_with_the_cause(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot play on .*No such file"):
        Command().lay_out(tmp_path / "missing.osm.pbf")


def test_the_whole_script_is_accepted_and_makes_sixty_casualties(incident):
    steps = [step for step in script.write(Random(1), town.CROSSING) if step.kind != "photographed"]

    incident.store(
        *(
            {"id": s.id, "kind": s.kind, "victim": s.victim, "data": s.data}
            | {"at": f"2026-05-01T{12 + int(s.second // 3600)}:{int(s.second % 3600 // 60):02}:00Z"}
            for s in steps
        )
    )

    summary = incident.summary()
    assert (summary["total"], summary["counts"]["white"]) == (60, 0)
    assert sum(victim["conflict"] for victim in incident.victims()) == 2
