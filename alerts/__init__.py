"""Automatic alerts: the ISAN platform, and the doors by which systems reach it."""
