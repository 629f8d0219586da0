#!/usr/bin/env python
"""`python manage.py X` is `larrey X`."""

from larrey.cli import main

if __name__ == "__main__":
    main()
