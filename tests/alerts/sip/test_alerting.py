import socket

import pytest

from tests.alerts.sip.agents import authorization, written
from tests.clients import succeeded
from tests.systems import ADDRESS, isan_of

SDP = b"v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nt=0 0\r\nm=audio 4000 RTP/AVP 0 8\r\n"


def alerts_of(system):
    alerts = succeeded(system.admin.get("/alerts"))["alerts"]
    return [alert for alert in alerts if alert["system_id"] == system.id]


@pytest.mark.parametrize(
    ("transport", "header", "digest"),
    [
        ("UDP", "Authorization", {}),
        ("UDP", "Proxy-Authorization", {"algorithm": "SHA-256", "qop": False}),
        ("TCP", "Authorization", {"qop": False}),
        ("TLS", "Authorization", {"algorithm": "SHA-256"}),
    ],
)
def test_an_invite_is_an_alert_that_is_stored_before_its_200(
    system, agent, transport, header, digest
):
    car = system()
    phone, number = agent(car, transport), isan_of(car.identifier)
    more = {"Isan": number, "Isan_Type": "Crash", "Content_Type": "application/sdp"}

    answer = phone.signed("INVITE", SDP, header=header, digest=digest, **more)

    [alert] = alerts_of(car)
    assert (answer.kind, alert["type"], answer["Isan-State"]) == (200, "crash", "open")
    assert (answer["Isan-Alert"], answer["Isan-Incident"]) == (alert["id"], alert["incident_id"])
    assert "m=audio 0 RTP/AVP 0\r\n" in answer.body
    assert phone.signed("INVITE", Isan=number)["Isan-Alert"] == alert["id"]


def test_the_banner_names_both_ports_and_warns_of_the_plain_one(platform):
    assert f"SIP over TLS is on port {platform.sip_ports['TLS']}." in platform.output
    assert f"Warning: SIP on port {platform.sip_ports['UDP']} " in platform.output


def test_the_200_is_repeated_until_the_ack_and_ending_the_call_cancels_no_alert(system, agent):
    car = system()
    phone = agent(car)
    answer = phone.signed("INVITE", Isan=isan_of(car.identifier))
    call = {"Call_ID": answer["Call-ID"]}

    assert phone.read().data == answer.data
    phone.acknowledge(answer)
    phone.send(phone.sent)
    assert phone.read().data == answer.data
    assert (phone.ask("CANCEL", **call).kind, phone.ask("BYE", **call).kind) == (200, 200)

    assert [alert["state"] for alert in alerts_of(car)] == ["open"]
    assert (phone.ask("CANCEL").kind, phone.ask("BYE").kind) == (481, 481)


@pytest.mark.parametrize("transport", ["UDP", "TCP"])
def test_the_platform_papers_client_raises_two_alerts_with_one_call_id(system, agent, transport):
    home = system(identifier="e4:b9:7a:6a:fb:50")
    phone = agent(home, transport)

    def invite(time, proof=None):
        headers = {
            "Via": f"SIP/2.0/{transport} 127.0.0.1:5061;rport",
            "From": "<sip:test01@irp.plri.test>; tag=1234",
            "To": "sip:emergency@irp.plri.test",
            "CSeq": "1 INVITE",
            "Call-ID": "EF0da9",
            "Authorization": proof,
            "Content-Type": "multipart/mixed",
            "Isan": f"0|{time}+0200|0|000010|0|+52.2734761+10.5242842|0|10|1|+1|0|0|1|"
            "e4:b9:7a:6a:fb:50|",
            "Iv": ';[]\udcb7W\udce8\n\n\x00p%\r\udcc9B"',
            "Content-Length": 372,
        }
        phone.send(written("INVITE sip:emergency@irp.plri.test SIP/2.0", headers, b"\xff" * 372))
        return phone.wait(lambda answer: answer.kind == (200 if proof else 401))

    for minute in (48, 49):
        time = f"20210528T15{minute}0{int(transport == 'UDP')}"
        answer = invite(time, authorization(home, invite(time), "INVITE", qop=False))
        phone.acknowledge(answer)

    assert len(alerts_of(home)) == 2
    assert answer["Via"].endswith(f";rport={phone.port};received=127.0.0.1")


def test_compact_headers_are_read_and_a_stream_may_be_cut_anywhere(agent):
    phone = agent(transport="TCP")
    headers = {"v": "SIP/2.0/TCP a", "f": "<sip:a@a>", "t": "<sip:b@b>", "i": 7, "l": 4}
    options = written("OPTIONS sip:b SIP/2.0", headers | {"CSeq": "1\r\n OPTIONS"}, b"body")

    phone.send(b"\r\n\r\n" + options[:30])
    assert phone.stream.readline() == b"\r\n"
    phone.send(options[30:] + b"\r\n" + options.replace(b"\r\n", b"\n").replace(b"i: 7", b"i: 8"))

    assert [(each.kind, each["Call-ID"]) for each in (phone.read(), phone.read())] == [
        (200, "7"),
        (200, "8"),
    ]


def test_a_client_that_closes_its_half_of_the_connection_is_still_answered(system, agent):
    car = system()
    number, phone = isan_of(car.identifier, ADDRESS), agent(car, "TCP")
    proof = authorization(car, agent(car).ask("INVITE", Isan=number), "INVITE")

    headers = phone.headers("INVITE", Isan=number, Authorization=proof)
    phone.send(written("INVITE sip:anyone SIP/2.0", headers))
    phone.socket.shutdown(socket.SHUT_WR)

    assert phone.wait(lambda answer: answer.kind == 200)["Isan-Incident"] is None


def test_each_refusal_has_its_status_and_names_its_cause(system, agent):
    car, blocked = system(name='Car "7" \\ Süd'), system()
    succeeded(car.admin.patch(blocked.path, json={"blocked": True}))
    phone, own = agent(car), isan_of(car.identifier)

    for answer, status, cause in [
        (phone.signed("INVITE"), 400, "Isan: an INVITE needs one"),
        (phone.signed("INVITE", Isan=own, isan=own), 400, "and has 2"),
        (phone.signed("INVITE", Isan=own.replace("|0|50|", "|0|x|")), 400, "uncertainty"),
        (phone.signed("INVITE", Isan=own, Isan_Type="x" * 81), 400, "type: "),
        (phone.signed("INVITE", Isan=isan_of("other")), 403, r'of Car \"7\" \\ Süd."'),
        (phone.signed("INVITE", Isan=own, digest={"password": "x"}), 403, "password is wrong"),
        (agent(blocked).register(), 403, "is blocked"),
        (phone.register("soon"), 400, "Expires: "),
        (phone.ask("INVITE", Authorization='Digest realm="larrey"'), 400, "lacks username"),
        (phone.ask("INVITE", CSeq="1 BYE"), 400, "CSeq: "),
        (phone.ask("INVITE", From=None), 400, "missing: from"),
        (phone.ask("INVITE", Require="100rel"), 420, "Require: "),
        (phone.ask("SUBSCRIBE"), 405, "SUBSCRIBE is not used"),
    ]:
        assert answer.kind == status, answer
        assert cause in answer["Warning"]
    assert alerts_of(car) == []


@pytest.mark.parametrize(
    ("headers", "status"),
    [({"Content_Length": 70_000}, 513), ({"X": "x" * 20_000}, 513), ({"Content_Length": -1}, 400)],
)
def test_a_stream_that_cannot_be_framed_is_refused_and_closed(agent, headers, status):
    phone = agent(transport="TCP")

    assert phone.ask("INVITE", **headers).kind == status
    phone.socket.shutdown(socket.SHUT_WR)
    assert phone.is_closed()


def test_an_overheard_authorization_says_nothing_new(system, agent):
    car, desk = system(), system("responding")
    phone, listener, number = agent(car), agent(car), isan_of(car.identifier)
    challenge = phone.ask("INVITE", Isan=number)
    proof = authorization(car, challenge, "INVITE")

    # Even if it gets there first.
    forged = [
        listener.ask("INVITE", Isan=isan_of(car.identifier, seconds=-900), Authorization=proof),
        listener.ask("INVITE", Isan=number, Isan_Type="fire", Authorization=proof),
    ]
    assert phone.ask("INVITE", Isan=number, Authorization=proof).kind == 200
    forged.append(listener.ask("INVITE", Isan=number, Authorization=proof))
    binding = {"Contact": phone.contact}
    proof = authorization(desk, phone.ask("REGISTER", **binding), "REGISTER")
    forged.append(listener.ask("REGISTER", Authorization=proof, **binding))

    assert [(each.kind, "stale=true" in each["WWW-Authenticate"]) for each in forged] == [
        (401, True)
    ] * 4
    assert [alert["type"] for alert in alerts_of(car)] == ["emergency"]
    again = authorization(car, challenge, "INVITE", count=2)
    assert phone.ask("INVITE", Isan=number, Authorization=again).kind == 200


def test_guessing_is_limited_and_holds_up_no_other_system(system, agent):
    guesser = agent(system())

    answers = [guesser.register(digest={"password": f"guess {n}"}).kind for n in range(5)]
    right = guesser.register()

    assert (answers, right.kind) == ([403] * 5, 503)
    assert 0 < int(right["Retry-After"]) <= 300
    assert agent(system()).register().kind == 200


def test_a_register_brings_an_inactive_system_back(platform, system, agent):
    car = system()
    with platform.database() as database:
        database.execute(
            "UPDATE alerts_system SET seen_at = '2020-01-01' WHERE identifier = ?", [car.identifier]
        )
    phone, number = agent(car), isan_of(car.identifier)

    assert "inactive" in phone.signed("INVITE", Isan=number)["Warning"]
    assert phone.register(3600)["Contact"] == f"{phone.contact};expires=3600"
    assert phone.signed("INVITE", Isan=number).kind == 200


def test_a_retransmitted_request_gets_the_same_challenge(system, agent):
    phone = agent(system())
    challenge = phone.ask("REGISTER")

    phone.send(phone.sent)

    assert (challenge.kind, phone.read().data) == (401, challenge.data)
