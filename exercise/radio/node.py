"""One radio, with the limits of a real one."""

import asyncio
from collections.abc import Callable
from typing import Self

from bumble import att, hci, ll
from bumble.controller import Controller
from bumble.device import AdvertisingType, Connection, Device, LegacyAdvertiser
from bumble.host import Host

from exercise.radio.air import RANGE_M, Advert, Air

# The fewest that common adapters hold.
MOST_CONNECTIONS = 3

_MOST_ADVERT_DELAY_S = 0.01

Scanner = Callable[["Node", Advert, int], None]


class Busy(Exception):
    """The radio cannot begin another connection now."""


class Node:
    def __init__(self, air: Air, position_m: float, most_connections: int) -> None:
        self.air = air
        self.position_m = position_m
        """Everything stands along one line."""
        self.most_connections = most_connections
        self.drop_at: att.Opcode | None = None
        """The next such packet to or from this node is lost, and its link with it."""
        number = (0xC0 << 40) + len(air.nodes) + 1
        self.address = hci.Address(number.to_bytes(6, "little"))
        self.controller = Controller(str(self.address), link=air)
        self.controller.le_features &= ~hci.LeFeatureMask.LE_EXTENDED_ADVERTISING
        self.device = Device(address=self.address, host=Host(self.controller, self.controller))
        self.device.connect_own_address_type = hci.OwnAddressType.RANDOM
        self.device.on(Device.EVENT_CONNECTION, self._connected)
        self._next_advert: asyncio.Handle | None = None
        self._scanners: list[Scanner] = []
        self._wanted: hci.Address | None = None
        self._attempt: asyncio.Future[Connection] | None = None
        air.nodes[self.address] = self

    @classmethod
    async def on(
        cls, air: Air, position_m: float = 0.0, most_connections: int = MOST_CONNECTIONS
    ) -> Self:
        node = cls(air, position_m, most_connections)
        await node.device.power_on()
        return node

    @property
    def mac(self) -> str:
        return self.address.to_string(with_type_qualifier=False)

    @property
    def peers(self) -> list["Node"]:
        return [self.air.nodes[address] for address in self.controller.le_connections]

    def distance_to(self, other: "Node") -> float:
        return abs(self.position_m - other.position_m)

    def drop_distant_links(self) -> None:
        for peer in self.peers:
            if self.distance_to(peer) > RANGE_M:
                self.drop(peer)

    def advertise(self, advert: Advert, interval_s: float) -> None:
        """From now until it is stopped, or until a central connects."""
        self.stop_advertising()
        loop = asyncio.get_running_loop()

        def send() -> None:
            delay_s = self.air.random.uniform(0, _MOST_ADVERT_DELAY_S)
            self._next_advert = loop.call_later(interval_s + delay_s, send)
            self.air.broadcast(self, advert)

        self._next_advert = loop.call_soon(send)

    def stop_advertising(self) -> None:
        if self._next_advert:
            self._next_advert.cancel()
            self._next_advert = None

    def scan(self, scanner: Scanner) -> None:
        self._scanners.append(scanner)
        self._tune()

    def stop_scanning(self, scanner: Scanner) -> None:
        self._scanners = [other for other in self._scanners if other != scanner]
        self._tune()

    def connect(self, address: hci.Address) -> "asyncio.Future[Connection]":
        """It waits for the peer's next advertisement, for ever unless it is cancelled."""
        if self._attempt and not self._attempt.done():
            raise Busy("Another connection attempt is in progress.")
        if len(self.peers) >= self.most_connections:
            raise Busy(f"The radio holds {self.most_connections} connections at most.")
        self._wanted = address
        self._attempt = asyncio.get_running_loop().create_future()
        self._attempt.add_done_callback(lambda _: self._tune())
        self._tune()
        return self._attempt

    def drop(self, peer: "Node", reason: int = hci.HCI_ErrorCode.CONNECTION_TIMEOUT_ERROR) -> None:
        """End a link at both ends, with no packet that could still be in flight."""
        for one, other in ((self, peer), (peer, self)):
            if link := one.controller.le_connections.get(other.address):
                one.controller.on_le_disconnected(link, reason)

    def hang_up(self, connection: Connection) -> None:
        reason = hci.HCI_ErrorCode.REMOTE_USER_TERMINATED_CONNECTION_ERROR
        self.drop(self.air.nodes[connection.peer_address], reason)

    def fall_silent(self) -> None:
        self.stop_advertising()
        self._scanners = []
        if self._attempt:
            self._attempt.cancel()
        self._tune()
        for peer in self.peers:
            self.drop(peer)

    def hear(self, sender: "Node", advert: Advert, rssi: int) -> None:
        for scanner in self._scanners:
            scanner(sender, advert, rssi)
        if self._connecting and advert.connectable and sender.address == self._wanted:
            has_room = len(sender.peers) < sender.most_connections
            if has_room and sender not in self.peers:
                self._initiate(sender.address)

    def accept(self, request: ll.ConnectInd) -> None:
        self.stop_advertising()
        # Bumble takes a connection only for an advertiser of its own, in controller and host.
        advertiser = self.controller.le_legacy_advertiser
        advertiser.own_address_type, advertiser.enabled = hci.OwnAddressType.RANDOM, True
        self.device.legacy_advertiser = LegacyAdvertiser(
            self.device,
            AdvertisingType.UNDIRECTED_CONNECTABLE_SCANNABLE,
            hci.OwnAddressType.RANDOM,
            hci.Address.ANY,
            auto_restart=False,
        )
        self.controller.on_le_connect_ind(request)

    @property
    def _connecting(self) -> bool:
        return self._attempt is not None and not self._attempt.done()

    def _tune(self) -> None:
        if self in self.air.listeners:
            self.air.listeners.remove(self)
        if self._scanners or self._connecting:
            self.air.listeners.append(self)

    def _initiate(self, address: hci.Address) -> None:
        # Not `Device.connect`, which cannot be cancelled and takes an incoming link for its own.
        self.controller.pending_le_connection = hci.HCI_LE_Create_Connection_Command(
            le_scan_interval=96,
            le_scan_window=96,
            initiator_filter_policy=0,
            peer_address_type=address.address_type,
            peer_address=address,
            own_address_type=hci.OwnAddressType.RANDOM,
            connection_interval_min=24,
            connection_interval_max=40,
            max_latency=0,
            supervision_timeout=400,
            min_ce_length=0,
            max_ce_length=0,
        )
        self.controller.create_le_connection(address)

    def _connected(self, connection: Connection) -> None:
        if connection.role != hci.Role.CENTRAL:
            return
        if self._attempt and self._connecting and connection.peer_address == self._wanted:
            self._attempt.set_result(connection)
        else:
            self.hang_up(connection)  # The attempt was given up at the last moment.
