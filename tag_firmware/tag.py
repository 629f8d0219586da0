"""The tag: `start` it, then `tick` it every 20 to 100 ms."""

from tag_firmware import commands, frames, signals
from tag_firmware.air import Air
from tag_firmware.battery import Battery
from tag_firmware.button import LINK, Button
from tag_firmware.ccm import Ccm
from tag_firmware.contact import Contact
from tag_firmware.counter import Counter
from tag_firmware.ids import dynamic_id
from tag_firmware.memory import MOST_PRESSES, Memory
from tag_firmware.radio import Radio
from tag_firmware.readings import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from tag_firmware.seams import Board

FIND_MS = 30_000
_CHORES_MS = 1000
_RETRY_FLASH_MS = 10_000


class Tag:
    def __init__(
        self,
        identity: "dict[str, Any]",
        board: "Board",
        ble: "Any",
        uuid: "Callable[[Any], object]",
    ) -> None:
        now = board.now_ms()
        self._identity = identity
        self._board = board
        self._cipher = Ccm(bytes.fromhex(identity["key"]), board.encrypt_block)
        self._memory = Memory(board, identity["number"])
        self._counter = Counter(board, identity["number"])
        self._air = Air(self._cipher, identity["number"], self._counter)
        self._readings = Readings(self._air, board.random(1)[0])
        company_id = identity.get("company_id", frames.TEST_COMPANY_ID)
        self._radio = Radio(ble, uuid, board, company_id, identity["id"])
        self._button = Button(board.button_down(), now)
        # Slow to close, so that fumbling with the strap does not arm it and then set it off.
        self._strap = Contact(board.strap_closed(), close_ms=1000, open_ms=200)
        self._battery = Battery(board.battery_mv())
        self._signals = signals.Signals(board)
        self._seen = 0  # The last `Show` that the LED was free to light.
        self._find_until = 0
        self._chores_due = 0
        self._flash_due = 0

    @property
    def id(self) -> str:
        """Its victim's ID. Until it is bound, a tag with dynamic IDs has only its label's."""
        label: str = self._identity["id"]
        started = self._memory.started
        return dynamic_id(started, label) if started and self._identity["dynamic"] else label

    @property
    def candidate(self) -> "str | None":
        """The category that is being chosen with the button."""
        return self._button.candidate

    def state(self) -> frames.State:
        memory = self._memory
        return frames.State(
            use=memory.use,
            category=memory.category,
            revision=memory.revision,
            showing=memory.showing,
            errand=memory.errand,
            battery=self._battery.percent,
            faults=self._faults(),
            bound=memory.started is not None,
            removed=memory.removed,
            low_battery=self._battery.low,
            sensor_linked=memory.sensor is not None,
            sensor_connected=self._radio.central.connected,
        )

    def start(self) -> None:
        now = self._board.now_ms()
        for press in self._memory.presses:
            self._air_press(press, None, now)
        self._air_link(None, now)
        self._radio.start(now)
        self._signals.answer(not self._faults(), now)  # The self-test's result.
        self.tick()

    def tick(self) -> None:
        now = self._board.now_ms()
        self._watch_button(now)
        self._watch_strap(now)
        self._radio.receive(self._obey, self._readings.note, now)
        self._watch_sensor(now)
        if now >= self._chores_due:
            self._do_chores(now)
        self._radio.send(self._air, now)
        self._signals.show(self._memory.category, self._button.candidate, self._signal(now), now)
        self._board.feed_watchdog()

    def _watch_button(self, now: int) -> None:
        # The LED blinks the candidate, so nobody sees a `Show` that comes during the choice.
        if not self._button.candidate:
            self._seen = self._memory.showing
        gesture = self._button.poll(self._board.button_down(), now)
        if gesture == LINK:
            self._radio.central.begin_survey(now)
        elif gesture:
            saved = self._memory.press(gesture, self._seen)
            self._signals.answer(saved, now)
            if saved:
                self._air_press(self._memory.presses[-1], now, now)
            self._announce(now, press_first=saved)

    def _watch_strap(self, now: int) -> None:
        memory = self._memory
        self._strap.changed(self._board.strap_closed(), now)
        if self._strap.closed and not memory.armed:
            memory.insist(armed=True)
        elif not self._strap.closed and memory.armed and not memory.removed:
            memory.insist(removed=True, hushed=False)
            self._announce(now)

    def _watch_sensor(self, now: int) -> None:
        central = self._radio.central
        if central.survey and now >= central.survey.ends:
            nearest = central.end_survey()
            link = (self._memory.link + 1) % 256
            linked = nearest is not None and self._memory.change(sensor=nearest, link=link)
            if linked:
                self._drop_readings()
                self._air_link(now, now)
            self._signals.answer(linked, now)
            self._announce(now)
        central.follow(self._memory.sensor, now)
        self._readings.release(self._memory.use, now)

    def _do_chores(self, now: int) -> None:
        self._chores_due = now + _CHORES_MS
        self._battery.sample(self._board.battery_mv())
        if now >= self._flash_due:
            self._flash_due = now + _RETRY_FLASH_MS
            self._counter.reserve()
            if self._memory.failing:
                self._memory.change()
        self._air.put_state(self.state(), now)
        self._air.reseal(now)

    def _obey(self, challenge: bytes, sealed: bytes, now: int) -> None:
        try:
            command = commands.unseal(self._cipher, challenge, sealed)
        except frames.Unreadable:
            return
        memory = self._memory
        if command.use != memory.use:
            return
        if isinstance(command, commands.Bind):
            if memory.started is None:
                memory.change(started=command.started)
        elif isinstance(command, commands.Errand):
            self._run_errand(command, now)
        elif isinstance(command, commands.Release):
            if command.link == memory.link:
                self._unlink()
        elif command.revision != memory.revision:
            return  # Its sender has not seen the last press.
        elif isinstance(command, commands.Show):
            memory.change(category=command.category, showing=command.serial)
        elif memory.reset():
            self._radio.central.end_survey()
            self._drop_readings()
            self._find_until = self._seen = 0
        self._announce(now)

    def _run_errand(self, errand: commands.Errand, now: int) -> None:
        memory = self._memory
        if errand.what == "find":
            self._find_until = now + FIND_MS
        elif errand.what == "link_sensor":
            self._radio.central.begin_survey(now)
        elif errand.what == "unlink_sensor":
            self._radio.central.end_survey()
            self._unlink()
        else:
            self._find_until = 0
            memory.insist(hushed=memory.removed)
        memory.insist(errand=errand.serial)

    def _air_press(self, press: "tuple[int, str, int]", born: "int | None", now: int) -> None:
        revision, category, over = press
        use = self._memory.use
        content = frames.Press(use=use, revision=revision, category=category, over=over, age_s=0)
        self._air.put(content, born, now)
        self._air.keep(presses=MOST_PRESSES, sensor=True)

    def _air_link(self, born: "int | None", now: int) -> None:
        memory = self._memory
        if memory.sensor:
            sensor = int(memory.sensor[-8:], 16)
            link = frames.Link(use=memory.use, serial=memory.link, age_s=0, sensor=sensor)
            self._air.put(link, born, now)

    def _unlink(self) -> None:
        self._memory.insist(sensor=None)
        self._drop_readings()

    def _drop_readings(self) -> None:
        """At once, or the last sensor's next value could be taken for this victim's."""
        self._radio.central.follow(None, 0)
        self._readings.forget()
        self._air.keep(presses=len(self._memory.presses), sensor=False)

    def _announce(self, now: int, *, press_first: bool = False) -> None:
        self._air.put_state(self.state(), now)
        self._air.hurry(now, press_first=press_first)

    def _faults(self) -> int:
        faulty = {
            "storage": self._memory.failing or self._counter.failing,
            "button": self._button.stuck,
            "battery": self._battery.faulty,
            "radio": self._radio.faulty,
        }
        return sum([faulty[name] << bit for bit, name in enumerate(frames.FAULTS)])

    def _signal(self, now: int) -> "tuple[tuple[int, int, int], str, str]":
        if now < self._find_until:
            return signals.FIND
        if self._memory.removed:
            return signals.HUSHED if self._memory.hushed else signals.REMOVED
        if self._radio.central.survey:
            return signals.LINKING
        if self._faults():
            return signals.FAULTY
        return signals.LOW_BATTERY if self._battery.low else signals.WORKING
