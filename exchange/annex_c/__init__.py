"""The JSON messages of the CWA's Annex C. Its WebSocket is in `realtime`."""
