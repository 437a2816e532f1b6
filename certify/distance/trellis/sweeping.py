"""Sweeps the columns, keeping the least weight for each pattern of parities of the open rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.algebra.words import Word
from certify.distance.trellis.ordering import Stage, Sweep
from certify.runtime.stop import Stop

# The memory for the way back. With less, more is swept again.
MOST_CHOICE_BITS = 1 << 29
BLOCK_SLOTS = 16  # So that a block of weights stays in the cache.

Weights = NDArray[np.unsignedinteger[Any]]
Choices = dict[int, bytes]
"""For some stages, a bit for each pattern: whether its lightest word holds the stage's column."""


class Sweeper:
    """Weights of `target` or more all count as `target`."""

    def __init__(self, sweep: Sweep, target: int, stop: Stop, tick: Callable[[], None]) -> None:
        self._stages = sweep.stages
        self._target = target
        self._stop = stop
        self._tick = tick

    def lightest_logical(self) -> Word | None:
        """None if there is none below the target, or if the run was stopped."""
        end = len(self._stages)
        weights, _ = self._sweep(end, keeps_from=end)
        weights[0] = self._target
        pattern = int(weights.argmin())
        if weights[pattern] == self._target:
            return None
        # All choices may not fit in memory, so the way back is found a stretch at a time.
        logical = []
        while end:
            start = self._stretch_before(end)
            _, choices = self._sweep(end, keeps_from=start)
            if self._stop.is_set:
                return None
            for index in reversed(range(start, end)):
                if choices[index][pattern >> 3] >> (pattern & 7) & 1:
                    logical.append(self._stages[index].column)
                    pattern ^= self._stages[index].flipped
            end = start
        return tuple(sorted(logical))

    def _stretch_before(self, end: int) -> int:
        bits = 0
        while end and bits < MOST_CHOICE_BITS:
            end -= 1
            bits += 1 << self._stages[end].slots
        return end

    def _sweep(self, end: int, keeps_from: int) -> tuple[Weights, Choices]:
        weights = np.zeros(1, np.min_scalar_type(self._target + 1))
        choices: Choices = {}
        for index, stage in enumerate(self._stages[:end]):
            if self._stop.is_set:
                return np.full_like(weights, self._target), {}
            self._tick()
            size = 1 << stage.slots
            if size > len(weights):
                weights = np.pad(weights, (0, size - len(weights)), constant_values=self._target)
            weights = weights[:size]
            with_column = _with_column(weights, stage)
            if index >= keeps_from:
                choices[index] = np.packbits(with_column < weights, bitorder="little").tobytes()
            np.minimum(weights, with_column, out=weights)
            for slot in stage.closed:
                weights.reshape(-1, 2, 1 << slot)[:, 1] = self._target
        return weights, choices


def _with_column(weights: Weights, stage: Stage) -> Weights:
    """For each pattern, the least weight of a word that holds the stage's column."""
    size = 1 << min(stage.slots, BLOCK_SLOTS)
    blocks = weights.reshape(-1, size)
    high, low = divmod(stage.flipped, size)
    places = np.arange(size) ^ low
    result = np.empty_like(blocks)
    for index, block in enumerate(result):
        source = blocks[index ^ high]
        np.add(source.take(places) if low else source, 1, out=block)
    return result.ravel()
