"""Upper bounds on the distance: light logicals, from random information sets."""

import ctypes
import random
from collections.abc import Sequence
from functools import partial, reduce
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
_SUBCODES_PER_GUESS = 4  # Each is at most about half as long as the code, and so several times cheaper.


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
            search = partial(self._sampler.light_words, self._tags, stop=stop)
            if self._generators and chance.random() < 0.5:
                for _ in range(_SUBCODES_PER_GUESS):
                    words += search(chance.getrandbits(64), 1 + each // 2, column_of=self._fixed_subcode(chance))
            else:
                words += search(chance.getrandbits(64), each, favoured=self._half_of_the_blocks(chance))
        return min(words, key=len, default=None)

    def sample(self, seed: int, rounds: int, count: int, stop: ctypes.c_int | None = None) -> list[Word]:
        """Up to `count` light logicals, lightest first, no two of which differ by a stabilizer."""
        return self._sampler.light_words(self._tags, seed, rounds, stop, count=count)

    def _element(self, chance: random.Random) -> Permutation:
        return reduce(compose, (random_product(self._generators, self._n, chance) for _ in range(3)))

    def _fixed_subcode(self, chance: random.Random) -> Indices:
        """The orbits of a random cyclic subgroup. The words that it fixes are their unions."""
        return np.array(orbit_numbers([random_power(self._element(chance), chance)], self._n), np.int32)

    def _half_of_the_blocks(self, chance: random.Random) -> Mask:
        if self._generators and chance.random() < 0.75:
            subgroup = [self._element(chance)] if chance.random() < 0.4 else self._generators
            blocks = np.array(orbit_numbers(subgroup, self._n))
        elif self._degrees.min() < self._degrees.max() and chance.random() < 0.5:
            blocks = np.unique(self._degrees, return_inverse=True)[1]
        else:
            # Codes are mostly written block by block, even when no symmetry shows the blocks.
            blocks = np.arange(self._n) * chance.choice((2, 2, 4, 8)) // self._n
        count = int(blocks.max()) + 1
        return np.isin(blocks, chance.sample(range(count), count // 2))
