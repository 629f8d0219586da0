"""What a gateway keeps while it waits, and what time it gives for it."""

import itertools
import sqlite3
from contextlib import closing

import pytest

from tag_firmware import frames
from tags.gateway import UnusableQueue, backlog
from tags.gateway.backlog import Backlog, Lane
from tests.tags.stand_ins import unsealed

HOUR = 3600


class Computer:
    """Its clocks, and a gateway's queue on its disk."""

    def __init__(self, path):
        self.path, self.era, self.uptime, self.date = path, "first", 100.0, 1e9
        self.queue = Backlog(path, self)

    def steady(self):
        return self.uptime

    def calendar(self):
        return self.date

    def wait(self, seconds):
        self.uptime += seconds
        self.date += seconds

    def hear(self, *heard):
        for frame in heard:
            self.queue.add(frame)
        self.queue.save()

    def restart_gateway(self):
        self.queue.close()
        self.queue = Backlog(self.path, self)

    def reboot(self, *, date):
        self.queue.close()
        self.era, self.uptime, self.date = f"after {self.era}", 20.0, date
        self.queue = Backlog(self.path, self)

    def receipt(self, batch=(), *, genuine=True, server_time=None):
        self.queue.strike(batch, genuine=genuine, server_time=server_time)

    def prove(self, number):
        self.hear(unsealed(number))
        self.receipt(self.queue.oldest_of_tag(number, 1))

    def waiting(self, lane):
        return [queued.frame for queued in self.queue.oldest(lane, 10_000)]

    def ages(self):
        return [queued.age_s for queued in self.queue.oldest(Lane.DOUBTFUL, 10)]


@pytest.fixture
def computer(tmp_path):
    computer = Computer(tmp_path / "queue")
    yield computer
    computer.queue.close()


def test_setting_the_clock_changes_no_age_even_across_a_restart(computer):
    computer.hear(unsealed(1))
    computer.wait(60)
    computer.date -= 5 * HOUR
    computer.hear(unsealed(1))
    computer.restart_gateway()
    computer.date += 900 * HOUR
    computer.wait(5)
    assert computer.ages() == [65, 5]


def test_the_servers_clock_bridges_a_power_cut_that_stopped_the_computers_own(computer):
    computer.receipt(server_time=2e9)
    computer.wait(10)
    computer.hear(unsealed(1))
    computer.reboot(date=0)
    computer.receipt(server_time=2e9 + 10 + HOUR)
    assert computer.ages() == [HOUR]


def test_with_no_server_before_a_reboot_the_calendar_is_used_as_last_set(computer):
    computer.hear(unsealed(1))
    computer.date = 2e9
    computer.hear(unsealed(1))
    computer.reboot(date=2e9 + HOUR)
    assert computer.ages() == [HOUR, HOUR]


def test_a_frame_from_before_a_reboot_is_never_younger_than_the_reboot(computer):
    computer.hear(unsealed(1))
    computer.reboot(date=0)
    assert computer.ages() == [20]


def test_a_flood_pushes_out_only_doubtful_frames(computer, monkeypatch, caplog):
    monkeypatch.setitem(backlog.CAPACITY, Lane.DOUBTFUL, 50)
    computer.prove(1)
    computer.restart_gateway()
    real = unsealed(1, frames.PRESS)
    computer.hear(real)
    for start in (1000, 2000):
        computer.hear(*(unsealed(number) for number in range(start, start + 200)))
    assert computer.waiting(Lane.PROVEN) == [real]
    assert len(computer.waiting(Lane.DOUBTFUL)) == 50
    assert len(computer.queue) == 51
    assert caplog.text.count("queue is full") == 1


def test_a_flood_under_a_real_number_gets_only_that_tags_share(computer):
    computer.prove(1)
    computer.prove(2)
    computer.hear(*(unsealed(1) for _ in range(1000)), real := unsealed(2))
    assert len(computer.waiting(Lane.PROVEN)) == pytest.approx(backlog.BURST, abs=3)
    assert real in computer.waiting(Lane.PROVEN)


def test_a_receipt_with_refusals_vouches_for_nobody(computer):
    computer.hear(unsealed(1))
    computer.receipt(computer.queue.oldest(Lane.DOUBTFUL, 1), genuine=False)
    computer.hear(unsealed(1))
    assert computer.waiting(Lane.PROVEN) == []


def test_a_tags_frames_stay_in_order_when_it_is_proven(computer):
    heard = [unsealed(1) for _ in range(4)]
    computer.hear(*heard[:3])
    computer.receipt(computer.queue.oldest(Lane.DOUBTFUL, 1))
    computer.hear(heard[3])
    assert computer.waiting(Lane.PROVEN) == heard[1:]
    assert computer.queue.length(Lane.DOUBTFUL) == 0


def test_a_long_queue_changes_lanes_a_few_tags_at_a_time(computer, monkeypatch):
    monkeypatch.setattr(backlog, "MOST_MOVED", 15)
    computer.hear(*(unsealed(number) for _ in range(11) for number in range(4)))
    computer.receipt(computer.queue.oldest(Lane.DOUBTFUL, 4))
    assert computer.queue.length(Lane.PROVEN) == 20
    computer.receipt(computer.queue.oldest(Lane.DOUBTFUL, 4))
    assert computer.queue.length(Lane.DOUBTFUL) == 0


def test_a_full_disk_leaves_new_frames_in_memory_and_old_ones_in_the_file(computer, caplog):
    computer.hear(old := unsealed(1))
    computer.queue._db.execute("PRAGMA max_page_count = 1")
    new = [unsealed(2) for _ in range(1000)]
    computer.hear(*new)
    assert computer.waiting(Lane.DOUBTFUL) == new
    assert "disk is full" in caplog.text
    computer.restart_gateway()
    assert computer.waiting(Lane.DOUBTFUL) == [old]


def test_a_damaged_queue_does_not_stop_the_gateway(computer, caplog):
    computer.queue.close()
    content = computer.path.read_bytes()
    computer.path.write_bytes(content[:4096] + bytes(itertools.repeat(7, len(content) - 4096)))
    computer.restart_gateway()
    computer.hear(frame := unsealed(1))
    assert computer.waiting(Lane.DOUBTFUL) == [frame]
    assert "has failed" in caplog.text


def test_two_gateways_cannot_share_a_queue(computer):
    computer.restart_gateway()
    with pytest.raises(UnusableQueue, match="Another gateway"):
        Backlog(computer.path, computer)


def test_a_file_that_is_no_queue_is_left_untouched(computer, tmp_path):
    (tmp_path / "notes").write_text("Not a database. " * 50)
    with closing(sqlite3.connect(tmp_path / "victims")) as other:
        other.execute("CREATE TABLE victims (id)")
    for path in (tmp_path / "notes", tmp_path / "victims"):
        before = path.read_bytes()
        with pytest.raises(UnusableQueue, match="Cannot use"):
            Backlog(path, computer)
        assert path.read_bytes() == before
