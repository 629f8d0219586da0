"""Incidents, their ISANs, who joined them, and the journal."""
