"""What lies between the radios: distance, loss and links that break."""

import math
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING

from bumble import core, hci, ll
from bumble.controller import Controller
from bumble.link import LocalLink

if TYPE_CHECKING:
    from exercise.radio.node import Node

RANGE_M = 50.0
MOST_ADVERT_BYTES = 31

_RSSI_AT_ONE_METRE = -59
_L2CAP_HEADER = 4


@dataclass(frozen=True)
class Advert:
    data: bytes
    scan_response: bytes = b""
    connectable: bool = True

    def __post_init__(self) -> None:
        longest = max(len(self.data), len(self.scan_response))
        if longest > MOST_ADVERT_BYTES:
            raise ValueError(f"An advertisement holds {MOST_ADVERT_BYTES} bytes, not {longest}.")


class Air(LocalLink):
    """Connections are Bumble's, from GATT down to the link layer. Advertisements are our own.

    Bumble hands each advertisement to every node, twice, and formats a log line for each:
    some hundred tags would fill a core.
    """

    def __init__(self, *, seed: int = 0, loss: float = 0.0) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.random = Random(seed)
        self.loss = loss
        """The share of advertisements that each listener misses."""
        self.nodes: dict[hci.Address, Node] = {}
        self.listeners: list[Node] = []

    def broadcast(self, sender: "Node", advert: Advert) -> None:
        for listener in list(self.listeners):
            distance_m = listener.distance_to(sender)
            if listener is sender or distance_m > RANGE_M or self.random.random() < self.loss:
                continue
            rssi = _RSSI_AT_ONE_METRE - 20 * math.log10(max(distance_m, 0.1))
            listener.hear(sender, advert, round(rssi))

    def find_le_controller(self, address: hci.Address) -> Controller | None:
        node = self.nodes.get(address)
        return node.controller if node else None

    def send_advertising_pdu(
        self, sender_controller: Controller, packet: ll.AdvertisingPdu
    ) -> None:
        assert isinstance(packet, ll.ConnectInd)
        # At once: were the peer to stop advertising first, the link would be half open.
        self.nodes[packet.advertiser_address].accept(packet)

    def send_acl_data(
        self,
        sender_controller: Controller,
        destination_address: hci.Address,
        transport: core.PhysicalTransport,
        data: bytes,
    ) -> None:
        sender = self.nodes[sender_controller.random_address]
        receiver = self.nodes[destination_address]
        for node in (sender, receiver):
            if node.drop_at == data[_L2CAP_HEADER]:
                node.drop_at = None
                sender.drop(receiver)
                return
        receiver.controller.on_link_acl_data(sender.address, transport, data)
