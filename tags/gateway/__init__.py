"""Relays sealed bytes between wearable tags and a server. It holds no keys and needs no Django."""

from tags.gateway.backlog import UnusableQueue
from tags.gateway.gateway import Gateway
from tags.gateway.pace import Pace

__all__ = ["Gateway", "Pace", "UnusableQueue"]
