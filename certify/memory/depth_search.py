"""Looks for a timetable with fewer layers that keeps the distance. It may change the orders of both sides."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from certify.codes.css import SIDES, Side
from certify.memory.formulas import TimetableFormula, fits_a_formula
from certify.memory.gates import Gates, Layers, depth_of
from certify.memory.patterns import GateSymmetry, Pattern
from certify.memory.relaxing import Relaxation
from certify.memory.trials import ProvedOrders, Trials
from certify.memory.tuning import SOLVER_TURN_NS
from certify.runtime.stop import Stop


@dataclass(frozen=True)
class ProvedTimetable:
    layers: Layers
    sides: Mapping[Side, ProvedOrders]
    """Of orders with the same hooks as those in the layers."""

    @property
    def distance(self) -> int:
        return min(each.proof.lower for each in self.sides.values())


@dataclass
class _Lead:
    """A formula, and for each side that has passed in it the variable that holds its hooks fast, oldest first."""

    formula: TimetableFormula
    held: dict[Side, int] = field(default_factory=dict)


class DepthSearch:
    """Starts from the layers of `start`. That is also the first `best`, if it reaches the target.

    Both sides seldom pass by chance at once. So one that passes is held while the other changes, for as long as
    that leaves any choice. Proofs are dear, and wait until sampling alone has saved no layer for as long as one takes.
    """

    def __init__(
        self, gates: Gates, symmetry: GateSymmetry, trials: Mapping[Side, Trials], start: ProvedTimetable, target: int
    ) -> None:
        self.best = start
        self.cost = 0.0
        self.idle_cost = 0.0
        """Spent since a layer was last saved."""
        self.proof_cost = max(each.expected_proof_cost(target) for each in trials.values())
        self._gates, self._symmetry, self._trials = gates, symmetry, trials
        self._target = target
        self._restart()

    @property
    def is_finished(self) -> bool:
        return self._is_exhausted and not self.awaits_proof

    @property
    def awaits_proof(self) -> bool:
        return self._shortest is not self.best.layers

    def step(self, stop: Stop) -> None:
        before = self._trials_cost
        if self.awaits_proof and (self._is_exhausted or self.idle_cost >= self.proof_cost):
            self._prove_shortest()
            self.cost += self._trials_cost - before
            return
        pattern = self._relaxation.choose()
        known = self._leads.get(pattern)
        before += known.formula.cost if known else 0
        lead = self._leads[pattern] = known or self._new_lead(pattern)
        layers = self._try_one(lead, stop)
        cost = self._trials_cost + lead.formula.cost - before
        self.cost += cost
        self.idle_cost += cost
        self._relaxation.charge(pattern, cost)
        if layers is not None:
            self._shortest, self.idle_cost = layers, 0.0
        elif lead.formula.is_refuted:
            self._relaxation.drop(pattern)
            del self._leads[pattern]

    @property
    def _wanted_depth(self) -> int:
        has_reached_target = self.awaits_proof or self.best.distance >= self._target
        return depth_of(self._shortest) - has_reached_target

    @property
    def _is_exhausted(self) -> bool:
        return self._relaxation.is_exhausted or self._wanted_depth < self._gates.least_depth

    @property
    def _trials_cost(self) -> float:
        return sum(each.cost for each in self._trials.values())

    def _restart(self) -> None:
        self._shortest = self.best.layers
        depth = depth_of(self._shortest)
        patterns = (each for each in self._symmetry.patterns if fits_a_formula(self._gates, each, depth))
        self._relaxation: Relaxation = Relaxation(patterns, self.proof_cost)
        self._leads: dict[Pattern, _Lead] = {}

    def _new_lead(self, pattern: Pattern) -> _Lead:
        formula = TimetableFormula(self._gates, pattern, self._symmetry.elements, depth_of(self._shortest))
        formula.prefer(self._shortest)
        return _Lead(formula, {side: formula.hooks_kept(self._gates.orders_in(self._shortest, side)) for side in SIDES})

    def _try_one(self, lead: _Lead, stop: Stop) -> Layers | None:
        """A timetable of the wanted depth, if both its sides survive sampling."""
        formula, held = lead.formula, lead.held
        formula.limit_depth(self._wanted_depth)
        for trials in self._trials.values():
            formula.learn(trials.failures, self._target)
        layers = formula.propose(SOLVER_TURN_NS, stop, list(held.values()))
        if layers is None:
            if held:
                del held[next(iter(held))]
            return None
        for side in SIDES:
            orders = self._gates.orders_in(layers, side)
            if not self._trials[side].survives_sampling(orders, self._target):
                held.pop(side, None)
            elif side not in held:
                held[side] = formula.hooks_kept(orders)
        return layers if len(held) == len(SIDES) else None

    def _prove_shortest(self) -> None:
        sides = {}
        for side in SIDES:
            proved = self._trials[side].prove(self._gates.orders_in(self._shortest, side), self._target)
            if proved is None:
                self._restart()
                return
            sides[side] = proved
        self.best = ProvedTimetable(self._shortest, sides)
