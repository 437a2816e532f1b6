"""The Trellis rule as a proof method. One sweep settles the problem."""

import math
import time
from dataclasses import dataclass
from functools import cached_property, partial

from certify.distance.method import QUICK_SEARCH_NODES, Aim, Cost, Finding, Method, Proof, Step, Work
from certify.distance.trellis.ordering import MOST_SLOTS, Sweep, narrowest_sweep

# The format's limit.
MOST_REPLAY_BITS = 1 << 32
NODES_FOR_A_PATTERN = 0.02
NODES_FOR_A_COLUMN = 300


@dataclass(frozen=True)
class TrellisProof(Proof):
    order: list[int]


class TrellisMethod(Method):
    def applies(self) -> bool:
        problem = self.problem
        if not self.tuning.trellis or len(problem.observables) > MOST_SLOTS:
            return False
        return sum(map(len, problem.checks)) <= self.tuning.most_ones_for_trellis

    def plan(self, lower: int, aim: Aim) -> Step | None:
        if aim.rival_nodes <= QUICK_SEARCH_NODES or not (sweep := self._sweep_for(aim.target)):
            return None
        nodes = _nodes(sweep)
        if nodes > min(self.tuning.trellis_jump_growth * aim.rival_nodes, aim.most_nodes):
            return None
        # With too little time, steps that each raise the bound are worth more.
        is_late = self.run.seconds_for(nodes * aim.rivals) * self.run.searchers.slots > self.run.seconds_left
        if is_late and math.isfinite(aim.rival_nodes):
            return None
        return Step(aim.target - 1, nodes, partial(self._settle, sweep, aim.target), is_last=True)

    def forecast(self, lower: int, target: int) -> list[Work]:
        sweep = self._sweep_for(target)
        if sweep is None:
            return [Work(math.inf)]
        # A sweep keeps one worker busy, and the others wait.
        nodes = QUICK_SEARCH_NODES + _nodes(sweep) * self.run.searchers.slots
        return [Work(nodes, partial(self._rehearse, sweep, target))]

    def _rehearse(self, sweep: Sweep, target: int, seconds: float) -> Cost | None:
        from certify.distance.trellis.sweeping import Sweeper

        starts: list[float] = []
        with self.run.stop_within(seconds) as stop:
            Sweeper(sweep, target, stop, lambda: starts.append(time.monotonic())).lightest_logical()
        done = min(len(starts) - 1, len(sweep.stages))
        if done < 1:
            return None
        return Cost(_nodes(sweep), (starts[done] - starts[0]) * _nodes(sweep) / _nodes(Sweep(sweep.stages[:done])))

    @cached_property
    def _sweep(self) -> Sweep | None:
        return narrowest_sweep(self.problem, self.tuning)

    def _sweep_for(self, target: int) -> Sweep | None:
        """None unless the verifier has the memory to replay it for this bound."""
        sweep = self._sweep
        return sweep if sweep and (target + sweep.slots) << sweep.slots <= MOST_REPLAY_BITS else None

    def _settle(self, sweep: Sweep, target: int) -> Finding | None:
        from certify.distance.trellis.sweeping import Sweeper  # Imports numpy.

        run = self.run
        description = run.describe(f"sweeping the trellis of {self.structure.label}")
        sweeper = Sweeper(sweep, target, run.stop, partial(run.watcher.progress, description))
        logical = sweeper.lightest_logical()
        if run.stop.is_set:
            return None
        order = [stage.column for stage in sweep.stages]
        return Finding(TrellisProof(len(logical) if logical else target, order), logical)


def _nodes(sweep: Sweep) -> float:
    return NODES_FOR_A_PATTERN * sweep.patterns + NODES_FOR_A_COLUMN * len(sweep.stages)
