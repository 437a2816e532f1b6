"""The last filters before a proof: a longer sieve, then exhaustive searches of rising weight."""

from certify.codes.css import SIDES
from certify.codes.reductions import side_problem
from certify.construction.build import construct
from certify.discover.batches import Contender
from certify.discover.sieve import distance_bound
from certify.distance.search.quick_test import find_light_logical
from certify.runtime.stop import Stop

_SIEVE_EFFORT = 3
# Above this weight an exhaustive search costs a real share of the proof, which would only repeat it.
_TOP_RUNG = 14


def may_reach(contender: Contender, distance: int, stop: Stop) -> bool:
    """False only on meeting a logical lighter than `distance`."""
    size = contender.recipe.size
    bound = distance_bound(contender.shifts, contender.coefficients, size, distance, stop, _SIEVE_EFFORT)
    if bound is not None and bound < distance:
        return False
    built, block = construct(contender.recipe), contender.recipe.block_size
    shift = tuple(qubit - qubit % block + (qubit + 2) % block for qubit in range(built.code.n))
    limit = min(distance - 1, _TOP_RUNG)
    problems = (side_problem(built.code, built.basis, side) for side in SIDES)
    return all(find_light_logical(problem, limit, (shift,), stop) is None for problem in problems)
