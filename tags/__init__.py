"""Printed tags."""
