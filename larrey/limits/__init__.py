"""How much one caller may ask of this process. docs/limits.md gives the figures."""
