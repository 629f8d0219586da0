"""Bluetooth without hardware, for the demo, the tests and the benchmark.

The real firmware runs at one end and the real gateway at the other. All of it belongs to one
event loop, and none of it is thread-safe: other threads go through `thread.RadioThread`.
"""
