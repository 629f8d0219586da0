"""An ESP32-C3 wired as in docs/reference/tag-hardware.md. No other file knows a pin."""

import errno
import os
from time import ticks_diff, ticks_ms  # type: ignore[attr-defined]

import cryptolib
from machine import ADC, WDT, Pin
from neopixel import NeoPixel

# None is a strapping pin, so a held button or a closed strap cannot keep the chip from starting.
BATTERY_PIN = 1
BUTTON_PIN = 3
STRAP_PIN = 4
LEDS_PIN = 5
BUZZER_PIN = 6

_BATTERY_DIVIDER = 2
_ECB = 1


class Esp32C3:
    def __init__(self) -> None:
        self._button = Pin(BUTTON_PIN, Pin.IN, Pin.PULL_UP)
        self._strap = Pin(STRAP_PIN, Pin.IN, Pin.PULL_UP)
        self._buzzer = Pin(BUZZER_PIN, Pin.OUT, value=0)
        self._battery = ADC(Pin(BATTERY_PIN), atten=ADC.ATTN_11DB)
        self._leds = NeoPixel(Pin(LEDS_PIN), 2)
        self._ticks = ticks_ms()
        self._now_ms = 0

    def now_ms(self) -> int:
        ticks = ticks_ms()  # These wrap round after twelve days.
        self._now_ms += ticks_diff(ticks, self._ticks)
        self._ticks = ticks
        return self._now_ms

    def button_down(self) -> bool:
        return not self._button.value()

    def strap_closed(self) -> bool:
        return not self._strap.value()

    def battery_mv(self) -> int:
        return int(self._battery.read_uv()) * _BATTERY_DIVIDER // 1000

    def light(self, category: "tuple[int, int, int]", status: "tuple[int, int, int]") -> None:
        self._leds[0] = category
        self._leds[1] = status
        self._leds.write()

    def buzz(self, on: bool) -> None:
        self._buzzer.value(on)

    def load(self, name: str) -> "bytes | None":
        try:
            with open(name, "rb") as file:
                return file.read()
        except OSError as error:
            # A file that cannot be read must not pass for one that never was.
            if error.errno != errno.ENOENT:
                raise
        return None

    def save(self, name: str, content: bytes) -> None:
        with open(name, "wb") as file:
            file.write(content)

    def random(self, length: int) -> bytes:
        return os.urandom(length)

    def encrypt_block(self, key: bytes, block: bytes) -> bytes:
        return bytes(cryptolib.aes(key, _ECB).encrypt(block))

    def set_watchdog(self, timeout_ms: int) -> None:
        """Once set, it can be changed but not stopped."""
        self._watchdog = WDT(timeout=timeout_ms)

    def feed_watchdog(self) -> None:
        self._watchdog.feed()
