"""Alerts from cars: ITU-T Y.4119, Y.4467 and Y.4468."""
