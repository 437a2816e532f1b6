"""Spends a growing budget on the witness search of one problem, in seeded batches."""

import math
from contextlib import closing
from functools import cached_property

from certify.algebra.words import Word
from certify.distance.context import RunContext
from certify.distance.structure import Structure
from certify.distance.witness.guesses import WitnessSearch


class WitnessBudget:
    def __init__(self, structure: Structure, run: RunContext, least_rounds: int = 1) -> None:
        self._least_rounds = least_rounds
        self._structure = structure
        self._run = run
        self._tally = run.checkpoint.tally(f"witness:{structure.name}")
        self._batches = 0
        self._budget = 0.0

    def spend(self, cost: float, description: str) -> Word | None:
        """The lightest logical of all batches paid for so far. What does not pay for a batch is kept for later."""
        run, tally, tuning = self._run, self._tally, self._run.tuning
        if not tuning.witness_search:
            return None
        most = max(0.0, run.seconds_left) * tuning.witness_share_of_time_left * run.searchers.slots * 1e9
        self._budget += min(cost, most)
        if not self._batches and 2 * self._budget < tuning.first_witness_batch_ns:
            return None  # Small proofs are over before the search would be set up.
        while (cost := self._cost(self._batches)) <= self._budget:
            self._budget -= cost
            self._batches += 1

        def tick() -> None:
            run.checkpoint.save_if_due()
            run.watcher.progress(description)

        jobs = ((seed, self._rounds(seed)) for seed in range(tally.done, self._batches))
        with closing(run.searchers.in_order(self._search.run, jobs, run.stop, tick)) as words:
            for word in words:
                tally.add(word)
        # A checkpoint may know later batches. Using them early would change the steps that follow.
        words_so_far = (word for seed, word in reversed(tally.words) if seed < self._batches)
        return next(filter(self._structure.problem.is_logical, words_so_far), None)

    @cached_property
    def _search(self) -> WitnessSearch:
        structure = self._structure
        return WitnessSearch(
            structure.problem, structure.symmetry.generators, structure.light_null_words, structure.tuning
        )

    def _rounds(self, seed: int) -> int:
        tuning = self._run.tuning
        first, growth = tuning.first_witness_batch_ns, tuning.witness_batch_growth
        steps = min(seed, math.ceil(math.log(tuning.longest_witness_batch_ns / first, growth)))
        return max(self._least_rounds, int(first * growth**steps / self._search.round_cost))

    def _cost(self, seed: int) -> float:
        return self._search.start_cost + self._rounds(seed) * self._search.round_cost
