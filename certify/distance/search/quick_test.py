"""A quick exhaustive test for light logicals, for sifting many problems. It writes no proof."""

from collections.abc import Sequence

from certify.algebra.words import Word
from certify.distance.light_rows import derive_rows
from certify.distance.search.planning import Planner
from certify.distance.structure import ProofOptions
from certify.distance.symmetry.permutations import Permutation
from certify.problem import Problem
from certify.runtime.stop import Stop

# Each rung costs about ten times the one before, so a light word ends the climb early and little is wasted.
RUNG = 2
# Lower limits cost less than setting up their trees does.
LOWEST_RUNG = 6


def find_light_logical(
    problem: Problem, limit: int, generators: Sequence[Permutation], stop: Stop | None = None
) -> Word | None:
    """A logical of weight at most `limit`. None means that there is none, unless `stop` was set."""
    check_sums, null_sums = (derive_rows(rows, problem.width) for rows in (problem.checks, problem.null_words))
    search = Planner(problem, check_sums, null_sums, generators, options=ProofOptions(roots_everywhere=True))
    top = search.limit_below(limit + 1)
    for rung in sorted({top, *range(top, LOWEST_RUNG - 1, -RUNG)}) if top >= 1 else ():
        tree = search.tree(rung)
        if word := tree.search(tree.roots.paths, stop).word:
            return word
    return None
