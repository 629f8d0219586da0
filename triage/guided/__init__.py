"""Guided triage: reading, checking, keeping and interpreting protocol files."""
