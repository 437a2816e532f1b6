"""Upper bounds on the distance: light logicals, from random information sets."""

import random
from collections.abc import Sequence
from functools import partial, reduce

from certify.algebra.words import Matrix, Word, column_weights
from certify.distance.symmetry.permutations import Permutation, compose, orbit_numbers, random_power, random_product
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.light_words.descents import COST_IN_PLAIN_ROUNDS, DescendingSampler
from certify.light_words.logicals import LogicalSampler
from certify.problem import Problem
from certify.runtime.stop import Stop


class WitnessSearch:
    """Looks for light logicals of one problem. Runs may share it between threads.

    Half of a long run goes to guesses: that a light word is fixed by a random cyclic subgroup of the
    symmetries `generators`, or lies mostly in half of the orbits or blocks. The lightest words of quasi-cyclic codes
    often do, and are then far easier to find. If the checks or the `null_words` are sparse, the other half goes to
    descents, which make use of that.

    `round_cost` estimates the nanoseconds of a round, and `start_cost` those that a run spends before its first.
    """

    def __init__(
        self,
        problem: Problem,
        generators: Sequence[Permutation] = (),
        null_words: Matrix = (),
        tuning: Tuning = DEFAULT_TUNING,
    ) -> None:
        self._tuning = tuning
        self._n = problem.width
        self._generators = tuple(generators)
        self._degrees = column_weights(problem.checks, problem.width)
        logicals = LogicalSampler(problem.width, problem.checks, problem.observables)
        self._sampler, self._tags = logicals.kernel, logicals.tags
        self.start_cost, self.round_cost = logicals.start_cost, logicals.round_cost
        is_sparse = _is_sparse(problem.checks, tuning) or _is_sparse(null_words, tuning)
        self._descents = DescendingSampler(logicals, null_words) if is_sparse and tuning.witness_descents else None

    def run(self, seed: int, rounds: int, stop: Stop | None = None) -> Word | None:
        """The lightest logical met. Unless `stop` is set, it depends on `seed` and `rounds` alone."""
        each = min(self._tuning.rounds_per_guess, 1 + int(self._tuning.guess_ns / self.round_cost))
        guesses = rounds // (2 * each) if self._tuning.witness_guesses else 0
        words = self._without_guess(seed, rounds - guesses * each, rounds * self.round_cost, stop)
        chance = random.Random(seed)
        for _ in range(guesses):
            if stop is not None and stop.is_set:
                break
            search = partial(self._sampler.light_words, self._tags, stop=stop)
            if self._generators and chance.random() < 0.5:
                for _ in range(self._tuning.subcodes_per_guess):
                    words += search(chance.getrandbits(64), 1 + each // 2, column_of=self._fixed_subcode(chance))
            else:
                words += search(chance.getrandbits(64), each, favoured=self._half_of_the_blocks(chance))
        return min(words, key=len, default=None)

    def _without_guess(self, seed: int, rounds: int, run_cost: float, stop: Stop | None) -> list[Word]:
        if self._descents is None or run_cost < self._tuning.least_ns_for_descents or rounds < COST_IN_PLAIN_ROUNDS:
            return self._sampler.light_words(self._tags, seed, rounds, stop)
        word = self._descents.lightest(seed, rounds // COST_IN_PLAIN_ROUNDS, stop)
        return [word] if word else []

    def _element(self, chance: random.Random) -> Permutation:
        return reduce(compose, (random_product(self._generators, self._n, chance) for _ in range(3)))

    def _fixed_subcode(self, chance: random.Random) -> list[int]:
        """The orbits of a random cyclic subgroup. The words that it fixes are their unions."""
        return orbit_numbers([random_power(self._element(chance), chance)], self._n)

    def _half_of_the_blocks(self, chance: random.Random) -> list[bool]:
        if self._generators and chance.random() < 0.75:
            subgroup = [self._element(chance)] if chance.random() < 0.4 else self._generators
            blocks = orbit_numbers(subgroup, self._n)
        elif len(degrees := sorted(set(self._degrees))) > 1 and chance.random() < 0.5:
            blocks = list(map(degrees.index, self._degrees))
        else:
            # Codes are mostly written block by block, even when no symmetry shows the blocks.
            parts = chance.choice((2, 2, 4, 8))
            blocks = [column * parts // self._n for column in range(self._n)]
        count = max(blocks) + 1
        chosen = set(chance.sample(range(count), count // 2))
        return [block in chosen for block in blocks]


def _is_sparse(rows: Matrix, tuning: Tuning) -> bool:
    return bool(rows) and sum(map(len, rows)) <= tuning.sparse_weight_for_descents * len(rows)
