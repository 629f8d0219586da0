import pytest

from tag_firmware import frames, signals
from tests.tag_firmware.rig import Board, Rig

WHITE, RED = (255, 255, 255), (255, 0, 0)


@pytest.mark.parametrize("tick_ms", [20, 100])
@pytest.mark.parametrize(
    ("category", "colours"),
    [
        ("red", {RED}),
        ("yellow", {(255, 255, 0)}),
        ("green", {(0, 128, 0)}),
        ("blue", {(0, 0, 255)}),
        ("black", {(128, 0, 128)}),
        ("silver", {(192, 192, 192), signals.DIM_SILVER}),
    ],
)
def test_a_chosen_category_is_lit_and_sent(category, colours, tick_ms):
    rig = Rig(tick_ms=tick_ms)
    assert rig.wait(1)[0] == {WHITE}
    rig.choose(category)
    assert rig.wait(3)[0] == colours
    state, press = rig.status()
    assert (state.category, state.revision) == (press.category, press.revision) == (category, 1)


@pytest.mark.parametrize(
    ("seconds", "times"), [(0.05, 40), (0.2, 1), (0.2, 20), (1.8, 3), (3, 1), (8, 1), (120, 1)]
)
def test_knocks_a_single_press_or_a_weight_change_nothing(seconds, times):
    rig = Rig()
    rig.push(seconds, times)
    rig.wait(11)
    assert rig.wait(1)[0] == {WHITE}
    assert rig.state.revision == 0


def test_a_bounce_does_not_make_two_holds_of_one():
    rig = Rig(tick_ms=20)
    for down, seconds in [(True, 2.5), (False, 0.02), (True, 3)]:
        rig.board.down = down
        rig.wait(seconds)
    assert rig.state.revision == 0


def test_the_candidate_blinks_and_is_dropped_after_ten_idle_seconds():
    rig = Rig()
    rig.push(2.3)
    assert rig.wait(9)[0] == {RED, signals.DARK}
    rig.wait(1)
    rig.push(1.8)
    assert (rig.state.category, rig.board.large) == ("white", WHITE)


def test_black_takes_a_longer_hold_and_a_short_one_does_not_step_on_to_red():
    rig = Rig()
    rig.push(2.3)
    rig.push(0.2, times=5)
    rig.push(3)
    assert (rig.state.revision, rig.tag.candidate) == (0, "black")


def test_a_stuck_button_is_a_fault_until_it_comes_free():
    board = Board()
    board.down = True
    rig = Rig(board)
    assert rig.wait(5)[:2] == ({WHITE}, {signals.ORANGE})
    assert rig.state.faults == 1 << frames.FAULTS.index("button")
    board.down = False
    rig.wait(2)
    assert rig.state.faults == 0
    board.down = True
    rig.wait(32)
    assert rig.state.faults
