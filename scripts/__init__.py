"""What the build and the Makefile run."""
