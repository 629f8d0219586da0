"""Missions that another agency drives with vehicles of its own. Ours are not sent on them.

While the agency is only being asked, the mission is `queued`. Once it has accepted, `to_scene`.
"""

from incidents import journal
from transport.models import Mission
from transport.passage import Passage


def hand_to(mission: Mission, agency: str, *, accepted: bool) -> None:
    mission.agency, mission.waiting = agency, False
    mission.state = "to_scene" if accepted else "queued"
    Passage(mission, journal.SERVER).record("dispatched" if accepted else "changed")


def take_back(mission: Mission) -> None:
    mission.agency, mission.state = "", "queued"
    Passage(mission, journal.SERVER).record("changed")
