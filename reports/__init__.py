"""What goes on paper: the handover sheet of a victim, and the report on an incident."""
