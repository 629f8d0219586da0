from isan_client import File
from tests.alerts.parcels.keyed import SECRET
from tests.alerts.test_workflow import tick
from tests.clients import refusal, succeeded
from tests.fleets import Hospital, Vehicle, north
from tests.systems import ADDRESS


def posted(caller, station):
    client = caller()
    succeeded(client.post("/station", json={"code": station.code()}), 201)
    return client


def listed(client, **search):
    return [f["id"] for f in succeeded(client.get("/alert-files", params=search))["files"]]


def test_officers_and_the_missions_crew_and_hospital_get_the_copy(admin, caller, car):
    vehicle, hospital = Vehicle(admin), Hospital(admin)
    others = [Vehicle(admin, "Far", north(50_000)), Hospital(admin, "Far", north(50_000))]
    alert = car.alert()
    tick()
    copy = str(car.copy(alert).id)
    path = f"/alert-files/{copy}"
    crew, ward = posted(caller, vehicle), posted(caller, hospital)

    for client in (caller("meo"), crew, ward):
        assert listed(client) == listed(client, alert_id=alert.id) == [copy]
        assert client.get(path).content == SECRET
    for client in (*(posted(caller, other) for other in others), caller("crew")):
        assert listed(client) == listed(client, vehicle_id=vehicle.id) == []
        refusal(client.get(path), 404)
    assert listed(admin, hospital_id=hospital.id) == [copy]
    assert listed(admin, vehicle_id=others[0].id) == []
    log = succeeded(admin.get(f"/incidents/{alert.made['incident_id']}/access-log"))["lines"]
    assert sorted(line["role"] for line in log if line["action"] == "parcel") == [
        "crew",
        "hospital",
        "meo",
    ]

    alert.change(state="cancelled")
    assert listed(crew) == listed(ward) == []


def test_a_page_with_a_hostile_name_comes_as_a_harmless_attachment(admin, car):
    copy = car.copy(
        car.alert(), File('../a"\r\nSet-Cookie: x.html', b"<script>"), kind="floor_plan"
    )

    headers = admin.get(f"/alert-files/{copy.id}").headers

    name = f"floor_plan-{copy.id.hex[:8]}-a-Set-Cookie-x-html.bin"
    assert headers["Content-Disposition"] == f'attachment; filename="{name}"'
    assert headers["Content-Type"] == "application/octet-stream"
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Cache-Control"] == "no-store"


def test_no_copy_is_read_where_there_is_no_access_log(admin, car):
    alert = car.alert(ADDRESS)
    path = f"/alert-files/{car.copy(alert).id}"

    assert "no incident yet" in refusal(admin.get(path), 409)
    alert.change(**north(0))
    assert admin.get(path).content == SECRET


def test_the_database_without_the_secret_key_opens_nothing(admin, car, settings):
    copy = car.copy(car.alert())

    settings.SECRET_KEY = "another"

    assert "secret key" in refusal(admin.get(f"/alert-files/{copy.id}"), 409)
