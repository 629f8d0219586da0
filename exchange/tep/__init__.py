"""OASIS EDXL Tracking of Emergency Patients. It writes 1.0, and reads 1.0 and 1.1."""
