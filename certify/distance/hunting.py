"""Spends a growing budget on the witness search of one side, in seeded batches."""

import math
from contextlib import closing

from certify.codes.css import Word
from certify.distance.run import Run
from certify.distance.witness import WitnessSearch

FIRST_BATCH_NANOSECONDS = 4e6
BATCH_GROWTH = 1.3
LONGEST_BATCH_NANOSECONDS = 1e9


class Hunt:
    def __init__(self, search: WitnessSearch, name: str, run: Run) -> None:
        self._search = search
        self._run = run
        self._tally = run.checkpoint.tally(name)
        self._batches = 0
        self._budget = 0.0

    def spend(self, nanoseconds: float, description: str) -> Word | None:
        """The lightest logical of all batches paid for so far. What does not pay for a batch is kept for later."""
        run, tally = self._run, self._tally
        self._budget += nanoseconds
        while (cost := self._cost(self._batches)) <= self._budget:
            self._budget -= cost
            self._batches += 1

        def tick() -> None:
            run.checkpoint.save_if_due()
            run.watcher.progress(description)

        jobs = ((seed, self._rounds(seed)) for seed in range(tally.done, self._batches))
        with closing(run.searchers.in_order(self._search.run, jobs, run.stop, tick)) as words:
            for word in words:
                if word and (not tally.words or len(word) < len(tally.words[-1][1])):
                    tally.words.append((tally.done, word))
                tally.done += 1
        # A checkpoint may know later batches. Using them early would change the steps that follow.
        return next((word for seed, word in reversed(tally.words) if seed < self._batches), None)

    def _rounds(self, seed: int) -> int:
        steps = min(seed, math.ceil(math.log(LONGEST_BATCH_NANOSECONDS / FIRST_BATCH_NANOSECONDS, BATCH_GROWTH)))
        return max(1, int(FIRST_BATCH_NANOSECONDS * BATCH_GROWTH**steps / self._search.round_cost))

    def _cost(self, seed: int) -> float:
        return self._search.start_cost + self._rounds(seed) * self._search.round_cost
