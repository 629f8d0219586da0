"""The roles, and the groups of them that routes and event kinds name."""

from django.db import models


class Role(models.TextChoices):
    MER = "mer", "medical emergency responder"
    MEO = "meo", "medical emergency officer"
    MEC = "mec", "medical emergency commander"
    HOSPITAL = "hospital", "hospital"
    CREW = "crew", "ambulance crew"
    PARTNER = "partner", "partner system"
    GATEWAY = "gateway", "tag gateway"
    UPLINK = "uplink", "uplink of a scene"
    SYSTEM = "system", "alerting, responding or curing system"
    MONITOR = "monitor", "collector of metrics"
    ADMIN = "admin", "administrator"


Roles = frozenset[Role]

ADMINS = Roles({Role.ADMIN})
COMMANDERS = ADMINS | {Role.MEC}
OFFICERS = COMMANDERS | {Role.MEO}
RESPONDERS = OFFICERS | {Role.MER}
READERS = RESPONDERS | {Role.PARTNER}
OVERSEERS = OFFICERS | {Role.PARTNER}
MONITORS = ADMINS | {Role.MONITOR}
UPLINKS = Roles({Role.UPLINK})
SIGNED_IN = Roles(Role) - {Role.MONITOR, Role.UPLINK}
