"""One bad day for a gateway, with the real firmware and the real server."""

import asyncio
from dataclasses import replace
from datetime import UTC, datetime

from exercise.radio import adapter
from exercise.radio.air import Advert, Air
from exercise.radio.node import Node
from exercise.radio.tag import VirtualTag
from tag_firmware import frames
from tags.gateway import Gateway
from tests.clients import admin_of, event, succeeded, triaged
from tests.servers import Server
from tests.tags.stand_ins import BRISK, running, unsealed, until


async def babble(node, number):
    """Junk that looks like frames, under made-up numbers and under a real one."""
    for made_up in range(2**32):
        for claimed in (made_up, number):
            data = b"\x1b\xff\xff\xff" + unsealed(claimed, frames.PRESS)
            node.air.broadcast(node, Advert(data, connectable=False))
        await asyncio.sleep(0.02)


def test_no_press_is_lost_to_a_bad_token_a_dead_server_junk_or_a_deaf_adapter(tmp_path, caplog):
    queue = tmp_path / "queue"

    async def story(server, admin):
        incident, token = admin.open_incident(), admin.add_account("gateway")["token"]
        air = Air()
        tag = await VirtualTag.at(air, succeeded(admin.post("/tags", json={}), 201))
        incident.store(event("registered", tag.id))
        node = await Node.on(air)

        def gateway(token):
            return Gateway(
                server.url,
                token,
                queue,
                scanner_options=adapter.scanner_options(node),
                client_options=adapter.client_options(node),
                pace=replace(BRISK, gather=0.1, deaf=0.5, connect=1.5),
            )

        def triages():
            return [entry for entry in incident.journal() if entry["kind"] == "triaged"]

        async def press_and_leave(category):
            """So that only the queue can have it."""
            heard = []

            def overhear(sender, advert, rssi):
                if sender is tag.node and frames.header_of(advert.data[-24:])[0] == frames.PRESS:
                    heard.append(advert.data[-24:])

            node.scan(overhear)
            tag.choose(category)
            log = queue.with_name("queue-wal")
            await until(lambda: any(frame in log.read_bytes() for frame in heard))
            tag.carry_away()
            node.stop_scanning(overhear)

        junk = asyncio.create_task(babble(await Node.on(air), tag.number))
        async with running(gateway("wrong")):
            await until(lambda: "does not know this token" in caplog.text)
            await press_and_leave("yellow")
        left = datetime.now(UTC)

        await asyncio.to_thread(server.kill)
        async with running(gateway(token)):
            await until(lambda: "nothing answers there" in caplog.text)
            await asyncio.to_thread(server.start)
            await until(triages)
            [press] = triages()
            assert press["data"]["category"] == "yellow"
            assert datetime.fromisoformat(press["at"]) < left

            node.fall_silent()
            tag.bring_back()
            incident.store(triaged("red", tag.id, over=[press]))
            await until(lambda: tag.led == "red")
        junk.cancel()
        tag.switch_off()

    with Server(tmp_path / "server") as server, admin_of(server) as admin:
        asyncio.run(story(server, admin))
    assert "Traceback" not in server.output
    assert caplog.text.count("does not know this token") == 1
    assert caplog.text.count("nothing answers there") == 1
