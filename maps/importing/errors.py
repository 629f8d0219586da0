class Unusable(Exception):
    """Why a file gave no map, in words for the person who imports it."""
