"""Looks for orders of one side's checks that reach a target."""

from collections.abc import Sequence

from certify.memory.formulas import OrderFormula
from certify.memory.gates import Gates, Orders
from certify.memory.patterns import GateSymmetry, Pattern
from certify.memory.relaxing import Relaxation
from certify.memory.trials import ProvedOrders, Trials
from certify.memory.tuning import SOLVER_TURN_NS
from certify.runtime.stop import Stop


class OrderSearch:
    """The `suggestions` are tried first, and the search then starts from the last of them."""

    def __init__(
        self, gates: Gates, symmetry: GateSymmetry, trials: Trials, target: int, suggestions: Sequence[Orders]
    ) -> None:
        self.cost = 0.0
        self._gates, self._symmetry, self._trials = gates, symmetry, trials
        self._target = target
        self._untried, self._start = list(suggestions), suggestions[-1]
        self._relaxation = Relaxation(symmetry.patterns, trials.expected_proof_cost(target))
        self._formulas: dict[Pattern, OrderFormula] = {}

    @property
    def is_exhausted(self) -> bool:
        """Whether every order has been ruled out, with symmetry and without."""
        return self._relaxation.is_exhausted

    def step(self, stop: Stop) -> ProvedOrders | None:
        """Tries one set of orders."""
        trials, target = self._trials, self._target
        if self._untried:
            return trials.prove(self._untried.pop(0), target)
        pattern = self._relaxation.choose()
        if pattern not in self._formulas:
            self._formulas[pattern] = OrderFormula(self._gates, pattern, self._symmetry.elements, self._start)
        formula = self._formulas[pattern]
        before = formula.cost + trials.cost
        formula.learn(trials.failures, target)
        orders = formula.propose(SOLVER_TURN_NS, stop)
        proved = None if orders is None else trials.prove(orders, target)
        cost = formula.cost + trials.cost - before
        self.cost += cost
        self._relaxation.charge(pattern, cost)
        if formula.is_refuted:
            self._relaxation.drop(pattern)
            del self._formulas[pattern]
        return proved
