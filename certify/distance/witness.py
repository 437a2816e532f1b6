"""Upper bounds on the distance: light logicals, from random information sets."""

import ctypes
import random
from collections.abc import Sequence
from functools import reduce
from itertools import chain

import numpy as np

from certify.codes.css import CSSCode, LogicalBasis, Side, Word
from certify.distance.information_sets import (
    Indices,
    KernelSampler,
    Mask,
    elimination_cost,
    random_tags,
    round_cost,
)
from certify.distance.permutations import Permutation, compose, orbit_numbers, random_power, random_product

_MAX_ROUNDS_PER_GUESS = 16
_NANOSECONDS_PER_GUESS = 3e7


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

    Half of a long run goes to guesses: that a light word is fixed by a random cyclic subgroup of the
    symmetries `generators`, or lies mostly in half of the orbits or blocks. The lightest words of quasi-cyclic codes
    often do, and are then far easier to find.

    `round_cost` estimates the nanoseconds of a round, and `start_cost` those that a run spends before its first.
    """

    def __init__(self, code: CSSCode, basis: LogicalBasis, side: Side, generators: Sequence[Permutation] = ()) -> None:
        self._n = code.n
        self._generators = tuple(generators)
        self._degrees = np.bincount(np.fromiter(chain.from_iterable(code.checks(side)), int), minlength=code.n)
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
        each = min(_MAX_ROUNDS_PER_GUESS, 1 + int(_NANOSECONDS_PER_GUESS / self.round_cost))
        guesses = rounds // (2 * each)
        words = self._sampler.light_words(self._tags, seed, rounds - guesses * each, stop)
        chance = random.Random(seed)
        for _ in range(guesses):
            if stop is not None and stop.value:
                break
            column_of, favoured = self._guess(chance)
            words += self._sampler.light_words(
                self._tags, chance.getrandbits(64), each, stop, column_of=column_of, favoured=favoured
            )
        return min(words, key=len, default=None)

    def sample(self, seed: int, rounds: int, count: int, stop: ctypes.c_int | None = None) -> list[Word]:
        """Up to `count` light logicals, lightest first, no two of which differ by a stabilizer."""
        return self._sampler.light_words(self._tags, seed, rounds, stop, count=count)

    def _guess(self, chance: random.Random) -> tuple[Indices | None, Mask | None]:
        """The qubits to take together, or else those to favour."""
        kind = chance.randrange(8) if self._generators else 0
        if kind == 0 and self._degrees.min() < self._degrees.max() and chance.random() < 0.5:
            blocks = np.unique(self._degrees, return_inverse=True)[1]
        elif kind == 0:
            # Codes are mostly written block by block, even when no symmetry shows the blocks.
            blocks = np.arange(self._n) * chance.choice((2, 2, 4, 8)) // self._n
        else:
            element = reduce(compose, (random_product(self._generators, self._n, chance) for _ in range(3)))
            if kind >= 4:
                return np.array(orbit_numbers([random_power(element, chance)], self._n), np.int32), None
            blocks = np.array(orbit_numbers([element] if kind == 1 else self._generators, self._n))
        count = int(blocks.max()) + 1
        return None, np.isin(blocks, chance.sample(range(count), count // 2))
