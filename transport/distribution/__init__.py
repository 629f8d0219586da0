"""Who goes next, in which vehicle and to which hospital.

The rules are model-written, and no clinician has reviewed them. A commander confirms each trip.
"""
