"""What a child process loads to run BLISS. It changes the interpreter, so nothing else imports it."""

import sys

# igraph would load matplotlib, which takes longer than most graphs do.
sys.modules["matplotlib"] = None  # type: ignore[assignment]
sys.set_int_max_str_digits(0)  # Group orders come from BLISS as text.

from certify.distance.symmetry.tanner_group import tanner_symmetries  # noqa: E402

__all__ = ["tanner_symmetries"]
