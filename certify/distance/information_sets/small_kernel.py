"""Lists all words of a long code of low dimension. To the Information sets rule, they are an empty window's seeds."""

from functools import cached_property

from certify.algebra import gf2
from certify.distance.information_sets.costs import MOST_SEED_DIMENSION
from certify.distance.information_sets.method import InformationSetsProof
from certify.distance.method import Aim, Finding, Method, Step, Work

# The format's limit.
MOST_COLUMNS = 4096


class SmallKernelMethod(Method):
    def applies(self) -> bool:
        problem, tuning = self.problem, self.tuning
        if not tuning.information_sets or not tuning.least_columns_to_list <= problem.width <= MOST_COLUMNS:
            return False
        # Counting comes first, to spare most problems the elimination.
        if problem.null_words or problem.width - len(problem.checks) > MOST_SEED_DIMENSION:
            return False
        return len(self._basis) <= MOST_SEED_DIMENSION and any(flips for _, flips in self._basis)

    def plan(self, lower: int, aim: Aim) -> Step | None:
        return Step(aim.target - 1, 0, self._settle, is_last=True)

    def forecast(self, lower: int, target: int) -> list[Work]:
        cost = self.tuning.quick_step_ns
        return [Work(cost, self.nodes_for(cost))]

    @cached_property
    def _basis(self) -> list[tuple[int, int]]:
        """Words that span all that pass the checks, each with the observables that it flips."""
        observables = list(map(gf2.to_bits, self.problem.observables))
        return [
            (word, gf2.to_bits(index for index, row in enumerate(observables) if gf2.dot(word, row)))
            for word in gf2.kernel(map(gf2.to_bits, self.problem.checks), self.problem.width)
        ]

    def _settle(self) -> Finding:
        words = [(0, 0)]
        for word, flips in self._basis:
            words += [(word ^ other, flips ^ other_flips) for other, other_flips in words]
        lightest = gf2.to_word(min((word for word, flips in words if flips), key=int.bit_count))
        first, *others = ((column,) for column in range(self.problem.width))
        return Finding(InformationSetsProof(len(lightest), False, (first,), tuple(others), None, 1, 0, 0), lightest)
