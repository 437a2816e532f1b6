"""One module for each claim beyond the distance. A new one is listed in `kinds.py`."""
