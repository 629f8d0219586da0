from dataclasses import dataclass


@dataclass(frozen=True)
class Pace:
    """How long a gateway waits for each thing, in seconds."""

    gather: float = 0.2
    """Frames are saved and reported together, this often."""
    heartbeat: float = 0.7
    """With nothing to report, it asks for commands at the next gathering after this."""
    answer: float = 15
    """For the server."""
    retry: float = 1
    """After the server or the adapter has failed, and after a first failed delivery."""
    longest_retry: float = 30
    deaf: float = 15
    """With no advertisement at all, before the scan is started anew."""
    lately: float = 30
    """A tag is called only this soon after it was heard."""
    connect: float = 10
    """Also for disconnecting, and for starting and stopping a scan."""
    visit: float = 30
    """For all that is said over one connection."""
