"""The listeners in this process, where their limits can be lowered and their work held up."""

import socket
import ssl
import threading
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from functools import partial

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError

from alerts import receiving
from alerts.sip import digest, door, limits, streams
from alerts.sip.flows import Peer
from alerts.sip.ports import Ports
from larrey.network import listeners
from larrey.network.tls import OwnAuthority
from tests.alerts.sip.agents import Agent, authorization, written
from tests.servers import PATIENCE_SECONDS, free_port
from tests.systems import System, isan_of


@pytest.fixture
def agent(transactional_db, monkeypatch):
    monkeypatch.setattr(door, "MOST_WAITING", 20)
    port = free_port()
    with ExitStack() as stack:
        plain = listeners.Listener("SIP", partial(Ports().plain, port))
        stack.enter_context(listeners.running([plain], "127.0.0.1"))
        yield lambda *how: stack.enter_context(closing(Agent(port, *how)))


def test_a_flood_that_is_stuck_in_the_database_delays_no_other_system(agent, admin, monkeypatch):
    flooder, car = System(admin, name="Flooder"), System(admin)
    unstuck, receive = threading.Event(), receiving.receive

    def slowly(system, new):
        assert system.name != "Flooder" or unstuck.wait(PATIENCE_SECONDS)
        return receive(system, new)

    monkeypatch.setattr(receiving, "receive", slowly)
    flood, number = agent(flooder, "TCP"), isan_of(flooder.identifier)
    try:
        for call in range(21):
            proof = authorization(flooder, flood.ask("INVITE", Isan=number), "INVITE")
            headers = flood.headers("INVITE", Isan=number, Authorization=proof, Call_ID=call)
            flood.send(written("INVITE sip:alerts SIP/2.0", headers))
        assert flood.expect(503)["Retry-After"] == "2"
        waiting = flood.expect(100)["Call-ID"]

        assert agent(car).signed("INVITE", Isan=isan_of(car.identifier)).kind == 200
        assert flood.ask("CANCEL", Call_ID=waiting).kind == 200
    finally:
        unstuck.set()
    stored = set()
    while len(stored) < 20:
        stored.add(flood.expect(200)["Call-ID"])
    assert waiting in stored


def test_a_port_that_sends_too_much_costs_others_nothing(monkeypatch):
    monkeypatch.setattr(limits, "monotonic", lambda: 1.0)
    rates = limits.Rates()

    def allowed(host, port, tries=1000):
        return sum(rates.allow(Peer.at((host, port))) for _ in range(tries))

    assert allowed("127.0.0.1", 1) == pytest.approx(200, abs=1)
    assert allowed("::ffff:127.0.0.1", 1) == 0
    assert allowed("127.0.0.1", 2, tries=10) == 10
    assert sum(allowed(f"fd00::{n}", n) for n in range(9)) == pytest.approx(800, abs=1)
    assert allowed("fd01::1", 1, tries=10) == 10


def test_a_database_that_fails_acknowledges_nothing(agent, admin, monkeypatch):
    def failing(system, new):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr(receiving, "receive", failing)
    car = System(admin)

    answer = agent(car).signed("INVITE", Isan=isan_of(car.identifier))

    assert (answer.kind, answer["Retry-After"]) == (503, "5")


def test_a_nonce_grows_stale(agent, admin, monkeypatch):
    phone = agent(System(admin))
    proof = authorization(phone.system, phone.ask("REGISTER"), "REGISTER")

    monkeypatch.setattr(digest, "NONCE_S", 0)

    assert "stale=true" in phone.ask("REGISTER", Authorization=proof)["WWW-Authenticate"]


@pytest.mark.parametrize("limit", ["MOST_CONNECTIONS", "MOST_PER_ADDRESS"])
def test_strangers_give_way_to_new_connections_and_registered_systems_do_not(
    agent, admin, monkeypatch, limit
):
    monkeypatch.setattr(streams, limit, 2)
    monkeypatch.setattr(streams, "IDLE_S", 2 * PATIENCE_SECONDS)
    known = agent(System(admin), "TCP")
    known.register()
    stranger, newcomer = agent(None, "TCP"), agent(known.system, "TCP")

    assert stranger.is_closed()
    assert newcomer.register().kind == 200
    assert agent(None, "TCP").is_closed()
    assert known.ask("OPTIONS").kind == 200


def test_a_connection_that_never_finishes_a_message_is_closed(agent, monkeypatch):
    monkeypatch.setattr(streams, "IDLE_S", 0.2)
    slow = agent(None, "TCP")

    slow.send(b"INVITE sip:alerts SIP/2.0\r\n")

    assert slow.is_closed()


def test_tls_presents_the_certificate_as_it_is_renewed(tmp_path):
    credentials, port = OwnAuthority(tmp_path), free_port()
    trust = ssl.create_default_context(cafile=credentials.authority_file)
    secure = listeners.TlsListener("SIP", partial(Ports().secure, port))

    def names():
        with closing(Agent(port, None, "TLS", trust)) as phone:
            assert phone.ask("OPTIONS").kind == 200
            return [name for _, name in phone.socket.getpeercert()["subjectAltName"]]

    credentials.cover([], datetime.now(UTC))
    with listeners.running([secure.presenting(credentials.standard_context)], "127.0.0.1"):
        assert "medic.local" not in names()
        credentials.cover(["medic.local"], datetime.now(UTC))
        assert "medic.local" in names()
        (tmp_path / "tls" / "server.pem").write_text("half written")
        assert "medic.local" in names()
        with closing(Agent(port, None, "TCP")) as plain:
            plain.send(written("OPTIONS sip:alerts SIP/2.0", plain.headers("OPTIONS")))
            assert plain.is_closed()


def test_a_port_that_cannot_be_used_is_named():
    with pytest.raises(CommandError, match="--sips-port must lie between 1 and 65535, not 0"):
        call_command("serve", "--host=127.0.0.1", "--sips-port=0")

    with socket.create_server(("127.0.0.1", 0)) as taken:
        plain = listeners.Listener("SIP", partial(Ports().plain, taken.getsockname()[1]))
        with (
            pytest.raises(CommandError, match="Cannot listen for SIP: Address already in use"),
            listeners.running([plain], "127.0.0.1"),
        ):
            pass
