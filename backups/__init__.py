"""One file with all that a server knows, and the way back from it."""
