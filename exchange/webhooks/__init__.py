"""Pushing updates to other systems: signed, in order, and at least once."""
