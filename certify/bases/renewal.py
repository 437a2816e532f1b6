"""Lightens a basis with no regard to symmetry, by choosing a few of its pairs afresh.

The logicals that commute with the pairs that stay are those of a smaller code. Words turn up among them that are too
heavy to be met among all logicals.
"""

import random
from collections.abc import Sequence

from certify.algebra import gf2
from certify.bases.allowance import Allowance
from certify.bases.classes import Classes
from certify.bases.groups import trivial_group
from certify.bases.operators import Operators, Pair, heaviest_row, rows_of
from certify.bases.pairing import PairSearch
from certify.bases.pool import LogicalPool
from certify.bases.products import OrbitTable, table_cost
from certify.bases.sampling import Request, SectorSampler

# One pair puts all the sampling on its own classes, which suits long codes. More pairs give more bases to choose from.
_PAIRS_RELEASED = (1, 3, 1, 5)
# About as long as it takes to set a step up, and enough words to span the classes of the released pairs many times.
_ROUNDS_PER_STEP = 64
_WORDS_PER_STEP = 128
# Steps in a row that may fail, before the basis is taken to be as light as this method can make it.
_PATIENCE = 24


class Renewal:
    def __init__(
        self, operators: Operators, classes: Classes, samplers: Sequence[SectorSampler], chance: random.Random
    ) -> None:
        self._operators, self._classes, self._samplers, self._chance = operators, classes, samplers, chance
        self._no_symmetry = trivial_group(operators.width)

    def renewed(self, basis: Sequence[Pair], floor: int, allowance: Allowance) -> list[Pair]:
        """Replaces a heaviest pair and a few others by lighter ones, again and again, down to the floor at most."""
        pairs, failures = list(basis), 0
        while failures < _PATIENCE and allowance.lasts and (weight := heaviest_row(pairs)) > floor:
            self._chance.shuffle(pairs)
            # The others are lighter pairs where there are any, since they need not all improve.
            heaviest, *rest = sorted(pairs, key=lambda pair: max(map(len, pair)) < weight)
            staying = max(0, len(pairs) - _PAIRS_RELEASED[failures % len(_PAIRS_RELEASED)])
            lighter = self._lighter_pairs([heaviest, *rest[staying:]], rest[:staying], weight - 1, allowance)
            pairs, failures = (rest[:staying] + lighter, 0) if lighter else (pairs, failures + 1)
        return pairs

    def _lighter_pairs(self, released: list[Pair], kept: list[Pair], limit: int, allowance: Allowance) -> list[Pair]:
        """As many pairs as were released, with no row above the limit, or else none."""
        pool = LogicalPool(self._classes, self._no_symmetry)
        pool.add(rows_of(released))
        request = Request(_ROUNDS_PER_STEP, _WORDS_PER_STEP, limit)
        for sampler in self._samplers:
            pool.add(sampler.commuting_with(rows_of(kept), request, allowance))
        seeds = list(pool.seeds(self._no_symmetry, limit))
        if gf2.rank(map(self._classes.vector, seeds)) < 2 * len(released):
            return []
        allowance.spend(table_cost(len(seeds), limit, 1))
        table = OrbitTable(self._operators, self._classes, self._no_symmetry, seeds, allowance.stop)
        return PairSearch(table, self._chance).lightest_pairs(limit, 0, len(released), allowance)
