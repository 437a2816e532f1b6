"""Upper bounds on the distance: light logicals, from random information sets."""

import ctypes
import random
from collections.abc import Sequence

import numpy as np

from certify.codes.css import CSSCode, LogicalBasis, Side, Word
from certify.distance.information_sets import (
    Indices,
    KernelSampler,
    elimination_cost,
    random_tags,
    round_cost,
)
from certify.distance.permutations import Permutation, compose, orbit_numbers, random_product

_ROUNDS_PER_SUBCODE = 8


def is_logical(code: CSSCode, basis: LogicalBasis, side: Side, word: Sequence[int]) -> bool:
    """Whether these are distinct qubits that meet every check evenly and some detector oddly."""
    qubits = set(word)
    return (
        len(qubits) == len(word)
        and all(0 <= qubit < code.n for qubit in qubits)
        and not any(len(qubits.intersection(row)) % 2 for row in code.checks(side))
        and any(len(qubits.intersection(row)) % 2 for row in basis.detectors(side))
    )


class WitnessSearch:
    """Looks for light logicals of one side. Runs may share it between threads.

    With `generators`, which should be symmetries of the code, part of each run goes to subcodes: the words that a
    random subgroup fixes, or that lie in a few of its orbits. Quasi-cyclic codes often have their lightest words there,
    and these are far easier to find in the shorter code.

    `round_cost` estimates the nanoseconds of a round, and `start_cost` those that a run spends before its first.
    """

    def __init__(self, code: CSSCode, basis: LogicalBasis, side: Side, generators: Sequence[Permutation] = ()) -> None:
        self._n = code.n
        self._generators = tuple(generators)
        self._sampler = KernelSampler(code.checks(side), code.n)
        # A word's tag is a random projection of its products with the detectors, so a nonzero tag proves it a logical.
        self._tags = np.zeros(code.n, np.uint64)
        for detector, tag in zip(basis.detectors(side), random_tags(basis.k), strict=True):
            self._tags[list(detector)] ^= tag
        rank = min(len(code.checks(side)), code.n - basis.k)
        self.start_cost = elimination_cost(rank, code.n)
        self.round_cost = round_cost(rank, code.n)

    def run(self, seed: int, rounds: int, stop: ctypes.c_int | None = None) -> Word | None:
        """The lightest logical met. Unless `stop` is set, it depends on `seed` and `rounds` alone."""
        subcodes = rounds // (2 * _ROUNDS_PER_SUBCODE) if self._generators else 0
        words = self._sampler.light_words(self._tags, seed, rounds - subcodes * _ROUNDS_PER_SUBCODE, stop)
        chance = random.Random(seed)
        for _ in range(subcodes):
            if stop is not None and stop.value:
                break
            words += self._sampler.light_words(
                self._tags, chance.getrandbits(64), _ROUNDS_PER_SUBCODE, stop, column_of=self._subcode(chance)
            )
        return min(words, key=len, default=None)

    def sample(self, seed: int, rounds: int, count: int, stop: ctypes.c_int | None = None) -> list[Word]:
        """Up to `count` light logicals, lightest first, no two of which differ by a stabilizer."""
        return self._sampler.light_words(self._tags, seed, rounds, stop, count=count)

    def _subcode(self, chance: random.Random) -> Indices:
        element = random_product(self._generators, self._n, chance)
        return np.array(orbit_numbers([compose(element, element)], self._n), np.int32)
