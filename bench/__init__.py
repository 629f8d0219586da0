"""Benchmarks. docs/reference/speed.md has their method and present figures."""
