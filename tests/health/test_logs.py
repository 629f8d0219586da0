import io
import logging
import traceback
import uuid
from contextlib import closing

import pytest
from pydantic import ValidationError

from tests import services
from tests.alerts.sip.agents import Agent
from tests.cars import Car, free_udp_port, send
from tests.clients import admin_of, event
from tests.fleets import SCENE, Vehicle
from tests.servers import Server, eventually, free_port, migrated_postgres
from tests.systems import isan_of
from triage.shapes import Description
from webapi import logs

# In parts, since a traceback shows the code, and the log prints what stands in it.
NAME, TAG = "".join(["Zebu", "lon"]), "".join(["QUAG", "GA7"])
# Each error's DETAIL quotes the row that could not be stored.
BREAK = "ALTER TABLE {} ADD CONSTRAINT broken CHECK (false) NOT VALID"


def test_real_failures_at_every_door_are_logged_without_what_was_sent(tmp_path):
    sip, coap = free_port(), free_udp_port()
    args = ["--sip-port", sip, "--coap-port", coap, "--allow-plain-coap"]
    env = {"DATABASE_URL": migrated_postgres()}
    with Server(tmp_path, args=args, env=env) as server, admin_of(server) as admin:
        incident, car, vehicle = admin.open_incident(NAME), Car(admin, name=NAME), Vehicle(admin)
        incident.store(event("described", TAG, name=NAME))
        tracker = vehicle.made["tracker_id"]
        with server.database() as database:
            for table in ("incidents_event", "incidents_access", "alerts_alert"):
                database.execute(BREAK.format(table))
            database.execute(BREAK.format("transport_vehicle"))

        failures = [
            incident.post(event("described", TAG, surname=NAME)),
            incident.patch_victim(TAG, surname=NAME),
            admin.get(f"{server.url}/track", params={"id": tracker, **SCENE}),
            car.post(isan_of(car.identifier)),
        ]
        assert incident.victim(TAG)["name"] == NAME
        with closing(Agent(sip, car)) as phone:
            assert phone.signed("INVITE", Isan=isan_of(car.identifier)).kind >= 500
        assert send(coap, car.msd())[0] == "5.00"
        with server.database() as database:
            database.execute("ALTER TABLE incidents_event RENAME TO gone")
        failures.append(admin.get(f"{incident.path}/events", params={"after": 0, "q": NAME}))
        with incident.socket(after=0):
            eventually(lambda: "The socket IncidentConsumer failed" in server.output)

    assert {failure.status_code for failure in failures} == {500}
    postgres_said = (services.shared_postgres().folder / "log").read_text()
    assert NAME in postgres_said, "The errors no longer quote anything, so this proves nothing."
    marks = (NAME, TAG, tracker, car.identifier, admin.token, str(SCENE["lat"]), "4953100000")
    assert [mark for mark in marks if mark in server.output] == []
    for useful in (
        "CheckViolation: SQLSTATE 23514 broken",
        "Answered with 500 (route /api/v1/incidents/<uuid:incident_id>/victims/<str:tag>)",
        ", in change_victim",
        f"read (victim) in the incident {incident.id}",
    ):
        assert useful in server.output


@pytest.fixture
def log():
    logger, handler = logging.Logger("library"), logging.StreamHandler(io.StringIO())
    handler.setFormatter(logs.Formatter())
    logger.addHandler(handler)
    logger.text = handler.stream.getvalue
    return logger


def test_only_what_is_known_to_be_harmless_is_filled_in(log):
    id = uuid.uuid4()

    log.error("%s %r %s, %d%% of %s: %s %s", NAME, [NAME], 52.27, 3, id, logs.Public(1), "fixed")
    log.error("%(name)s", {"name": NAME})
    log.error(f"GET /victims/{TAG}")

    filled, named, glued = log.text().splitlines()
    assert filled == f"[withheld] [withheld] [withheld], 3% of {id}: 1 fixed"
    assert named == "[withheld]"
    assert glued.startswith("[withheld], said by test_only_what")


def test_an_error_shows_its_types_codes_and_frames_and_no_values(log):
    def fail():
        try:
            Description.model_validate({"age": NAME, NAME: 1})
        except ValidationError as error:
            error.add_note(NAME)
            raise ExceptionGroup(NAME, [KeyError(TAG), FileNotFoundError(2, NAME, TAG)]) from error

    try:
        fail()
    except ExceptionGroup:
        log.error(traceback.format_exc())  # As daphne does.

    assert NAME not in log.text()
    assert TAG not in log.text()
    for useful in ("Description: extra_forbidden", "in fail", "KeyError", "No such file"):
        assert useful in log.text()
