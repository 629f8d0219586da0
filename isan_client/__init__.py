"""A client of the ISAN platform, for alerting, responding and curing systems. Needs no Django."""

from isan_client.client import Client
from isan_client.errors import BadEnvelope, BadFile, BadKey, ClientError, Refused, Unreachable
from isan_client.exchange import Exchange
from isan_client.files import KINDS, File, Kind
from isan_client.keys import PrivateKeys, PublicKeys
from isan_client.pins import Pins
from isan_client.rounds import Listener, Provider

__all__ = [
    "KINDS",
    "BadEnvelope",
    "BadFile",
    "BadKey",
    "Client",
    "ClientError",
    "Exchange",
    "File",
    "Kind",
    "Listener",
    "Pins",
    "PrivateKeys",
    "Provider",
    "PublicKeys",
    "Refused",
    "Unreachable",
]
