"""Real servers, and clients that are not ours: libcoap's, and aiocoap's own OSCORE context."""

import asyncio
import json
import re
import shutil
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import aiocoap
import pytest
from aiocoap import Code, Message
from aiocoap.message import Direction
from aiocoap.oscore import FilesystemSecurityContext
from django.core.management import CommandError, call_command

from alerts.cars import listener
from alerts.cars.codec import MAX_BYTES, decode, encode, optional_data
from alerts.cars.oscore import Context, number_after
from alerts.cars.sender import TIMEOUT_S
from larrey.network import coap, listeners
from larrey.network.errors import CannotServe
from tests.alerts.cars.test_codec import EXAMPLE, WHOLE
from tests.cars import Car, free_udp_port, send
from tests.clients import Client, admin_of, succeeded
from tests.fleets import Vehicle
from tests.needs import lacking
from tests.servers import PATIENCE_SECONDS, Server, eventually
from tests.webhooks import SECRET, Receiver
from webapi.errors import Throttled
from webapi.turns import Turns

LONG = [optional_data("8.1", bytes(range(256)) * 12)]


@contextmanager
def serving(folder, *flags, **env):
    port = free_udp_port()
    with Server(folder, args=["--coap-port", port, *flags], env=env) as server:
        with admin_of(server) as admin:
            server.coap_port, server.admin = port, admin
            yield server
        assert "Traceback" not in server.output


@pytest.fixture(scope="module")
def lenient(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lenient")
    with serving(folder, "--allow-plain-coap", LARREY_CALLBACK_S="3600") as server:
        yield server


@pytest.fixture(scope="module")
def dialler():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture(scope="module")
def strict(tmp_path_factory, dialler):
    env = {"LARREY_DIALLER_URL": dialler.url, "LARREY_DIALLER_SECRET": SECRET}
    with serving(tmp_path_factory.mktemp("strict"), LARREY_CALLBACK_S="3600", **env) as server:
        yield server


class Libcoap:
    def __init__(self, server, payload, *options, path="msd"):
        if not (program := shutil.which("coap-client-notls")):
            lacking("needs libcoap's client (Debian: libcoap3-bin)")
        uri = f"coap://127.0.0.1:{server.coap_port}/{path}"
        self.printed = ""
        self.process = subprocess.Popen(
            [program, "-a", "127.0.0.1", "-v7", "-mpost", "-t60", "-f-", *options, uri],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        with self.process.stdin:
            self.process.stdin.write(payload)

    def read_until(self, text):
        while text not in self.printed:
            line = self.process.stdout.readline()
            assert line, self.printed
            self.printed += line.decode(errors="replace")

    def answers(self):
        """The type and code of each that it got."""
        with self.process:
            self.printed += self.process.stdout.read().decode(errors="replace")
        return re.findall(r"v:1 t:(\w+) c:([245]\.\d\d)", self.printed)

    def code(self):
        return self.answers()[-1][1]


def datagram(message, mid):
    message.mtype, message.mid, message.token = aiocoap.CON, mid, mid.to_bytes(2)
    return message.encode()


def post(msd):
    return Message(code=Code.POST, uri_path=["msd"], content_format=60, payload=encode(msd))


@contextmanager
def socket_to(server):
    with socket.socket(type=socket.SOCK_DGRAM) as own:
        own.settimeout(PATIENCE_SECONDS)
        own.connect(("127.0.0.1", server.coap_port))
        yield own


def exchange(server, data):
    with socket_to(server) as own:
        own.send(data)
        while (answer := Message.decode(own.recv(2000))).code == Code.EMPTY:
            pass
    answer.direction = Direction.INCOMING
    return answer


@contextmanager
def slow_disk(server):
    with server.database() as database:
        database.execute("BEGIN IMMEDIATE")
        yield


def context_in(folder, credentials):
    settings = {
        "secret_hex": credentials.master_secret,
        "salt_hex": credentials.master_salt,
        "sender-id_hex": credentials.sender_id,
        "recipient-id_hex": credentials.recipient_id,
    }
    (folder / "settings.json").write_text(json.dumps(settings))
    return FilesystemSecurityContext(str(folder))


def test_a_slow_answer_is_separate_and_a_quick_one_piggybacked(lenient):
    car = Car(lenient.admin, vin=EXAMPLE.vin)
    with slow_disk(lenient):
        client = Libcoap(lenient, WHOLE)
        client.read_until("t:ACK c:0.00")
        assert car.alerts() == []
    assert client.answers()[-1] == ("CON", "2.01")

    eventually(lambda: Libcoap(lenient, WHOLE).answers()[-1] == ("ACK", "2.01"), "a quick answer")

    [alert] = car.alerts()
    assert (alert.made["state"], alert.made["time"]) == ("unconfirmed", "2019-04-09T09:25:33Z")
    assert Libcoap(lenient, encode(EXAMPLE.model_copy(update={"cancel": True}))).code() == "2.01"
    assert car.states() == ["cancelled"]
    assert "plain CoAP is on" in lenient.output


def test_duplicates_and_repeats_at_once_make_one_alert(lenient):
    car = Car(lenient.admin)
    data = datagram(post(car.msd()), 7)
    with socket_to(lenient) as own, slow_disk(lenient):
        own.send(data)
        acknowledgement = own.recv(2000)
        own.send(data)
        assert own.recv(2000) == acknowledgement
        clients = [Libcoap(lenient, encode(car.msd())) for _ in range(3)]

    assert [client.code() for client in clients] == ["2.01"] * 3
    assert car.states() == ["unconfirmed"]


def test_a_car_that_falls_silent_after_sending_still_gets_help(lenient):
    car = Car(lenient.admin)
    with slow_disk(lenient), socket_to(lenient) as own:
        # With one token, so that aiocoap gives up each request for the next.
        for number in (1, 2, 3):
            message = post(car.msd(time=car.crashed_at.replace(year=2020 + number, day=1)))
            message.mtype, message.mid, message.token = aiocoap.CON, number, b"same"
            own.send(message.encode())
            own.recv(2000)

    eventually(lambda: len(car.alerts()) == 3, "all three alerts")


def test_what_is_wrong_gets_its_code_and_stores_nothing(lenient):
    car = Car(lenient.admin)
    sound = encode(car.msd())
    cut = Libcoap(lenient, sound[:40])

    assert cut.code() == "4.00"
    assert "cut short after 40 bytes" in cut.printed
    assert Libcoap(lenient, sound + b"\0").code() == "4.00"
    assert Libcoap(lenient, encode(car.msd(vin="1" * 17))).code() == "4.03"
    assert Libcoap(lenient, sound, path="other").code() == "4.04"
    assert Libcoap(lenient, sound, "-mput").code() == "4.05"
    assert Libcoap(lenient, bytes(5000), "-b1024").code() == "4.13"
    as_text = post(car.msd()).copy(content_format=0)
    assert exchange(lenient, datagram(as_text, 1)).code.dotted == "4.15"
    no_start = post(car.msd()).copy(block1=(3, False, 2))
    assert exchange(lenient, datagram(no_start, 2)).code.dotted == "4.08"
    assert car.alerts() == []


def test_noise_does_not_stop_the_listener(lenient):
    car = Car(lenient.admin)
    data = datagram(post(car.msd(vin="1" * 17)), 9)
    for at in range(12):
        with socket_to(lenient) as own:
            own.send(data[:at])
        with socket_to(lenient) as own:
            own.send(data[:at] + b"\xfe" + data[at + 1 :])
    for option in (b"", b"\x19", b"\x19\1", b"\x0f" + bytes(8), b"\x29\1\1", b"\xff"):
        sealed = Message(code=Code.POST, oscore=option, payload=bytes(20))
        assert exchange(lenient, datagram(sealed, 3)).code.dotted == "4.02"

    assert send(lenient.coap_port, car.msd()).is_stored
    assert "Traceback" not in lenient.output


def test_optional_data_comes_in_blocks_and_is_kept(lenient):
    plain, sealed = Car(lenient.admin), Car(lenient.admin)

    assert Libcoap(lenient, encode(plain.msd(optional=LONG)), "-b256").code() == "2.01"
    assert send(lenient.coap_port, sealed.msd(optional=LONG), sealed.credentials()).is_stored

    for car in (plain, sealed):
        assert car.alerts()[0].made["vehicle"]["optional"] == [LONG[0].model_dump()]


def test_the_largest_message_comes_whole_by_the_transport_for_every_address(
    transactional_db, admin, monkeypatch
):
    monkeypatch.setattr(listener, "_transport_for", lambda *_: "udp6")
    car, door = Car(admin), SimpleNamespace(coap_port=free_udp_port())
    room = MAX_BYTES - len(encode(car.msd(optional=[optional_data("8.1", bytes(300))])))
    largest = post(car.msd(optional=[optional_data("8.1", bytes(300 + room))]))

    with listeners.running(coap.listeners(door.coap_port, allow_plain=True), "127.0.0.1"):
        assert exchange(door, datagram(largest, 1)).code == Code.CREATED


def test_the_command_acts_as_a_car(lenient, tmp_path):
    car, file = Car(lenient.admin), tmp_path / "car.json"
    file.write_text(car.credentials().model_dump_json())
    crash = ["--vin", car.identifier, "--lat", "52.3", "--lon", "10.5", "--passengers", "5"]
    sending = ["send", f"coap://127.0.0.1:{lenient.coap_port}", *crash]

    sent = lenient.run("car", *sending, "--credentials", file)
    assert sent.stdout.startswith("2.01"), sent.stderr
    call_command("car", *sending, "--credentials", str(file), "--cancel")
    assert car.states() == ["cancelled"]

    with pytest.raises(CommandError, match=r"4\.01 This car has OSCORE credentials"):
        call_command("car", *sending, "--plain")
    call_command("car", "encode", str(tmp_path / "msd"), *crash, "--sos")
    written = decode((tmp_path / "msd").read_bytes())
    assert (written.passengers, written.automatic) == (5, False)


def test_plain_coap_is_refused_by_default(strict):
    car = Car(strict.admin)

    assert Libcoap(strict, encode(car.msd())).code() == "4.01"
    assert car.alerts() == []


def test_credentials_work_at_once_for_their_own_car_until_they_end(strict):
    car, other = Car(strict.admin, exercise=True), Car(strict.admin)
    old = car.credentials()

    def code(credentials, msd=None):
        return send(strict.coap_port, msd or car.msd(), credentials).code

    assert code(old.model_copy(update={"master_secret": "00" * 16})) == "4.00"
    assert code(old, other.msd()) == "4.03"
    assert car.alerts() == other.alerts() == []
    assert code(old) == "2.01"
    new = car.credentials()
    assert (code(old), code(new)) == ("4.01", "2.01")
    assert new.master_secret not in strict.admin.get("/systems").text + strict.output
    succeeded(strict.admin.delete(car.path))
    assert code(new) == "4.01"


def test_a_replay_is_refused_also_after_a_kill(strict, tmp_path):
    car = Car(strict.admin, exercise=True)
    context = context_in(tmp_path, car.credentials())
    sealed = [context.protect(post(car.msd(message_id=n, passengers=n))) for n in (1, 2, 3)]
    early, late, fresh = [datagram(message, mid) for mid, (message, _) in enumerate(sealed)]
    assert car.identifier.encode() not in early

    with ThreadPoolExecutor(3) as threads:
        answers = list(threads.map(exchange, [strict] * 3, [late] * 3))
    assert sorted(answer.payload == b"Replay detected" for answer in answers) == [False, True, True]
    [first] = [answer for answer in answers if answer.opt.oscore is not None]
    strict.kill()
    strict.start()

    assert exchange(strict, late).payload == b"Replay detected"
    second, third = exchange(strict, early), exchange(strict, fresh)
    for answer, (_, request_id) in zip([second, first, third], sealed, strict=True):
        assert context.unprotect(answer, request_id)[0].code == Code.CREATED
    assert first.opt.oscore < second.opt.oscore < third.opt.oscore, "Our numbers only go up."
    [alert] = car.alerts()
    assert alert.made["vehicle"]["passengers"] == 3


def test_a_message_that_is_overtaken_by_one_of_half_a_minute_later_is_no_replay(strict):
    car, first = Car(strict.admin, exercise=True), number_after(0)
    credentials = car.credentials()

    def code(number):
        context = Context(credentials, lambda: number, is_server=False)
        sealed, request_id = context.protect(post(car.msd()))
        return context.unprotect(exchange(strict, datagram(sealed, 1)), request_id)[0].code

    assert [code(first + 100 * TIMEOUT_S), code(first)] == [Code.CREATED] * 2


def test_the_dialler_is_asked_until_it_takes_the_call_and_its_report_sends_help(strict, dialler):
    vehicle, car = Vehicle(strict.admin), Car(strict.admin)
    dialler.answers[:] = [307]
    assert send(strict.coap_port, car.msd(), car.credentials()).is_stored
    [alert] = car.alerts()

    eventually(lambda: alert.info()["dialler"] == "dialling", "the second attempt")

    requests = dialler.about(alert.id)
    assert len(requests) > 1
    assert {request[:3] for request in requests} == {("/hook", requests[0].id, True)}
    call = requests[0].body["data"]
    assert call["number"] == "+4953100000"
    with Client(strict.url, call["report_token"]) as own:
        succeeded(own.post(strict.url + call["report_path"], json={"outcome": "confirmed"}))
    eventually(lambda: alert.mission("vehicle_id") == (vehicle.id,), "its vehicle")


def test_a_dialler_that_hangs_delays_nothing(strict, dialler):
    car = Car(strict.admin)
    dialler.answers[:] = [None] * 20
    assert send(strict.coap_port, car.msd(), car.credentials()).is_stored
    [alert] = car.alerts()
    eventually(lambda: dialler.about(alert.id), "the request")

    with strict.database() as database:
        due = "UPDATE alerts_alert SET confirm_at = received_at WHERE id = ?"
        database.execute(due, [alert.id.replace("-", "")])

    eventually(lambda: alert.info()["mission_id"], "its mission")
    assert (alert.info()["state"], alert.info()["dialler"]) == ("open", "asking")
    dialler.answers.clear()


def test_a_port_that_is_taken_is_not_shared(strict):
    async def listen():
        async with listener.listening("127.0.0.1", port=strict.coap_port, allow_plain=False):
            pass

    with pytest.raises(OSError, match="in use"):
        asyncio.run(listen())


@pytest.mark.parametrize(("port", "cause"), [(None, "needs --coap-port"), (70_000, "between 1")])
def test_wrong_options_are_named(port, cause):
    with pytest.raises(CannotServe, match=cause):
        coap.listeners(port, allow_plain=True)


def test_one_senders_flood_is_cut_off_and_holds_up_no_other():
    async def flood():
        turns, never = Turns(at_once=1, most_waiting=2), asyncio.Event()

        async def stay(sender):
            async with turns.of(sender):
                await never.wait()

        waiting = [asyncio.create_task(stay("flood")) for _ in range(3)]
        with pytest.raises(Throttled):
            await waiting[-1]
        async with turns.of("another"):
            pass

    asyncio.run(flood())
