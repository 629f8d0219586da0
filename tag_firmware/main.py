"""What a board runs when its power comes on. In a bundle, this file is beside the package."""

import json
from time import sleep

import bluetooth

from tag_firmware.board import Esp32C3
from tag_firmware.ids import IDENTITY_FILE
from tag_firmware.signals import DARK, ORANGE
from tag_firmware.tag import Tag

TICK_S = 0.02
WATCHDOG_MS = 8000
MAINTENANCE_MS = 600_000


def run() -> None:
    board = Esp32C3()
    ble = bluetooth.BLE()
    try:
        identity = board.load(IDENTITY_FILE)
        if not identity:
            print("This board has no identity. Run: larrey tags provision")
            return
        board.set_watchdog(WATCHDOG_MS)
        tag = Tag(json.loads(identity), board, ble, bluetooth.UUID)
        tag.start()
        while True:
            sleep(TICK_S)
            tag.tick()
    except KeyboardInterrupt:  # From mpremote, whose copying the watchdog must not cut short.
        board.set_watchdog(MAINTENANCE_MS)
    finally:
        # Until the watchdog restarts it, a tag that has stopped must not look or sound alive.
        board.light(DARK, ORANGE)
        board.buzz(False)
        ble.active(False)


if __name__ == "__main__":
    run()
