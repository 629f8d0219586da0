"""What a tag says of its own accord: presses, the strap, the battery and its faults."""

from tag_firmware import frames, signals
from tag_firmware.commands import Errand
from tests.tag_firmware.rig import Rig


def test_the_self_test_beeps_once_and_then_the_small_led_shows_life():
    rig = Rig()
    assert (rig.board.small, rig.board.buzzing) == (signals.CYAN, True)
    rig.wait(1)
    assert rig.wait(4)[1:] == ({signals.CYAN, signals.DARK}, {False})
    assert rig.board.fed_at == rig.board.now


def test_the_advertisement_carries_the_company_id():
    assert Rig(company_id=0x1234).ble.advert[:7] == bytes.fromhex("020106 1bff 3412")


def test_a_press_is_on_the_air_at_once_and_its_age_grows():
    rig = Rig()
    rig.push(2.3)
    rig.board.down = True
    while not rig.tag.state().revision:
        heard = rig.listen(0.05)
    assert [(content.kind, content.age_s) for content in heard] == [(frames.PRESS, 0)]
    rig.wait(100)
    assert 100 - frames.RESEAL_S <= rig.status()[1].age_s <= 100


def test_the_last_32_presses_come_round_between_states():
    rig = Rig(tick_ms=100)
    for _ in range(35):
        rig.choose("red")
    for _ in range(2):
        rig.wait(5)
        heard = rig.listen(4 * 32)
        revisions = [content.revision for content in heard if content.kind == frames.PRESS]
        assert set(revisions) == set(range(4, 36))
        assert revisions.count(35) == 32
        assert len(revisions) == len(heard) // 2
        assert [content.revision for content in rig.status()] == [35, *range(35, 28, -1)]
        rig.boot()


def test_a_quiet_tag_seals_only_its_heartbeat_however_the_battery_jitters():
    rig = Rig()
    for second in range(59):
        rig.board.millivolts = 3300 if second % 7 == 0 else 3990 + 20 * (second % 2)
        rig.wait(1)
    assert len(set(rig.ble.sent)) == 4


def test_a_low_battery_is_shown_and_does_not_flicker_at_the_threshold():
    rig = Rig()
    for millivolts in 3640, 3690:
        rig.board.millivolts = millivolts
        rig.wait(3)
        assert rig.state.low_battery
        assert rig.wait(3)[1] == {signals.ORANGE, signals.DARK}
    rig.board.millivolts = 0
    rig.wait(3)
    assert (rig.state.battery, rig.state.faults) == (0, 1 << frames.FAULTS.index("battery"))


def test_a_strap_that_was_never_fastened_or_only_shaken_raises_no_alarm():
    rig = Rig()
    for closed, seconds in [(True, 0.5), (False, 5), (True, 5), (False, 0.1), (True, 5)]:
        rig.board.closed = closed
        rig.wait(seconds)
    assert not rig.state.removed


def test_an_opened_strap_stays_latched_through_closing_hushing_and_a_power_cut():
    rig = Rig()
    for closed in True, False, True:
        rig.board.closed = closed
        rig.wait(2)
    rig.boot()
    rig.wait(2)
    assert True in rig.wait(2)[2]
    rig.tell(Errand(0, 1, "hush"))
    rig.boot()
    rig.wait(2)
    assert rig.wait(2)[1:] == ({signals.ORANGE, signals.DARK}, {False})
    assert rig.state.removed


def test_hushing_beforehand_does_not_silence_the_alarm():
    rig = Rig()
    rig.board.closed = True
    rig.wait(2)
    rig.tell(Errand(0, 1, "hush"))
    rig.board.closed = False
    rig.boot()
    rig.wait(2)
    assert rig.state.removed
    assert True in rig.wait(2)[2]


def test_a_tag_with_a_dead_radio_shows_it_takes_presses_and_sends_them_later():
    rig = Rig()
    rig.ble.broken = True
    rig.boot()
    assert rig.board.small == signals.ORANGE
    rig.choose("green")
    assert rig.wait(10)[0] == {(0, 128, 0)}
    rig.ble.broken = False
    assert frames.PRESS in [content.kind for content in rig.listen(12)]
    assert (rig.state.category, rig.state.faults) == ("green", 0)
