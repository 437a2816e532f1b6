"""The hint of `lean/Certify/Rules/Cycle.lean`."""

from __future__ import annotations

from contextlib import suppress

from ...verifier.verify import CheckGraph, Problem, Rejected, labels_of, starts_of_odd_cycles
from ..encoding import Value


def cycle_hint(problem: Problem) -> Value:
    """A turn for the boundary, one for each of some checks that meet every other odd cycle, and one for the rest."""
    starts: set[int] = set()
    with suppress(Rejected):  # if the problem is no graph, Lean will say so
        starts.update(starts_of_odd_cycles(CheckGraph(problem, "hints"), labels_of(problem.observables)))
    # In Lean the boundary comes first.
    rest = [check + 1 for check in range(len(problem.checks)) if check not in starts]
    return ([[0], *([check + 1] for check in sorted(starts)), rest],)
