"""Victims as a table: CSV and XLSX, out and in."""
