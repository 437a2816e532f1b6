"""The Trellis rule as a proof method. One sweep settles the problem."""

import math
import time
from dataclasses import dataclass
from functools import cached_property, partial

from certify.distance.method import NO_WAY, Aim, Finding, Method, Proof, Step, Timing, Work
from certify.distance.trellis.ordering import MOST_SLOTS, Sweep, narrowest_sweep

# The format's limit.
MOST_REPLAY_BITS = 1 << 32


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
        tuning = self.tuning
        is_far = aim.target - lower >= tuning.long_climb and aim.cost_to_beat >= tuning.small_step_ns
        if (aim.cost_to_beat <= tuning.quick_step_ns and not is_far) or not (sweep := self._sweep_for(aim.target)):
            return None
        cost = self._cost(sweep)
        if cost > min(tuning.trellis_jump_growth * aim.cost_to_beat, aim.most_cost):
            return None
        # A sweep keeps one worker busy. With too little time, steps that each raise the bound are worth more.
        is_late = not self.run.has_time_for(cost * aim.problems_waiting * self.run.searchers.slots)
        if is_late and math.isfinite(aim.cost_to_beat):
            return None
        return Step(aim.target - 1, cost, partial(self._settle, sweep, aim.target), is_last=True)

    def forecast(self, lower: int, target: int) -> list[Work]:
        sweep = self._sweep_for(target)
        if sweep is None:
            return [NO_WAY]
        # A sweep keeps one worker busy, and the others wait.
        cost = self.tuning.quick_step_ns + self._cost(sweep) * self.run.searchers.slots
        return [Work(cost, self.nodes_for(cost), partial(self._rehearse, sweep, target))]

    def _rehearse(self, sweep: Sweep, target: int, seconds: float) -> Timing | None:
        from certify.distance.trellis.sweeping import Sweeper

        starts: list[float] = []
        with self.run.stop_within(seconds) as stop:
            Sweeper(sweep, target, stop, lambda: starts.append(time.monotonic())).lightest_logical()
        done = min(len(starts) - 1, len(sweep.stages))
        if done < 1:
            return None
        share_done = self._cost(Sweep(sweep.stages[:done])) / self._cost(sweep)
        return Timing(self.nodes_for(self._cost(sweep)), (starts[done] - starts[0]) / share_done)

    def _cost(self, sweep: Sweep) -> float:
        return self.tuning.trellis_pattern_ns * sweep.patterns + self.tuning.trellis_column_ns * len(sweep.stages)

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
