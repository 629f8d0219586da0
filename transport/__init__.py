"""From the scene to the hospital door: vehicles, hospitals and missions."""
