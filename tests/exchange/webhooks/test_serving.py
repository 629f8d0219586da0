from tests.clients import admin_of, triaged
from tests.exchange.webhooks.hooks import Hook, told
from tests.servers import Server, eventually
from tests.webhooks import TRICKLE, Receiver


def test_stuck_receivers_delay_nobody_and_miss_nothing_through_a_kill(tmp_path, receiver):
    with Receiver() as silent, Receiver() as trickling, Server(tmp_path) as server:
        admin, stuck = admin_of(server), (silent, trickling)
        incident = admin.open_incident()
        incident.store(triaged("red", "A"))
        silent.answers, trickling.answers = [None] * 9, [TRICKLE] * 9
        hooks = [Hook(admin, far_end) for far_end in (*stuck, receiver)]
        eventually(lambda: all(hook.receiver.received for hook in hooks))

        incident.store(triaged("yellow", "B"))
        eventually(lambda: hooks[-1].state["behind"] == 0)
        assert [hook.state["failures"] for hook in hooks] == [0, 0, 0]  # Both are still stuck.
        server.kill()
        with server.database() as database:  # As if the dead server's claims had lapsed.
            database.execute("UPDATE exchange_subscription SET claimed_until = NULL")
        silent.answers, trickling.answers = [], []
        server.start()
        incident.store(triaged("green", "C"))
        eventually(lambda: all(hook.state["behind"] == 0 for hook in hooks))

    everyone = [("A", "red"), ("B", "yellow"), ("C", "green")]
    assert told(receiver.received) == everyone
    for far_end in stuck:
        assert far_end.received[0].id == far_end.received[1].id
        assert told({request.id: request for request in far_end.received}.values()) == everyone
        assert all(request.is_signed for request in far_end.received)
    assert "Traceback" not in server.output
