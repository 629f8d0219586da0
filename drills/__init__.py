"""Kills each part of a running Larrey under load, and counts what that cost.

See docs/reference/drills.md.
"""

from pathlib import Path

DEPLOY = Path(__file__).parent.parent / "deploy"


class DrillFailed(Exception):
    """The drill could not be played, so it says nothing either way."""
