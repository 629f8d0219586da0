"""Cut and altered messages, given to the framer and the door with no socket between."""

import asyncio
import logging
import re
import uuid
from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alerts.sip import digest, messages
from alerts.sip.door import Door
from alerts.sip.flows import Flow, Peer
from alerts.sip.framing import PING, Framer, Unframed
from tests.alerts.sip.agents import Message, authorization, written
from tests.servers import PATIENCE_SECONDS
from tests.systems import System, isan_of

HEADERS = {
    "Via": "SIP/2.0/UDP 127.0.0.1:5061;branch=z9hG4bK1;rport",
    "From": '"Home" <sip:home@home.test>;tag=1',
    "To": "<sip:alerts@larrey.test>",
    "Call-ID": "call",
    "Contact": "<sip:home@127.0.0.1>;expires=60",
    "Record-Route": "<sip:proxy.test;lr>",
    "Expires": 60,
    "Content-Type": "application/sdp",
    "Content-Length": 24,
}
BODY = b"m=audio 4000 RTP/AVP 0\r\n"
SPLINTERS = [*map(str.encode, '\r\n\0:;,"<>\\ |=²'), b"\r\n", PING, b"\xff", b"9" * 5000]

edits = st.lists(
    st.tuples(
        st.integers(0, 999),
        st.sampled_from([0, 1, 2, 8, 40, 10_000]),
        st.sampled_from(SPLINTERS) | st.binary(max_size=4),
    ),
    min_size=1,
    max_size=3,
)


def altered(data, changes):
    def apply(data, edit):
        where, length, new = edit
        at = len(data) * where // 1000
        return data[:at] + new + data[at + length :]

    return reduce(apply, changes, data)


def request(method, **more):
    headers = HEADERS | {"CSeq": f"1 {method}"} | more
    return written(f"{method} sip:alerts@larrey.test SIP/2.0", headers, BODY)


class Recorded(Flow):
    transport, local = "TCP", Peer("127.0.0.1", 5060)

    def __init__(self):
        self.peer, self.sent = Peer("127.0.0.1", uuid.uuid4().int), []

    def send(self, data):
        self.sent.append(data)

    def hold(self, seconds):
        pass

    def check(self):
        for data in self.sent:
            head = data.decode().partition("\r\n\r\n")[0]
            assert re.fullmatch(r"[ -~]+(\r\n[\w-]+: [^\x00-\x1f]+)+", head), data
            message = Message(data)
            assert message.kind != 500
            assert message["Warning"] or message.kind in (100, 200, 401, "INVITE", "ACK", "BYE")


@pytest.fixture
def knock(transactional_db, caplog, monkeypatch):
    """Gives the door a message, and gives back what it then sent by that flow."""
    monkeypatch.setattr(digest, "PER_TARGET", 10_000)
    door = Door()

    async def take(data, flow):
        async with asyncio.timeout(PATIENCE_SECONDS):
            if task := door.take(data, flow):
                await task
        await asyncio.sleep(0)
        flow.check()
        return [Message(data) for data in flow.sent]

    with asyncio.Runner() as runner:
        yield lambda data, flow: runner.run(take(data, flow))
        runner.run(door.tasks.end())
    assert [each for each in caplog.get_records("call") if each.levelno >= logging.ERROR] == []


def test_an_altered_request_is_served_refused_with_a_cause_or_dropped(knock, admin):
    car, desk = System(admin), System(admin, "responding", exercise=True)
    number = isan_of(car.identifier)

    @settings(max_examples=400)
    @given(
        st.sampled_from(["INVITE", "INVITE", "REGISTER", "REGISTER", "BYE", "ACK", "OPTIONS"]),
        edits,
        st.booleans(),
    )
    def check(method, changes, is_signed_as_altered):
        flow, system = Recorded(), car if method == "INVITE" else desk
        whole = request(method, Isan=number)
        first = altered(whole, changes) if is_signed_as_altered else whole
        for challenge in knock(first, flow)[:1]:
            proof = authorization(system, challenge, method) if challenge.kind == 401 else "none"
            signed = first.replace(b"\n", f"\nAuthorization: {proof}\r\n".encode(), 1)
            knock(signed if is_signed_as_altered else altered(signed, changes), flow)

    check()


def test_an_altered_answer_to_an_offer_does_no_harm(knock, admin):
    desk, flow = System(admin, "responding"), Recorded()
    [challenge] = knock(request("REGISTER"), flow)
    knock(request("REGISTER", Authorization=authorization(desk, challenge, "REGISTER")), flow)
    for _ in range(12):
        System(admin).alert()
    while len(invites := [each for each in knock(b"", flow) if each.kind == "INVITE"]) < 12:
        pass

    @given(st.sampled_from(invites), st.sampled_from([180, 200, 486]), edits)
    def check(invite, status, changes):
        headers = HEADERS | {name: invite[name] for name in ("Via", "Call-ID", "CSeq")}
        knock(altered(written(f"SIP/2.0 {status} Well", headers, BODY), changes), flow)

    check()


@settings(max_examples=300)
@given(edits, st.integers(1, 500))
def test_an_altered_stream_gives_the_same_messages_however_it_is_cut(changes, size):
    stream = altered(request("OPTIONS") + PING + request("BYE"), changes)

    def frames(size):
        framer, found = Framer(), []
        try:
            for start in range(0, len(stream), size):
                found.extend(framer.feed(stream[start : start + size]))
        except Unframed as fault:
            found.append(str(fault.refusal))
        return found

    assert frames(size) == frames(len(stream) + 1)


@given(st.text())
def test_no_text_breaks_out_of_its_header(text):
    headers = [messages.warning(text), ("Isan-Type", f"a{text}")]

    lines = messages.request("INVITE", "sip:desk", headers).decode().splitlines()

    assert len(lines) == 5
    assert re.fullmatch(r'Warning: 399 larrey "([^"\\]|\\.)*"', lines[1])
