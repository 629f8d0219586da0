"""Benchmarks. docs/speed.md has their method and present figures."""
