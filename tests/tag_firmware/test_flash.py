from contextlib import suppress
from itertools import count

import pytest

from tag_firmware import counter, frames, signals
from tag_firmware.commands import Reset, Show
from tag_firmware.counter import Counter
from tag_firmware.memory import Memory
from tests.tag_firmware.rig import Board, PowerCut, Rig

STORAGE = 1 << frames.FAULTS.index("storage")


def test_after_power_cuts_at_any_byte_a_tag_has_the_old_state_or_the_new():
    for cut in count():
        board = Board()
        Memory(board, 7).press("red", 0)
        known = ["red"]
        for category in "green", "blue":  # The second cut meets what the first has left.
            memory = Memory(board, 7)
            board.bytes_until_power_cut = cut
            with suppress(PowerCut):
                memory.press(category, 0)
            memory = Memory(board, 7)
            presses = [press[1] for press in memory.presses]
            assert presses in (known, [*known, category])
            assert (memory.category, memory.revision) == (presses[-1], len(presses))
            known = presses
        if board.bytes_until_power_cut:
            break
    assert cut > 400


def test_no_counter_is_used_twice_wherever_the_power_is_cut(monkeypatch):
    monkeypatch.setattr(counter, "BLOCK", 4)
    for first_cut in range(50):
        board, used = Board(), []
        for cut in [first_cut, *range(50)]:
            board.bytes_until_power_cut = cut
            with suppress(PowerCut):
                values = Counter(board, 7)
                while True:
                    used.append(values.take())
                    values.reserve()
        assert used == sorted(set(used))


@pytest.mark.parametrize("copy", ["a", "b"])
def test_damage_to_one_copy_loses_nothing(copy):
    rig = Rig()
    rig.choose("yellow")
    highest = max(frames.header_of(frame)[2] for frame in rig.ble.sent)
    for name, content in rig.board.files.items():
        if name.endswith(copy):
            rig.board.files[name] = content[:-1] + bytes([content[-1] ^ 1])
    rig.boot()
    assert (rig.state.category, rig.state.faults) == ("yellow", 0)
    assert frames.header_of(rig.ble.sent[-1])[2] > highest


@pytest.mark.parametrize("record", ["counter", "use"])
def test_a_tag_that_has_lost_both_copies_does_not_pass_for_a_fresh_one(record):
    rig = Rig()
    rig.choose("red")
    rig.board.files |= {name: b"junk" for name in rig.board.files if record in name}
    for _ in range(2):
        rig.boot()
        assert rig.wait(30)[1] == {signals.ORANGE}
        assert rig.state.faults == STORAGE if record == "use" else rig.ble.advert is None


def test_a_press_that_cannot_be_saved_does_not_look_saved():
    rig = Rig()
    rig.choose("green")
    rig.board.flash_fails = True
    rig.choose("red")
    assert rig.wait(1) == ({(0, 128, 0)}, {signals.ORANGE}, {True, False})
    rig.tell(Show(0, 1, 1, "red"))
    rig.tell(Reset(0, 1))
    state, _ = rig.status()
    assert (state.use, state.category, state.revision, state.faults) == (0, "green", 1, STORAGE)


def test_the_alarm_needs_no_flash_and_is_saved_once_there_is_some():
    rig = Rig()
    rig.board.flash_fails = True
    for closed in True, False, True:
        rig.board.closed = closed
        rig.wait(2)
    assert rig.state.removed
    rig.board.flash_fails = False
    rig.wait(10)
    rig.boot()
    assert (rig.state.removed, rig.state.faults) == (True, 0)


def test_with_failing_flash_a_tag_reports_it_and_then_falls_silent_rather_than_repeat(monkeypatch):
    monkeypatch.setattr(counter, "BLOCK", 8)
    rig = Rig(tick_ms=100)
    rig.board.flash_fails = True
    assert rig.listen(200)[-1].faults == STORAGE
    assert rig.ble.advert is None
    rig.boot()
    assert rig.ble.advert is None
    rig.board.flash_fails = False
    rig.wait(12)
    counters = [frames.header_of(frame)[2] for frame in rig.ble.sent]
    assert counters == sorted(set(counters))
    assert rig.state.faults == 0
