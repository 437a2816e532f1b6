"""Tightens both bounds until they meet or the run is stopped.

The lower bound climbs one weight at a time, with a share of the work spent on witnesses. Once the search just below
the best witness is within reach, it jumps there. Steps are chosen by counting nodes, so the result does not depend on
the number of workers or on a restart. Only a deadline that is too near changes them.
"""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, field

from certify.codes.css import SIDES, CSSCode, LogicalBasis, Side, Word
from certify.distance.cycles import is_graphlike, shortest_logical
from certify.distance.derived import derive_rows
from certify.distance.engine import MAX_LIMIT
from certify.distance.exhaustion import exhaust
from certify.distance.hunting import Hunt
from certify.distance.interval import Distance, Interval
from certify.distance.permutations import Permutation, image
from certify.distance.planning import QUICK_BREADTH, Plan, SideSearch, estimate_nodes
from certify.distance.run import NOMINAL_NANOSECONDS_PER_NODE, Run
from certify.distance.symmetry import find_symmetry
from certify.distance.witness import WitnessSearch, is_logical

LONGEST_JUMP = 150
"""The most that a jump may multiply the last level's nodes by."""
LONGEST_JUMP_LEVELS = 5
SMALL_TREE_NODES = 2e5
# Witness work, as a share of the level that follows it.
WITNESS_SHARE_OF_STEP = 0.25
WITNESS_SHARE_OF_JUMP = 0.02
SYMMETRY_SHARE_OF_TIME = 0.3
TIME_MARGIN = 1.2
SECONDS_BEFORE_FORECAST = 1.5
LONG_JOB_SECONDS = 60
FORECAST_HUNT_NODES = 2e7


@dataclass
class Bound:
    """What is known of one side. Unless `by_cycles` is set, `plan` is the exhausted tree that gives `lower`."""

    witness: Word
    lower: int = 1
    by_cycles: bool = False
    search: SideSearch | None = None
    plan: Plan | None = None
    levels: list[tuple[int, int]] = field(default_factory=list)
    """The limit and the nodes of each exhausted search."""

    def offer(self, word: Word | None) -> None:
        if word and len(word) < len(self.witness):
            self.witness = word


@dataclass(frozen=True)
class Forecast:
    """The cost of the searches that are left, if the best witnesses so far are lightest. NaN if the run was stopped."""

    distance: Distance
    nodes: float
    seconds: float


class Solver:
    def __init__(self, code: CSSCode, basis: LogicalBasis, hints: Iterable[Word], each_side: bool, run: Run) -> None:
        self._code, self._basis, self._each_side, self._run = code, basis, each_side, run
        self._started = time.monotonic()
        self._forecast_for: list[int] = []
        self._hunts: dict[Side, Hunt] = {}
        self.exchange: Permutation | None = None
        """When there is one, only the X side is searched."""
        self.bounds = {side: Bound(min(basis.logicals(side), key=len)) for side in SIDES}
        for word in sorted(hints, key=len):
            for side, bound in self.bounds.items():
                if len(word) < len(bound.witness) and is_logical(code, basis, side, word):
                    bound.offer(word)

    @property
    def distance(self) -> Distance:
        x, z = (Interval(bound.lower, len(bound.witness)) for bound in self.bounds.values())
        return Distance.of_sides(x, z)

    @property
    def finished(self) -> bool:
        return all(bound.lower >= self._target(side) for side, bound in self.bounds.items())

    def solve(self, most_nodes: float = math.inf) -> None:
        """Stops short of any level that has more than `most_nodes`."""
        self._prepare()
        while not self._run.stop.value and (pending := self._pending()):
            side = min(pending, key=lambda side: self.bounds[side].lower)
            if self.bounds[side].lower > MAX_LIMIT:
                self._run.watcher.notify(f"the search goes no further than weight {MAX_LIMIT}")
                return
            if not self._advance(side, most_nodes):
                return

    def hunt_before_forecast(self) -> None:
        """A witness that is too heavy by one makes the forecast three times too long."""
        for side in self._pending():
            if side in self._hunts:
                self._hunt(side, FORECAST_HUNT_NODES)

    def forecast(self) -> Forecast:
        nodes = 0.0
        for side in self._pending():
            search = self.bounds[side].search
            if search is not None and (limit := search.limit_below(self._target(side))) > MAX_LIMIT:
                nodes = math.inf
            elif search is not None:
                nodes += estimate_nodes(search.likely_tree(limit), 2 * QUICK_BREADTH, self._run.stop)
            if search is None or self._run.stop.value:
                nodes = math.nan
        return Forecast(self.distance, nodes, self._run.seconds_for(nodes))

    def _target(self, side: Side) -> int:
        return len(self.bounds[side].witness) if self._each_side else self.distance.upper

    def _pending(self) -> list[Side]:
        sides = SIDES[:1] if self.exchange else SIDES
        return [side for side in sides if self.bounds[side].lower < self._target(side)]

    def _prepare(self) -> None:
        code, basis, run = self._code, self._basis, self._run
        for side, bound in self.bounds.items():
            if not run.stop.value and is_graphlike(code, side):
                run.watcher.progress(f"finding the shortest cycle of the {side.upper()} side")
                bound.witness = shortest_logical(code, basis, side)
                bound.lower, bound.by_cycles = len(bound.witness), True
        if not (sides := self._pending()):
            return
        run.watcher.progress("finding symmetries")
        derived = {side: [] if run.stop.value else derive_rows(code.checks(side), code.n) for side in SIDES}
        seconds = run.seconds_left * SYMMETRY_SHARE_OF_TIME if math.isfinite(run.deadline) else None
        symmetry = find_symmetry(code, derived, seconds, run.stop)
        if not any(bound.by_cycles for bound in self.bounds.values()):
            self.exchange = symmetry.exchange
        for side in SIDES[:1] if self.exchange else sides:
            if run.stop.value:
                break
            bound = self.bounds[side]
            bound.search = SideSearch(code, basis, side, derived, symmetry.generators, run.checkpoint.allows_surcharges)
            bound.lower = bound.search.bound_from(0)
            self._hunts[side] = Hunt(WitnessSearch(code, basis, side, symmetry.generators), f"witness:{side}", run)
        self._mirror()

    def _mirror(self) -> None:
        if self.exchange:
            x, z = self.bounds.values()
            x.offer(image(self.exchange, z.witness))
            z.offer(image(self.exchange, x.witness))
            z.lower = x.lower

    def _advance(self, side: Side, most_nodes: float) -> bool:
        """Hunts for witnesses and searches one level. Returns whether there is any point in going on."""
        run, bound = self._run, self.bounds[side]
        if bound.search is None:
            return False
        if math.isinf(most_nodes):
            self._warn_if_long()
        last = bound.search.limit_below(self._target(side))
        plan = self._next_plan(bound, bound.search, last, most_nodes)
        limit = plan.tree.limit
        if run.stop.value or plan.nodes > most_nodes:
            return False

        self._hunt(side, plan.nodes * (WITNESS_SHARE_OF_JUMP if limit == last else WITNESS_SHARE_OF_STEP))
        if self._target(side) <= limit:
            return True
        description = f"{self.distance.describe()}: searching weight {limit} of the {side.upper()} side"
        result = exhaust(plan, f"search:{side}", description, run)
        if result is None:
            return False
        if result.word:
            bound.offer(result.word)
        else:
            bound.lower, bound.plan = bound.search.bound_from(limit), plan
            bound.levels.append((limit, result.nodes))
        self._mirror()
        return True

    def _next_plan(self, bound: Bound, search: SideSearch, last: int, most_nodes: float) -> Plan:
        """The tree of the `last` limit if it is within reach, and otherwise that of the next."""
        run = self._run
        if len(bound.levels) >= 2 and bound.lower < last <= min(bound.lower + LONGEST_JUMP_LEVELS, MAX_LIMIT):
            (low, low_nodes), (high, high_nodes) = bound.levels[-3:][0], bound.levels[-1]
            reach = min(most_nodes, max(SMALL_TREE_NODES, LONGEST_JUMP * high_nodes))
            # Sampling costs more than the low levels do, so it waits until their growth makes the jump plausible.
            if high_nodes * (high_nodes / low_nodes) ** ((last - high) / (high - low)) <= reach:
                plan = search.plan(last, run.local, run.stop)
                seconds = run.seconds_for(plan.nodes * len(self._pending())) * TIME_MARGIN
                if plan.nodes <= reach and seconds < run.seconds_left:
                    return plan
        return search.plan(bound.lower, run.local, run.stop)

    def _hunt(self, side: Side, nodes: float) -> None:
        run = self._run
        most = max(0.0, run.seconds_left) * WITNESS_SHARE_OF_STEP * run.searchers.slots * 1e9
        nanoseconds = min(nodes * NOMINAL_NANOSECONDS_PER_NODE, most)
        description = f"{self.distance.describe()}: looking for lighter {side.upper()} logicals"
        self.bounds[side].offer(self._hunts[side].spend(nanoseconds, description))
        self._mirror()

    def _warn_if_long(self) -> None:
        run, targets = self._run, [self._target(side) for side in SIDES]
        early = time.monotonic() - self._started < SECONDS_BEFORE_FORECAST
        if early or not run.knows_rate or targets == self._forecast_for:
            return
        self._forecast_for = targets
        forecast = self.forecast()
        if forecast.seconds > min(LONG_JOB_SECONDS, run.seconds_left):
            run.watcher.forecast(forecast.distance, forecast.nodes, forecast.seconds)
