"""Hands each call to the test, as a line of JSON, over loopback. With no test, it does nothing."""

import json
import os
import socket

radios = []


class UUID:
    def __init__(self, value):
        self.value = value

    def __eq__(self, other):
        return self.value == other.value


def _pack(value):
    if isinstance(value, UUID):
        return {"uuid": value.value}
    if isinstance(value, bytes):
        return {"bytes": value.hex()}
    return [_pack(each) for each in value] if isinstance(value, (tuple, list)) else value


def _unpack(value):
    if isinstance(value, dict):
        return UUID(value["uuid"]) if "uuid" in value else bytes.fromhex(value["bytes"])
    return tuple(_unpack(each) for each in value) if isinstance(value, list) else value


class BLE:
    def __init__(self):
        radios.append(self)
        self._link = None
        if port := os.getenv("RADIO_PORT"):
            self._link = socket.socket()
            self._link.connect(socket.getaddrinfo("127.0.0.1", int(port))[0][-1])

    def config(self, name):
        return 0, bytes.fromhex("00005e0053af")

    def irq(self, handler):
        self._handler = handler

    def fetch_interrupts(self):
        for event, data in self._call("interrupts", (), {}) or ():
            self._handler(event, data)

    def __getattr__(self, name):
        return lambda *arguments, **options: self._call(name, arguments, options)

    def _call(self, name, arguments, options):
        if not self._link:
            return ((1, 2, 3),) if name == "gatts_register_services" else None
        options = {key: _pack(value) for key, value in options.items()}
        self._link.write(json.dumps([name, _pack(arguments), options]) + "\n")
        result, errno = _unpack(json.loads(self._link.readline()))
        if errno:
            raise OSError(errno)
        return result
