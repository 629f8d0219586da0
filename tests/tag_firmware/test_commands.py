import random

import pytest

from tag_firmware import commands, events, frames, signals
from tag_firmware.ccm import Ccm
from tag_firmware.commands import Bind, Errand, Reset, Show
from tags.wearable.cipher import Cipher
from tests.tag_firmware.rig import CENTRAL, CHALLENGE, Board, Rig

STARTED = (22, 9, 7, 21, 15)


@pytest.mark.parametrize("mic_length", [6, 8])
def test_the_tags_cipher_agrees_with_the_servers(mic_length):
    draw = random.Random(mic_length).randbytes
    for length in range(70):
        key, nonce, plain = draw(16), draw(13), draw(length)
        ours, sealed = Ccm(key, Board().encrypt_block), Cipher(key).seal(nonce, plain, mic_length)
        assert ours.seal(nonce, plain, mic_length) == sealed
        assert ours.unseal(nonce, sealed, mic_length) == plain
        assert ours.unseal(nonce, sealed[:-1], mic_length) is None


def test_a_shown_category_is_lit_and_the_next_press_names_it():
    rig = Rig()
    rig.tell(Show(0, 0, 5, "yellow"))
    assert (rig.board.large, rig.state.showing, rig.state.revision) == ((255, 255, 0), 5, 0)
    rig.choose("red")
    state, press = rig.status()
    assert (state.showing, press.over) == (0, 5)


@pytest.mark.parametrize(("unseen", "over"), [(Show(0, 0, 2, "red"), 1), (Reset(0, 0), 0)])
def test_a_press_does_not_answer_what_came_while_the_led_blinked_its_choices(unseen, over):
    rig = Rig()
    rig.tell(Show(0, 0, 1, "green"))
    rig.push(2.3)
    rig.push(0.2)
    rig.tell(unseen)
    rig.push(1.8)
    _, press = rig.status()
    assert (press.category, press.over) == ("yellow", over)


@pytest.mark.parametrize(
    "late", [Show(0, 0, 1, "green"), Reset(0, 0), Show(1, 1, 1, "green"), Bind(1, STARTED)]
)
def test_a_command_that_a_press_overtook_or_for_another_use_is_ignored(late):
    rig = Rig()
    rig.choose("red")
    before = vars(rig.state)
    rig.tell(late)
    assert vars(rig.state) == before


def test_a_command_with_any_bit_altered_or_cut_or_under_another_key_changes_nothing():
    rig = Rig()
    show = Show(0, 0, 1, "black")
    for bit in range(8 * commands.LENGTH):
        rig.write((int.from_bytes(rig.seal(show)) ^ 1 << bit).to_bytes(commands.LENGTH))
    for length in range(commands.LENGTH):
        rig.write(rig.seal(show)[:length])
    rig.write(commands.seal(Cipher(bytes(16)), rig.ble.values[CHALLENGE], bytes(4), show))
    assert rig.state.category == "white"
    rig.tell(show)
    assert rig.state.category == "black"


def test_a_recorded_command_is_of_no_use_later():
    rig = Rig()
    recorded = rig.seal(Show(0, 0, 1, "green"))
    rig.write(recorded)
    rig.tell(Show(0, 0, 2, "red"))
    rig.write(recorded)
    rig.boot()
    rig.write(recorded)
    assert rig.state.category == "red"


def test_a_command_held_back_until_the_next_connection_is_of_no_use():
    rig = Rig()
    rig.ble.interrupt(events.CENTRAL_CONNECT, CENTRAL)
    held_back = rig.seal(Show(0, 0, 1, "green"))
    rig.ble.interrupt(events.CENTRAL_DISCONNECT, CENTRAL)
    rig.write(held_back)
    assert rig.state.category == "white"


def test_a_tag_is_heard_while_connected_and_drops_a_central_that_lingers():
    rig = Rig()
    rig.ble.interrupt(events.CENTRAL_CONNECT, CENTRAL)
    assert rig.listen(59)
    assert not rig.ble.connectable
    rig.wait(1.2)
    assert rig.ble.connectable


def test_a_dynamic_id_comes_from_the_first_binding_of_each_use():
    rig = Rig(id="00005E0053AF", dynamic=True)
    rig.tell(Bind(0, STARTED))
    rig.tell(Bind(0, (23, 1, 1, 0, 0)))
    rig.boot()
    assert (rig.tag.id, rig.state.bound) == ("220907211500005E0053AF", True)
    rig.tell(Reset(0, 0))
    assert rig.tag.id == "00005E0053AF"


def test_find_blinks_and_beeps_for_half_a_minute():
    rig = Rig()
    rig.tell(Errand(0, 3, "find"))
    rig.wait(28)
    assert rig.state.errand == 3
    large, _, buzzer = rig.wait(1.9)
    assert (signals.DARK in large, True in buzzer) == (True, True)
    rig.wait(0.2)
    assert rig.wait(3)[::2] == ({(255, 255, 255)}, {False})


def test_a_reset_leaves_nothing_of_the_last_victim():
    rig = Rig()
    rig.board.closed = True
    rig.tell(Bind(0, STARTED))
    rig.choose("black")
    rig.board.closed = False
    rig.wait(1)
    rig.tell(Reset(0, 1))
    fresh = vars(frames.State(use=1, battery=80))
    assert all(vars(content) == fresh for content in rig.status() + rig.listen(20))
    rig.boot()
    assert [vars(content) for content in rig.status()] == [fresh]
