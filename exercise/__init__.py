"""The simulator behind `larrey demo`. It uses the same doors as real devices."""
