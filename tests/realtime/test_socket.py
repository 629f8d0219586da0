import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.clients import Client, Incident, admin_of, event, succeeded, triaged
from tests.servers import Server


def receive(socket):
    return json.loads(socket.recv(timeout=60))


def updates(socket, until):
    """The messages that hold events, up to the one with this `seq`."""
    messages = []
    while not messages or messages[-1]["seq"] < until:
        if (message := receive(socket))["events"]:
            messages.append(message)
    return messages


def numbers(messages):
    return [e["seq"] for message in messages for e in message["events"]]


def close_code(socket):
    with pytest.raises(ConnectionClosed) as closed:  # noqa: PT012
        for _ in range(5):
            assert receive(socket)["events"] == []
    return closed.value.rcvd.code


def test_without_a_cursor_only_what_is_new_comes_and_then_heartbeats(live_incident):
    live_incident.store(triaged("green", "OLD"))
    with live_incident.socket() as socket:
        live_incident.store(triaged("red"))

        [update] = updates(socket, 2)

        assert update == {
            "incident_id": live_incident.id,
            "epoch": live_incident.summary()["epoch"],
            "seq": 2,
            "events": live_incident.journal()[1:],
            "victims": [live_incident.victim()],
        }
        assert receive(socket) == update | {"events": [], "victims": []}


def test_readers_from_any_cursor_get_everything_in_order_while_writes_go_on(live_incident):
    live_incident.store(*(event("registered", f"T{number}") for number in range(450)))

    with ThreadPoolExecutor(4) as threads, ExitStack() as stack:
        writes = threads.map(lambda n: live_incident.store(triaged("red", f"T{n}")), range(100))
        sockets = {n: stack.enter_context(live_incident.socket(n)) for n in range(0, 451, 45)}
        list(writes)

        for after, socket in sockets.items():
            assert numbers(updates(socket, 550)) == list(range(after + 1, 551))


def test_the_last_state_sent_of_each_victim_is_the_stored_one_also_after_parting(live_incident):
    link = event("linked", "A1", tag="B2")
    live_incident.store(triaged("green", "A1"), triaged("red", "B2"), link)
    with live_incident.socket(after=3) as socket:
        live_incident.store(event("retracted", "A1", event=link["id"]))

        [update] = updates(socket, 4)

    assert sorted(update["victims"], key=lambda victim: victim["id"]) == live_incident.victims()
    assert len(update["victims"]) == 2


def test_a_reader_that_stalls_holds_nobody_up_and_misses_nothing(live_incident):
    stalled = live_incident.socket(after=0, max_queue=1, max_size=None, compression=None)
    with stalled as stalled, live_incident.socket(after=0) as quick:
        for round in range(1, 41):
            live_incident.store(*(event("noted", f"T{round}", text="x" * 4000) for _ in range(50)))
            updates(quick, round * 50)

        seen = []
        try:
            while len(seen) < 2000:
                seen += numbers([receive(stalled)])
        except ConnectionClosed:  # On a slow machine it stalled for long enough to be dropped.
            with live_incident.socket(after=len(seen), max_size=None) as resumed:
                seen += numbers(updates(resumed, 2000))
    assert seen == list(range(1, 2001))


def test_a_write_from_another_process_arrives_without_a_hint(server, live_incident):
    with Server(server.data_folder) as second, live_incident.socket() as socket:
        live_incident.through(admin_of(second)).store(triaged("red"))

        assert numbers(updates(socket, 1)) == [1]


def test_a_cursor_beyond_the_journal_is_told_so_at_once(live_incident):
    live_incident.store(triaged("red"))
    with live_incident.socket(after=70) as socket:
        assert receive(socket)["seq"] == 1


def test_a_new_epoch_closes_the_socket(server, live_incident):
    with live_incident.socket(after=0) as socket:
        live_incident.store(triaged("red"))
        updates(socket, 1)
        with server.database() as database:
            ids = [uuid.uuid4().hex, uuid.UUID(live_incident.id).hex]
            database.execute("UPDATE incidents_incident SET epoch = ? WHERE id = ?", ids)

        assert close_code(socket) == 4503


@pytest.mark.parametrize("change", [None, {"is_active": False}, {"role": "hospital"}], ids=str)
def test_losing_access_closes_that_socket_and_no_other(server, server_admin, live_incident, change):
    account = server_admin.add_account("partner")
    partner = live_incident.through(Client(server.url, account["token"]))
    with partner.socket() as socket, live_incident.socket() as other:
        if change:
            succeeded(server_admin.patch(f"/accounts/{account['id']}", json=change))
        else:
            succeeded(server_admin.delete(f"/tokens/{account['token_id']}"))

        live_incident.store(triaged("red"))

        assert close_code(socket) == 4401
        assert numbers(updates(other, 1)) == [1]


def test_only_our_own_pages_may_open_a_socket(server, live_incident):
    with live_incident.socket(after=9, origin=server.url) as socket:
        assert receive(socket)["incident_id"] == live_incident.id
    with (
        pytest.raises(InvalidStatus, match="403"),
        live_incident.socket(origin="https://evil.test"),
    ):
        pass


@pytest.mark.parametrize(
    ("id", "after"), [(uuid.UUID(int=7), 0), ("7", 0), (None, "x"), (None, -1)]
)
def test_a_faulty_address_is_refused(live_incident, id, after):
    incident = Incident(live_incident.client, id or live_incident.id)

    with pytest.raises(InvalidStatus) as refused, incident.socket(after):
        pass

    code = json.loads(refused.value.response.body)["error"]["code"]
    assert (refused.value.response.status_code, code) == (
        (404, "not_found") if id else (400, "invalid")
    )


def test_a_late_reader_never_gets_a_state_that_is_past(live_incident):
    with live_incident.socket() as early:
        for seq, category in enumerate(["green", "red"], start=1):
            live_incident.store(triaged(category))
            updates(early, seq)

        with live_incident.socket(after=0) as late:
            assert receive(late)["victims"] == [live_incident.victim()]
