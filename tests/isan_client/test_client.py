import uuid

import httpx
import pytest

import isan
from isan_client import BadKey, Client, File, Pins, PrivateKeys, Refused
from isan_client.answers import Party
from tests.clients import TRUSTS_NOBODY
from tests.isan.samples import isan_with

ID = uuid.UUID(int=0xABC << 116)
SYSTEM = {"id": str(ID), "kind": "alerting", "name": "Car", "identifier": "x"}
ALERT = {"id": str(ID), "isan": isan_with(), "state": "open", "incident_id": None}


def problem(status, **headers):
    return httpx.Response(status, json={"error": {"code": "no", "message": "No."}}, headers=headers)


def raise_alert(*answers):
    """The alert, the pauses, and the hosts that were called."""
    script, pauses, hosts = iter(answers), [], set()

    def answer(request):
        hosts.add(request.url.host)
        if request.url.path.endswith("keep-alive"):
            return httpx.Response(200, json=SYSTEM)
        if isinstance(given := next(script), Exception):
            raise given
        return given

    transport = httpx.MockTransport(answer)
    with Client(
        "https://larrey.test", "token", ca=TRUSTS_NOBODY, transport=transport, sleep=pauses.append
    ) as client:
        return client.raise_alert(isan.parse(isan_with())), pauses, hosts


def test_an_alert_is_sent_until_the_server_itself_acknowledges_it():
    alert, pauses, hosts = raise_alert(
        httpx.ReadTimeout("timed out"),
        problem(429, **{"Retry-After": "7"}),
        problem(503),
        httpx.Response(307, headers={"Location": "https://portal.test/"}),
        httpx.Response(200, html="<h1>Free Wi-Fi</h1>"),
        httpx.Response(403, html="<h1>Proxy</h1>"),
        httpx.Response(200, json={"ok": True}),
        httpx.Response(200, json=ALERT | {"isan": isan_with(altitude="1|+9")}),
        httpx.Response(201, json=ALERT),
    )

    assert (alert.id, pauses, hosts) == (ID, [0.5, 7, 2, 4, 8, 10, 10, 10], {"larrey.test"})


def test_a_refusal_is_not_retried():
    with pytest.raises(Refused, match="No"):
        raise_alert(problem(403))


@pytest.mark.parametrize(
    ("given", "saved"),
    [
        ("Küche 2.OG.PDF", "-Kuche-2-OG.pdf"),
        ("../../.ssh/authorized_keys", "-ssh-authorized-keys.bin"),
        ("C:\\NUL.txt:stream", "-C-NUL-txt-stream.bin"),
        ("plan\u202efdp.exe", "-planfdp-exe.bin"),
        ("\0\n", ".bin"),
        ("x" * 255, f"-{'x' * 87}.bin"),
    ],
    ids=lambda text: ascii(text)[:20],
)
def test_a_file_is_saved_under_a_harmless_name(given, saved, tmp_path):
    assert File(given, b"1").save(tmp_path, "ecg", ID) == tmp_path / f"ecg-abc00000{saved}"


def test_saving_replaces_nothing_and_repeats_nothing(tmp_path):
    for content in (b"1", b"2", b"1", b"2"):
        File("a.csv", content).save(tmp_path, "ecg", ID)

    assert sorted(file.read_bytes() for file in tmp_path.iterdir()) == [b"1", b"2"]


def test_keys_outlast_a_restart_and_a_spoilt_file_is_never_replaced(tmp_path):
    file = tmp_path / "new" / "car.key"
    assert PrivateKeys.kept_in(file).public == PrivateKeys.kept_in(file).public

    file.write_text("cut")
    with pytest.raises(BadKey, match="must be 32 bytes"):
        PrivateKeys.kept_in(file)
    file.chmod(0o644)
    with pytest.raises(BadKey, match="chmod 600"):
        PrivateKeys.kept_in(file)


def test_first_keys_are_remembered_over_a_restart_and_named_ones_go_before_them(tmp_path):
    first, second = (
        Party(id=ID, name="Clinic", keys=PrivateKeys.generate().public.as_base64()) for _ in "12"
    )
    file = tmp_path / "known"
    Pins(file=file).keys_of(first)

    with pytest.raises(BadKey, match="have changed"):
        Pins(file=file).keys_of(second)
    named = Pins(only=[second.public_keys().fingerprint.upper()], file=file)
    assert named.keys_of(second) == second.public_keys()
    with pytest.raises(BadKey, match="not among the trusted"):
        named.keys_of(first)
