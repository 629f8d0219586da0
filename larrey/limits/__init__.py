"""How much one caller may ask of this process. docs/reference/guards.md has the figures."""
