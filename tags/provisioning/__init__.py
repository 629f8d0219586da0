"""Making a board into a wearable tag."""
