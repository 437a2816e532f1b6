"""Completes part of a basis, and lightens a whole one by choosing a few of its pairs afresh.

Both sample the logicals that commute with the pairs that stay. Those are a smaller code's, in which words turn up that
are too heavy to be met among all logicals.
"""

import random
from collections.abc import Sequence

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.bases.allowance import Allowance
from certify.bases.classes import Classes
from certify.bases.groups import trivial_group
from certify.bases.operators import Operators, Pair, heaviest_row, rows_of
from certify.bases.pairing import PairSearch
from certify.bases.pool import LogicalPool
from certify.bases.products import OrbitTable, table_cost
from certify.bases.sampling import SectorSampler
from certify.codes.pauli_basis import pair_up

_ROUNDS = 64
_WORDS_PER_MISSING_PAIR = 4
# One pair puts all the sampling on its own classes, which suits long codes. More pairs give more bases to choose from.
_PAIRS_RELEASED = (1, 3, 1, 5)
_WORDS_PER_STEP = 128
# Renewal ends when this many steps in a row have left the heaviest pair as it was.
_PATIENCE = 24
# Of Gram–Schmidt, for each operator and each pair.
_NANOSECONDS_PER_UPDATE = 500


class Completer:
    def __init__(
        self, operators: Operators, classes: Classes, samplers: Sequence[SectorSampler], chance: random.Random
    ) -> None:
        self._operators, self._classes, self._samplers, self._chance = operators, classes, samplers, chance
        self._no_symmetry = trivial_group(operators.width)

    def completed(self, part: Sequence[Pair], basis: Sequence[Pair], allowance: Allowance) -> list[Pair]:
        """A basis that starts with `part`. What sampling does not supply is made from the other `basis`."""
        operators = self._operators
        sampled = self._sample(part, _WORDS_PER_MISSING_PAIR * (len(basis) - len(part)), allowance)
        paulis = [operators.to_pauli(word) for word in (*sampled, *rows_of(basis))]
        kept = [operators.to_pauli(word) for word in rows_of(part)]
        allowance.spend(_NANOSECONDS_PER_UPDATE * len(paulis) * len(basis))
        return [
            (operators.from_pauli(gf2.to_word(first)), operators.from_pauli(gf2.to_word(second)))
            for first, second in pair_up(operators.n, [*kept, *paulis], paired=len(part))
        ]

    def renewed(self, basis: Sequence[Pair], floor: int, allowance: Allowance) -> list[Pair]:
        """Replaces the heaviest pair and a few others by lighter ones, again and again, down to the floor at most."""
        pairs, failures = list(basis), 0
        while failures < _PATIENCE and allowance.lasts and (weight := heaviest_row(pairs)) > floor:
            self._chance.shuffle(pairs)
            pairs.sort(key=lambda pair: max(map(len, pair)) < weight)
            others = min(_PAIRS_RELEASED[failures % len(_PAIRS_RELEASED)], len(pairs)) - 1
            heaviest, *rest = pairs
            released, kept = [heaviest, *rest[len(rest) - others :]], rest[: len(rest) - others]
            lighter = self._lighter_pairs(released, kept, weight - 1, allowance)
            pairs, failures = (kept + lighter, 0) if lighter else (pairs, failures + 1)
        return pairs

    def _lighter_pairs(self, released: list[Pair], kept: list[Pair], limit: int, allowance: Allowance) -> list[Pair]:
        """As many pairs as were released, with no row above the limit, or else none."""
        pool = LogicalPool(self._classes, self._no_symmetry)
        pool.add(rows_of(released) + self._sample(kept, _WORDS_PER_STEP, allowance))
        seeds = list(pool.seeds(self._no_symmetry, limit))
        if gf2.rank(map(self._classes.vector, seeds)) < 2 * len(released):
            return []
        allowance.spend(table_cost(len(seeds), limit, 1))
        table = OrbitTable(self._operators, self._classes, self._no_symmetry, seeds)
        search, best = PairSearch(table, self._chance, allowance), []
        while len(found := search.most_pairs(limit, len(released))) == len(released):
            best, limit = found, heaviest_row(found) - 1
        return best

    def _sample(self, kept: Sequence[Pair], count: int, allowance: Allowance) -> list[Word]:
        rows = rows_of(kept)
        return [word for sampler in self._samplers for word in sampler.commuting_with(rows, _ROUNDS, count, allowance)]
