"""Runs blocks of shots on threads, and counts them in a fixed order so that the number of threads does not show."""

import ctypes
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass

from certify.codes.css import SIDES, CSSCode, LogicalBasis
from certify.decode.defaults import MAX_ITER, RESTARTS
from certify.decode.experiment import Judge, block_shots, decode_block, sample_block
from certify.decode.graph import side_graph
from certify.decode.noise import Noise
from certify.decode.restarts import RestartingDecoder
from certify.decode.tally import Tally

_POLL_SECONDS = 0.1
# Blocks differ in cost and are counted in order, so each thread needs several in hand to stay busy.
_BLOCKS_PER_THREAD = 8


@dataclass(frozen=True)
class Settings:
    shots: int
    seed: int = 0
    max_failures: int | None = None
    max_iter: int = MAX_ITER
    restarts: int = RESTARTS


class Simulation:
    """`tallies` has one entry for each noise. At every moment it counts the first shots of the full run."""

    def __init__(self, code: CSSCode, basis: LogicalBasis, noises: Sequence[Noise], settings: Settings) -> None:
        self.noises, self.settings = noises, settings
        self.tallies = [Tally() for _ in noises]
        graphs = {side: side_graph(code, side) for side in SIDES}
        self._decoders = [
            {s: RestartingDecoder(graphs[s], noise.flip_rates, settings.max_iter, settings.restarts) for s in SIDES}
            for noise in noises
        ]
        self._judge = Judge(code, basis)
        self._block_shots = block_shots(code.n)

    def fraction_done(self, point: int) -> float:
        tally, settings = self.tallies[point], self.settings
        return min(1, max(tally.shots / settings.shots, tally.failures / (settings.max_failures or math.inf)))

    def is_done(self, point: int) -> bool:
        return self.fraction_done(point) == 1

    def run(self, jobs: int, deadline: float = math.inf, on_progress: Callable[[], None] = lambda: None) -> None:
        """Returns early at `deadline`, a time on the monotonic clock. Ctrl-C leaves `tallies` valid."""
        stops = [ctypes.c_int(0) for _ in self.noises]
        blocks = self._blocks()
        running: deque[tuple[int, Future[Tally]]] = deque()
        pool = ThreadPoolExecutor(jobs)
        try:
            while time.monotonic() < deadline:
                while len(running) < jobs * _BLOCKS_PER_THREAD and (task := next(blocks, None)):
                    running.append((task[0], pool.submit(self._run_block, *task, stops[task[0]])))
                if not running:
                    return
                point, future = running[0]
                if self.is_done(point):
                    running.popleft()[1].cancel()
                elif wait([future], _POLL_SECONDS).done:
                    self.tallies[point] += running.popleft()[1].result()
                    stops[point].value = self.is_done(point)
                on_progress()
        finally:
            for stop in stops:
                stop.value = 1
            pool.shutdown(cancel_futures=True)

    def _blocks(self) -> Iterator[tuple[int, int]]:
        """The noises take turns, so that a run which is cut short says something of each."""
        for block in range(-(-self.settings.shots // self._block_shots)):
            points = [point for point in range(len(self.noises)) if not self.is_done(point)]
            if not points:
                return
            yield from ((point, block) for point in points)

    def _run_block(self, point: int, block: int, stop: ctypes.c_int) -> Tally:
        shots = min(self._block_shots, self.settings.shots - block * self._block_shots)
        errors = sample_block(self.noises[point], self.settings.seed, block, shots)
        return decode_block(self._judge, self._decoders[point], errors, stop)
