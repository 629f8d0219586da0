from uos import *  # noqa: F403


def uname():
    return type("Uname", (), {"machine": "ESP32C3 module with ESP32C3"})
