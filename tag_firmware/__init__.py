"""The wearable tag's MicroPython, and the radio codec that it shares with the server."""
