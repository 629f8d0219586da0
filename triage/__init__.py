"""Victims: tag IDs, event kinds, the fold and photos."""
