"""Bounds on the distance: witnesses from above, exhaustive search from below."""
