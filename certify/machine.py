"""What this machine offers."""

import os


def available_cores() -> int:
    """The cores this process may use, which under a batch scheduler are fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
