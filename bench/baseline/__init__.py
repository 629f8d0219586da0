"""The obvious Django build of a live victim list, against which Larrey is measured."""
