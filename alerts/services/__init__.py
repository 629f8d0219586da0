"""The ISAN services: parse, generate, convert, compare and map, with addresses placed."""
