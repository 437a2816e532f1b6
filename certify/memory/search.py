"""The search for a schedule: the distance climbs one weight at a time, and the depth comes second.

Work is counted and never timed, so a search that is not stopped depends on its seed alone.
"""

import random
from collections.abc import Mapping
from dataclasses import replace

from certify.algebra.words import Word
from certify.codes.css import SIDES, Side, opposite
from certify.distance.context import RunContext
from certify.memory.depth_search import DepthSearch, ProvedTimetable
from certify.memory.gates import Gates, Orders, depth_of
from certify.memory.order_search import OrderSearch
from certify.memory.packing import pack
from certify.memory.patterns import GateSymmetry
from certify.memory.trials import ProvedOrders, Trials
from certify.memory.tuning import DEPTH_PATIENCE_IN_PROOFS, DEPTH_PATIENCE_NS_PER_GATE, DEPTH_SHARE, LEAST_DEPTH_NS
from certify.problem import Problem
from certify.runtime.progress import Watcher


class _PrefixedWatcher(Watcher):
    """Puts the state of the search before whatever the prover says of one problem."""

    def __init__(self, outer: Watcher) -> None:
        self.prefix = ""
        self._outer = outer

    def progress(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        self._outer.progress(f"{self.prefix}; {description}", fraction, seconds_left)


class ScheduleSearch:
    """`qubits` holds the problem of each side of the code, and `lightest` a logical of each."""

    def __init__(
        self,
        gates: Gates,
        symmetry: GateSymmetry,
        qubits: Mapping[Side, Problem],
        lightest: Mapping[Side, Word],
        seed: int,
        run: RunContext,
    ) -> None:
        self.is_exhausted = False
        """Whether no orders reach a higher distance."""
        self._gates, self._symmetry = gates, symmetry
        self._stop = run.stop
        self._watcher = _PrefixedWatcher(run.watcher)
        self._watcher.prefix = "the first schedule"
        run = replace(run, watcher=self._watcher)
        self._trials = {
            side: Trials(gates, qubits[side], lightest[side], f"the {side.upper()} hooks", run) for side in SIDES
        }
        chance = random.Random(seed)
        self._sides: Mapping[Side, ProvedOrders] = {
            side: self._trials[side].first_bound(self._random_orders(side, chance)) for side in SIDES
        }
        """The last orders of both sides that reached the same target."""
        self._depth_search: DepthSearch | None = None

    @property
    def distance(self) -> int:
        return min(each.proof.lower for each in self._sides.values())

    def packed(self) -> ProvedTimetable:
        """The best so far, with no more search."""
        return self._shortening().best

    def run(self, goal: int) -> ProvedTimetable:
        """The best that was found when the goal was reached or ruled out, or the run was stopped."""
        while self.distance < goal:
            if not (self._climb_at_same_depth() or self._climb()):
                break
        shortening = self._shortening()
        patience = max(DEPTH_PATIENCE_NS_PER_GATE * len(self._gates), DEPTH_PATIENCE_IN_PROOFS * shortening.proof_cost)
        while not (self._stop.is_set or shortening.is_finished) and (
            shortening.idle_cost < patience or shortening.awaits_proof
        ):
            self._shorten()
        self._tell("looking for the lightest witnesses")
        sides = {side: self._trials[side].with_lighter_witness(each) for side, each in shortening.best.sides.items()}
        return replace(shortening.best, sides=sides)

    def _climb_at_same_depth(self) -> bool:
        """Where proofs are dear this comes first, since it spares proving a deep timetable and then a short one."""
        self._shorten_until(DEPTH_SHARE * self._next_proof_cost)
        if self._depth_search is None:
            return False
        target = self.distance + 1
        search = DepthSearch(self._gates, self._symmetry, self._trials, self._depth_search.best, target)
        while search.best.distance < target:
            if self._stop.is_set or search.is_finished or (search.cost > search.proof_cost and not search.awaits_proof):
                return False
            self._tell(f"seeking d >= {target} in as many layers")
            search.step(self._stop)
        self._sides, self._depth_search = search.best.sides, search
        return True

    def _climb(self) -> bool:
        """Raises the distance by one, with any number of layers. The two sides are then independent."""
        target, sides, spent = self.distance + 1, dict(self._sides), self._next_proof_cost
        for side in (side for side in SIDES if sides[side].proof.lower < target):
            suggestions = [sides[side].hooks.orders, *self._mirrored(side, sides[opposite(side)], target)]
            search = OrderSearch(self._gates, self._symmetry, self._trials[side], target, suggestions)
            found = None
            while found is None:
                self._shorten_until(DEPTH_SHARE * (spent + search.cost))
                self.is_exhausted = search.is_exhausted
                if self.is_exhausted or self._stop.is_set:
                    return False
                self._tell(f"seeking d >= {target} for the {side.upper()} hooks")
                found = search.step(self._stop)
            sides[side] = found
            spent += search.cost
        self._sides, self._depth_search = sides, None
        return True

    @property
    def _next_proof_cost(self) -> float:
        return max(trials.expected_proof_cost(self.distance + 1) for trials in self._trials.values())

    def _shorten_until(self, cost: float) -> None:
        """The next distance may prove out of reach, and then this one should have few layers."""
        if cost >= LEAST_DEPTH_NS:
            shortening = self._shortening()
            while shortening.cost < cost and not (self._stop.is_set or shortening.is_finished):
                self._shorten()

    def _shorten(self) -> None:
        self._tell("seeking fewer layers")
        self._shortening().step(self._stop)

    def _shortening(self) -> DepthSearch:
        if self._depth_search is None:
            self._tell("fitting the gates into layers")
            orders = self._sides["x"].hooks.orders | self._sides["z"].hooks.orders
            start = ProvedTimetable(pack(self._gates, self._symmetry, orders, only_hooks=True), self._sides)
            self._depth_search = DepthSearch(self._gates, self._symmetry, self._trials, start, self.distance)
        return self._depth_search

    def _random_orders(self, side: Side, chance: random.Random) -> Orders:
        leader = self._symmetry.patterns[0].leader
        rank = [chance.random() for _ in leader]
        return self._gates.orders_in([rank[gate] for gate in leader], side)

    def _mirrored(self, side: Side, other: ProvedOrders, target: int) -> list[Orders]:
        """If a symmetry exchanges the sides, orders that serve one serve the other."""
        exchange = self._symmetry.exchange
        if not exchange or other.proof.lower < target:
            return []
        rank = [0] * len(exchange)
        for order in other.hooks.orders.values():
            for place, gate in enumerate(order):
                rank[exchange[gate]] = place
        return [self._gates.orders_in(rank, side)]

    def _tell(self, activity: str) -> None:
        depth = f" in {depth_of(self._depth_search.best.layers)} layers" if self._depth_search else ""
        self._watcher.prefix = f"best d >= {self.distance}{depth}; {activity}"
        self._watcher.progress(f"{sum(trials.tried for trials in self._trials.values()):,} orders tried")
