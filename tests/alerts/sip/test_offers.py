import select
import socket
from contextlib import closing

import pytest

from tests.alerts.sip.agents import Agent
from tests.alerts.sip.conftest import sip_server
from tests.clients import admin_of, succeeded
from tests.fleets import SCENE, north
from tests.servers import eventually
from tests.systems import System


def is_listening(system):
    return succeeded(system.admin.get(system.path))["listening"]


def expire_offers(platform):
    with platform.database() as database:
        database.execute("UPDATE alerts_offer SET deadline = '2020-01-01' WHERE state = 'offered'")


def offers_become(alert, *offers):
    eventually(lambda: alert.offers() == list(offers), offers)


@pytest.fixture
def desk(system, agent):
    """Makes a responding system that is registered by SIP, and gives its client."""

    def make(name="Desk", transport="UDP", kind="responding", at=SCENE, **register):
        made = agent(system(kind, name, **at), transport)
        assert made.register(**register).kind == 200
        return made

    return make


@pytest.mark.parametrize("transport", ["UDP", "TLS"])
def test_an_offer_is_an_invite_that_200_accepts_and_bye_calls_off(system, desk, transport):
    phone = desk(transport=transport)
    alert = system().alert(type="brand süd")

    invite = phone.expect("INVITE")
    assert (invite["Isan"], invite["Isan-Type"]) == (alert.made["isan"], "brand süd")
    assert (invite["Isan-Alert"], invite["Isan-Position"]) == (alert.id, "52.270000,10.520000")
    for _ in range(2):
        phone.answer(invite, 200, Contact="<sip:seat-2@127.0.0.1>")
        assert phone.expect("ACK").start == "ACK sip:seat-2@127.0.0.1 SIP/2.0"
    offers_become(alert, ("Desk", "accepted"))

    alert.change(state="cancelled")
    bye = phone.expect("BYE")
    phone.answer(bye, 200)
    assert (bye["Call-ID"], bye["To"][-9:]) == (invite["Call-ID"], ";tag=desk")
    assert bye["Reason"] == 'SIP;cause=487;text="withdrawn"'


def test_a_failure_declines_and_the_next_keeps_the_alert_after_hanging_up(system, desk):
    busy, free = desk("Busy"), desk("Free", "TCP", at=north(900))
    alert = system().alert()

    invite = busy.expect("INVITE")
    busy.answer(invite, 486)
    assert busy.expect("ACK")["Via"] == invite["Via"]
    free.answer(invite := free.expect("INVITE"), 200)
    free.expect("ACK")
    assert free.ask("BYE", Call_ID=invite["Call-ID"]).kind == 200

    offers_become(alert, ("Busy", "declined"), ("Free", "accepted"))


def test_a_responder_that_does_not_answer_is_passed_over_and_cannot_accept_late(
    platform, system, desk
):
    silent, other = desk("Silent"), desk("Other", at=north(900))
    alert = system().alert()

    invite = silent.expect("INVITE")
    assert silent.expect("INVITE").data == invite.data
    expire_offers(platform)
    cancel = silent.expect("CANCEL")
    assert (cancel["Via"], cancel["Reason"]) == (invite["Via"], 'SIP;cause=487;text="expired"')
    silent.answer(invite, 200)
    silent.expect("ACK")
    silent.expect("BYE")
    other.answer(other.expect("INVITE"), 200)

    offers_become(alert, ("Silent", "expired"), ("Other", "accepted"))


def test_an_offer_that_is_accepted_by_http_stops_ringing_and_stays_accepted(system, desk):
    clinic = desk("Clinic", kind="curing")
    alert = system().alert()
    clinic.answer(invite := clinic.expect("INVITE"), 180)

    succeeded(clinic.system.answer(True))
    clinic.answer(cancel := clinic.expect("CANCEL"), 200)
    clinic.answer(invite, 487)
    clinic.expect("ACK")
    assert clinic.register().kind == 200

    assert cancel["Reason"] == 'SIP;cause=200;text="accepted"'
    assert alert.offers() == [("Clinic", "accepted")]


def test_an_offer_goes_where_the_register_came_from_and_not_where_it_points(system, desk):
    with socket.socket(type=socket.SOCK_DGRAM) as named:
        named.bind(("127.0.0.1", 0))
        contact = f"<sip:other@127.0.0.1:{named.getsockname()[1]}>"
        phone = desk(Contact=contact)
        system().alert()

        phone.answer(phone.expect("INVITE"), 200, Contact=contact)
        phone.expect("ACK")

        assert select.select([named], [], [], 0)[0] == []


def test_a_ringing_offer_moves_to_the_connection_by_which_its_system_registers_anew(
    system, desk, agent
):
    first = desk()
    alert = system().alert()
    first.expect("INVITE")

    second = agent(first.system, "TCP")
    second.register()
    assert first.register(0).kind == 200
    second.answer(second.expect("INVITE"), 200)

    assert "moved" in first.expect("CANCEL")["Reason"]
    offers_become(alert, ("Desk", "accepted"))


def test_no_alert_waits_for_a_system_that_has_left(system, desk):
    leaving, cut_off = desk("Leaving"), desk("Cut off", "TCP", at=north(900))
    alert = system().alert()

    leaving.expect("INVITE")
    assert leaving.register(0, Contact="*").kind == 200
    cut_off.expect("INVITE")
    cut_off.close()

    offers_become(alert, ("Leaving", "expired"), ("Cut off", "expired"))
    assert not is_listening(leaving.system)
    assert not is_listening(cut_off.system)


def test_a_binding_runs_out_and_never_outlasts_the_keep_alive(system, agent):
    phone = agent(system("responding", keep_alive_s=600, allowed_misses=1))

    assert phone.register(3600)["Expires"] == "1200"
    assert is_listening(phone.system)
    assert phone.signed("REGISTER")["Contact"].startswith(f"{phone.contact};expires=")
    assert phone.register(Contact=f"{phone.contact};expires=1").kind == 200
    eventually(lambda: not is_listening(phone.system), "the binding to run out")


def test_a_binding_outlasts_the_start_of_another_process_but_not_new_secrets(platform, desk):
    kept, renewed = desk("Kept"), desk("Renewed")

    succeeded(platform.admin.post(f"{renewed.system.path}/secrets"), 201)
    with platform.database() as database:
        database.execute("UPDATE alerts_system SET bound_until = NULL")

    eventually(lambda: is_listening(kept.system), "the binding to be marked again")
    assert renewed.register().kind == 403
    assert not is_listening(renewed.system)


def test_a_restart_leaves_no_binding_to_wait_for(tmp_path):
    with sip_server(tmp_path, tls=True) as server, admin_of(server) as admin:
        responder = System(admin, "responding", "Desk")
        with closing(Agent(server.sip_ports["TLS"], responder, "TLS", server.ssl_context)) as phone:
            phone.register()
            alert = System(admin).alert()
            phone.expect("INVITE")
            server.kill()
        server.start()

        assert not is_listening(responder)
        offers_become(alert, ("Desk", "expired"))
        with closing(Agent(server.sip_ports["TLS"], responder, "TLS", server.ssl_context)) as phone:
            phone.register()
            assert server.stop() == 0
    assert "Traceback" not in server.output
    assert "Task" not in server.output
