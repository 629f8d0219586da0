"""What command must know of the server's storage. It is a board, since no event can be written."""

from health import disk, pulse
from health.shapes import StorageAlarm, StorageAlarms

# It runs on a reader's thread, which must not wait long for the writer.
PATIENCE_S = 0.05


def present() -> StorageAlarms:
    if (state := pulse.taken(PATIENCE_S)) != "well":
        return StorageAlarms(alarms=[StorageAlarm(id=state)])
    space = disk.space()
    low = StorageAlarm(id="low", free_mb=space.free // disk.MB)
    return StorageAlarms(alarms=[low] if space.is_low else [])
