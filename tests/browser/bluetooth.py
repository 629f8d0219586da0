"""Chromium's emulated Bluetooth adapter, with each operation passed on to a virtual tag."""

from base64 import b64decode, b64encode
from contextlib import suppress

from bleak.exc import BleakError

from tag_firmware import commands

ARGUMENT = "--enable-features=WebBluetooth"

_PROPERTIES = {commands.CHALLENGE: "read", commands.COMMAND: "write", commands.STATUS: "read"}
_SUCCESS, _TIMED_OUT = 0x00, 0x08


class Adapter:
    """It answers only while the test is inside a call to Playwright, such as `expect`."""

    def __init__(self, device, radio):
        self.choice = None
        """The tag that the user picks from the browser's list. With none, they cancel."""
        self._radio = radio
        self._clients, self._characteristics, self._prompts = {}, {}, set()
        self._browser = device.context.browser.new_browser_cdp_session()
        self._emulate("enable", state="powered-on", leSupported=True)
        self._browser.on("BluetoothEmulation.gattOperationReceived", self._connect)
        self._browser.on("BluetoothEmulation.characteristicOperationReceived", self._operate)
        self._page = device.context.new_cdp_session(device.page)
        self._page.send("DeviceAccess.enable")
        self._page.on("DeviceAccess.deviceRequestPrompted", self._choose)

    def add(self, tag):
        address = tag.node.mac
        self._clients[address] = self._radio.client(tag)
        self._emulate(
            "simulatePreconnectedPeripheral",
            address=address,
            name=tag.id[-11:],
            manufacturerData=[],
            knownServiceUuids=[commands.SERVICE],
        )
        service = self._emulate("addService", address=address, serviceUuid=commands.SERVICE)
        for uuid, use in _PROPERTIES.items():
            added = self._emulate(
                "addCharacteristic", **service, characteristicUuid=uuid, properties={use: True}
            )
            self._characteristics[added["characteristicId"]] = (address, uuid)

    def _emulate(self, method, **parameters):
        return self._browser.send(f"BluetoothEmulation.{method}", parameters)

    def _choose(self, prompt):
        """A prompt is announced again with each device found, and takes one answer."""
        address = self.choice and self.choice.node.mac
        listed = any(device["id"] == address for device in prompt["devices"])
        if prompt["id"] in self._prompts or (address and not listed):
            return
        self._prompts.add(prompt["id"])
        if address:
            self._page.send("DeviceAccess.selectPrompt", {"id": prompt["id"], "deviceId": address})
        else:
            self._page.send("DeviceAccess.cancelPrompt", {"id": prompt["id"]})

    def _connect(self, operation):
        client = self._clients[operation["address"]]
        if operation["type"] == "connection":
            # The emulation does not tell when the page hangs up.
            with suppress(BleakError, TimeoutError):
                client.disconnect()
                client.connect()
        code = _SUCCESS if client.is_connected else _TIMED_OUT
        self._emulate("simulateGATTOperationResponse", **operation, code=code)

    def _operate(self, operation):
        address, uuid = self._characteristics[operation["characteristicId"]]
        client = self._clients[address]
        answer = {key: operation[key] for key in ("characteristicId", "type")}
        if operation["type"] == "read":
            answer["data"] = b64encode(client.read_gatt_char(uuid)).decode()
        else:
            client.write_gatt_char(uuid, b64decode(operation["data"]), response=True)
        self._emulate("simulateCharacteristicOperationResponse", **answer, code=_SUCCESS)
