"""For the Unix MicroPython. A pin is low while a file has its name."""

import os

import bluetooth


class Pin:
    IN, OUT, PULL_UP = range(3)

    def __init__(self, number, mode=None, pull=None, value=None):
        self.number = number

    def value(self, level=None):
        return f"low-{self.number}" not in os.listdir()


class ADC:
    ATTN_11DB = 3

    def __init__(self, pin, atten):
        pass

    def read_uv(self):
        return 2_000_000


class WDT:
    def __init__(self, timeout):
        print("watchdog", timeout)

    def feed(self):
        for radio in bluetooth.radios:
            radio.fetch_interrupts()


def reset():
    open("restarted", "w").close()
