"""Asks a SAT solver for orders, or for whole timetables, that avoid every failure met so far.

Nothing here is trusted: what it proposes is tested, and then certified from the written circuit.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, count, pairwise

from pysat.solvers import Glucose4

from certify.bases.groups import Group
from certify.memory.gates import Gates, Layers, Orders
from certify.memory.hooks import Failure, Hook
from certify.memory.patterns import Pattern
from certify.memory.tuning import MOST_CLAUSES, NS_PER_CLAUSE, NS_PER_PROPAGATION
from certify.runtime.stop import Stop

# The clauses that make a check's order total grow with the cube of its weight.
HEAVIEST_REORDERED = 32
# Between two looks at the stop flag.
PROPAGATIONS_AT_ONCE = 1_000_000


class HookFormula:
    """Its variables say which of two leaders acts first. `cost` counts the nominal nanoseconds spent on it."""

    def __init__(self, gates: Gates, pattern: Pattern, group: Group) -> None:
        self.pattern = pattern
        self.is_refuted = False
        self._gates, self._group = gates, group
        self._known: set[Failure] = set()
        self._solver = Glucose4()
        self._variables = count(1)
        self._precedes: dict[tuple[int, int], int] = {}
        self._has_hook: dict[frozenset[int], int] = {}
        self._clauses = 0
        self._model: list[int] = []

    @property
    def cost(self) -> float:
        return float(NS_PER_CLAUSE * self._clauses + NS_PER_PROPAGATION * self._solver.accum_stats()["propagations"])

    def learn(self, failures: Iterable[Failure], target: int) -> None:
        """Rules out each failure that is lighter than the target, and its images under the code's whole group."""
        for failure in failures:
            if failure.weight < target and failure not in self._known:
                self._known.add(failure)
                self._forbid(failure)

    def _forbid(self, failure: Failure) -> None:
        moved = self.pattern.leader_array[self._group[:, [gate for hook in failure.hooks for gate in hook]]]
        for leaders in dict.fromkeys(map(tuple, moved.tolist())):
            each = iter(leaders)
            hooks = [tuple(next(each) for _ in hook) for hook in failure.hooks]
            self._add({-self._hook_variable(hook) for hook in hooks})

    def _solve(self, most_cost: float, stop: Stop, assumed: Sequence[int] = ()) -> bool:
        """Whether a model was found. The solver starts from its last one, and so changes little besides the failure."""
        end = self.cost + most_cost
        while self.cost < end and not stop.is_set:
            self._solver.prop_budget(PROPAGATIONS_AT_ONCE)
            # With `expect_interrupt` it releases the GIL, and leaves the signal handlers alone.
            answer = self._solver.solve_limited(assumed, expect_interrupt=True)
            if answer is not None:
                self.is_refuted = not answer and not assumed
                self._model = self._solver.get_model() or []
                return bool(answer)
        return False

    def _holds(self, literal: int) -> bool:
        return self._model[abs(literal) - 1] == literal

    def _add(self, clause: Iterable[int]) -> None:
        self._clauses += 1
        self._solver.add_clause(sorted(clause))

    def _before(self, first: int, second: int) -> int:
        first, second = self.pattern.leader[first], self.pattern.leader[second]
        pair = min(first, second), max(first, second)
        if pair not in self._precedes:
            self._precedes[pair] = next(self._variables)
        return self._precedes[pair] if first < second else -self._precedes[pair]

    def _hook_variable(self, hook: Hook) -> int:
        """The orders that have the hook force it to be true."""
        check = self._gates.check[hook[0]]
        part, rest = frozenset(hook), frozenset(self._gates.of_check[check]).difference(hook)
        key = min(part, rest, key=min)
        if key not in self._has_hook:
            self._has_hook[key] = variable = next(self._variables)
            is_first = [self._before(gate, other) for gate in sorted(part) for other in sorted(rest)]
            self._add([variable, *is_first])
            self._add([variable, *(-literal for literal in is_first)])
        return self._has_hook[key]


class OrderFormula(HookFormula):
    """The orders of one side. A check keeps its order in `start` until a failure names it."""

    def __init__(self, gates: Gates, pattern: Pattern, group: Group, start: Orders) -> None:
        super().__init__(gates, pattern, group)
        self._orders = {check: order for check, order in start.items() if pattern.leads(order)}
        self._checks = list(start)
        self._opened: set[int] = set()
        self._true = next(self._variables)
        self._add([self._true])

    def propose(self, most_cost: float, stop: Stop) -> Orders | None:
        if not self._solve(most_cost, stop):
            return None
        for check in self._opened:
            order = self._orders[check]
            earlier = {
                gate: sum(self._holds(self._before(other, gate)) for other in order if other != gate) for gate in order
            }
            self._orders[check] = tuple(sorted(order, key=earlier.__getitem__))
        place = {gate: place for order in self._orders.values() for place, gate in enumerate(order)}
        leader, of_check = self.pattern.leader, self._gates.of_check
        return {check: tuple(sorted(of_check[check], key=lambda gate: place[leader[gate]])) for check in self._checks}

    def _hook_variable(self, hook: Hook) -> int:
        check = self._gates.check[hook[0]]
        order = self._orders[check]
        if len(order) > HEAVIEST_REORDERED:
            is_present = set(hook) in (set(order[: len(hook)]), set(order[-len(hook) :]))
            return self._true if is_present else -self._true
        if check not in self._opened:
            self._opened.add(check)
            self._open(order)
        return super()._hook_variable(hook)

    def _open(self, order: tuple[int, ...]) -> None:
        """Lets these gates take any order, with this one preferred."""
        for first, second, third in combinations(order, 3):
            cycle = [self._before(first, second), self._before(second, third), self._before(third, first)]
            self._add(cycle)
            self._add(-literal for literal in cycle)
        self._solver.set_phases([self._before(first, second) for first, second in combinations(order, 2)])


class TimetableFormula(HookFormula):
    """A layer below `depth` for each gate, such that every check is measured."""

    def __init__(self, gates: Gates, pattern: Pattern, group: Group, depth: int) -> None:
        super().__init__(gates, pattern, group)
        self._is_from = {gate: [next(self._variables) for _ in range(depth + 1)] for gate in pattern.leaders}
        """For each leader and each layer, whether it acts in that layer or later."""
        for steps in self._is_from.values():
            self._add(steps[:1])
            self._add([-steps[-1]])
            for earlier, later in pairwise(steps):
                self._add([earlier, -later])
        for first, second in rival_leaders(gates, pattern):
            self._keep_apart(first, second)
            self._keep_apart(second, first)
        for check in gates.checks_of("x"):
            if pattern.leads(gates.of_check[check]):
                for crossing in gates.crossings(check).values():
                    self._require_even([self._before(*pair) for pair in crossing])

    def orders_kept(self, orders: Orders) -> int:
        """A variable that, when assumed, allows only these orders."""
        is_kept = next(self._variables)
        for order in filter(self.pattern.leads, orders.values()):
            for first, second in pairwise(order):
                self._add([-is_kept, self._before(first, second)])
        return is_kept

    def hooks_kept(self, orders: Orders) -> int:
        """A variable that, when assumed, allows only orders with the same hooks.

        An order keeps them when it is reversed, and when its first two or its last two gates are swapped.
        """
        is_kept = next(self._variables)
        for order in filter(self.pattern.leads, orders.values()):
            is_forward = next(self._variables)
            for first, second in combinations(order, 2) if len(order) > 3 else ():
                if (first, second) not in (order[:2], order[-2:]):
                    self._add([-is_kept, -is_forward, self._before(first, second)])
                    self._add([-is_kept, is_forward, self._before(second, first)])
        return is_kept

    def prefer(self, layers: Layers) -> None:
        phases = [each if layers[first] < layers[second] else -each for (first, second), each in self._precedes.items()]
        for gate, steps in self._is_from.items():
            phases += (each if layers[gate] >= layer else -each for layer, each in enumerate(steps))
        self._solver.set_phases(phases)

    def limit_depth(self, depth: int) -> None:
        for steps in self._is_from.values():
            self._add([-steps[depth]])

    def propose(self, most_cost: float, stop: Stop, assumed: Sequence[int] = ()) -> Layers | None:
        if not self._solve(most_cost, stop, assumed):
            return None
        layer_of = {gate: sum(map(self._holds, steps[1:])) for gate, steps in self._is_from.items()}
        rank = {layer: rank for rank, layer in enumerate(sorted(set(layer_of.values())))}
        return [rank[layer_of[leader]] for leader in self.pattern.leader]

    def _keep_apart(self, first: int, second: int) -> None:
        is_after = self._before(second, first)
        for reached, passed in zip(self._is_from[first], self._is_from[second][1:], strict=False):
            self._add([is_after, -reached, passed])

    def _require_even(self, literals: list[int]) -> None:
        """An X check and a Z check disturb each other unless the X check is first on an even number of their qubits."""
        total, *middle, last = literals
        for literal in middle:
            earlier, total = total, next(self._variables)
            for first_sign, second_sign in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                self._add({first_sign * earlier, second_sign * literal, -first_sign * second_sign * total})
        self._add({total, -last})
        self._add({-total, last})


def fits_a_formula(gates: Gates, pattern: Pattern, depth: int) -> bool:
    """Whether the timetables of this pattern can be written down in reasonable time and memory."""
    return gates.rival_pairs * len(pattern.leaders) * 2 * depth <= MOST_CLAUSES * len(gates)


def rival_leaders(gates: Gates, pattern: Pattern) -> list[tuple[int, int]]:
    """The pairs that share a check or a qubit, and so cannot share a layer."""
    groups = {tuple(sorted(pattern.leader[gate] for gate in group)) for group in (*gates.of_check, *gates.on_qubit)}
    return sorted({pair for group in groups for pair in combinations(group, 2)})
