"""Data by ISAN: sealed files from an alert's system to the systems that have accepted it."""
