import pytest

from tests.clients import event, refusal, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, whereabouts
from transport import dispatch
from transport.kinds import RECEIVED


@pytest.fixture
def near(admin, incident):
    incident.store(triaged("red"), triaged("red", "B2"))
    hospital = Hospital(admin, "Near")
    succeeded(hospital.admit("A1"), 201)
    return hospital


@pytest.fixture
def burns(admin):
    return Hospital(admin, "Burns centre")


def progress(station):
    return [patient["progress"] for patient in station.board()["patients"]]


def test_a_patient_stays_until_loaded_and_arrives_despite_a_breakdown(admin, incident, near, burns):
    first, patients = Vehicle(admin), [{"incident_id": incident.id, "tag": "A1"}]
    succeeded(admin.post(f"{near.path}/acknowledgements", json={"patients": patients}))
    transfer = Mission(incident, "A1", to=burns, from_hospital_id=near.id)
    dispatch.settle()
    assert [progress(one) for one in (near, first, burns)] == [["here"], ["planned"], ["planned"]]
    assert burns.info()["free"]["red"] == 1
    assert not first.board()["patients"][0]["acknowledged"]
    succeeded(admin.post(f"{burns.path}/acknowledgements", json={"patients": patients}))
    assert first.board()["patients"][0]["acknowledged"]

    first.do(transfer.step("loaded", "A1"), transfer.step("unloaded", "A1"))
    dispatch.settle()
    assert whereabouts(incident) == ("hospital", None, near.id)
    assert transfer.shows("victims") == (["A1"],)

    first.do(transfer.step("departed", "A1"), transfer.step("broken"))
    assert [progress(one) for one in (near, burns)] == [[], ["coming"]]
    assert burns.info()["free"]["red"] == 1
    relief = Vehicle(admin, "Relief")
    dispatch.settle()
    relief.do(transfer.step("departed", "A1"), transfer.step("handed_over", "A1"))
    assert whereabouts(incident) == ("hospital", None, burns.id)


@pytest.mark.parametrize("stage", ["hospital", "mortuary"])
def test_a_transfer_that_is_called_off_or_needless_moves_nobody(
    admin, incident, near, burns, stage
):
    vehicle = Vehicle(admin)
    transfer = Mission(incident, "A1", to=burns, from_hospital_id=near.id)

    if stage == "hospital":
        transfer.change(cancelled=True)
    else:
        incident.store(event("moved", stage=stage))
        dispatch.settle()

    assert (transfer.info()["state"], whereabouts(incident)[0]) == ("cancelled", stage)
    assert (progress(near), progress(burns)) == (["here"] * (stage == "hospital"), [])
    assert vehicle.info()["status"] == "available"


def test_a_patient_who_arrives_before_the_news_of_their_loading_is_expected(incident, near, burns):
    Mission(incident, "A1", to=burns, from_hospital_id=near.id)

    succeeded(burns.admit("A1"), 201)

    received = [e["data"] for e in incident.journal() if e["kind"] == RECEIVED.name]
    assert (received[-1]["hospital_id"], received[-1]["how"]) == (burns.id, "admitted")
    assert [progress(one) for one in (near, burns)] == [[], ["here"]]


def test_a_transfer_is_of_that_hospitals_patients_to_another(admin, incident, near, burns):
    def ask(tag, to):
        new = {"incident_id": incident.id, "victims": [tag], "hospital_id": to, **SCENE}
        return admin.post("/missions", json=new | {"from_hospital_id": near.id})

    assert "B2 is not in Near" in refusal(ask("B2", burns.id), 409)
    for to in (None, near.id):
        assert "other than Near" in refusal(ask("A1", to), 400)
