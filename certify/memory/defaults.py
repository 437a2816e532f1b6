"""What `certify circuit` does unless it is told otherwise. Its help reads these, so nothing is imported here."""

DEFAULT_P = 0.001
DEFAULT_MINUTES = 5
"""For a search without `at_least`, since the code's own distance may be out of reach."""
