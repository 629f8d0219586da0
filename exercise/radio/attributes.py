"""A peripheral's GATT table, with the permissions and buffers that Bumble does not enforce."""

from collections.abc import Callable, Sequence

from bumble import att, core, gatt, gatt_server
from bumble.device import Connection, Device

Properties = gatt.Characteristic.Properties
Service = tuple[core.UUID, Sequence[tuple[core.UUID, int]]]

_WRITABLE = Properties.WRITE | Properties.WRITE_WITHOUT_RESPONSE
_DEFAULT_ROOM = 20


class Attributes:
    """It takes the place of whatever the device offered before."""

    def __init__(
        self,
        device: Device,
        services: Sequence[Service],
        on_write: Callable[[Connection, int], None] = lambda *_: None,
    ) -> None:
        self._server = device.gatt_server = gatt_server.Server(device)
        self._on_write = on_write
        offered = [
            gatt.Service(uuid, [self._characteristic(*each) for each in characteristics])
            for uuid, characteristics in services
        ]
        self._server.add_services(offered)
        self.handles = tuple(tuple(c.handle for c in each.characteristics) for each in offered)
        self.values = {handle: b"" for handles in self.handles for handle in handles}
        self.room = dict.fromkeys(self.values, _DEFAULT_ROOM)
        """What a central writes beyond this is cut off, as in MicroPython."""

    def set(self, handle: int, value: bytes) -> None:
        self.values[handle] = value
        self.room[handle] = max(self.room[handle], len(value))

    async def announce(self, handle: int, value: bytes) -> None:
        """Send a value to those who have subscribed to it."""
        attribute = self._server.get_attribute(handle)
        assert attribute
        await self._server.notify_subscribers(attribute, value)
        await self._server.indicate_subscribers(attribute, value)

    def _characteristic(self, uuid: core.UUID, flags: int) -> gatt.Characteristic[bytes]:
        def read(connection: Connection) -> bytes:
            if not flags & Properties.READ:
                raise att.ATT_Error(att.ErrorCode.READ_NOT_PERMITTED)
            return self.values[made.handle]

        def write(connection: Connection, value: bytes) -> None:
            if not flags & _WRITABLE:
                raise att.ATT_Error(att.ErrorCode.WRITE_NOT_PERMITTED)
            self.values[made.handle] = value[: self.room[made.handle]]
            self._on_write(connection, made.handle)

        made: gatt.Characteristic[bytes] = gatt.Characteristic(
            uuid,
            Properties(flags & 0xFF),
            att.Attribute.READABLE | att.Attribute.WRITEABLE,
            gatt.CharacteristicValue(read, write),
        )
        return made
