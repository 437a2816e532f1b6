"""Fits given orders into few layers."""

from collections.abc import Sequence

from certify.memory.formulas import TimetableFormula, fits_a_formula
from certify.memory.gates import Gates, Layers, Orders, depth_of
from certify.memory.hooks import hooks_of
from certify.memory.patterns import GateSymmetry, Pattern
from certify.memory.tuning import PACKING_NS
from certify.runtime.stop import Stop


def pack(gates: Gates, symmetry: GateSymmetry, orders: Orders, only_hooks: bool) -> Layers:
    """`orders` are those of all checks. With `only_hooks`, any order with the same hooks may stand in for one."""
    layers = x_before_z(gates, orders)
    pattern = next(each for each in symmetry.patterns if _is_kept(each, orders, only_hooks))
    if depth_of(layers) == gates.least_depth or not fits_a_formula(gates, pattern, depth_of(layers)):
        return layers
    formula = TimetableFormula(gates, pattern, symmetry.elements, depth_of(layers))
    kept = [formula.hooks_kept(orders) if only_hooks else formula.orders_kept(orders)]
    end = formula.cost + PACKING_NS
    while depth_of(layers) > gates.least_depth:
        formula.limit_depth(depth_of(layers) - 1)
        if (shorter := formula.propose(end - formula.cost, Stop(), kept)) is None:
            break
        layers = shorter
    return layers


def x_before_z(gates: Gates, orders: Orders) -> Layers:
    """Each gate acts as early as it can, but no qubit meets a Z check before its last X check. That always measures."""
    layers = [0] * len(gates)
    busy: list[set[int]] = [set() for _ in gates.on_qubit]
    _place([orders[check] for check in gates.checks_of("x")], gates, layers, busy)
    busy = [set(range(max(taken, default=0))) | taken for taken in busy]
    _place([orders[check] for check in gates.checks_of("z")], gates, layers, busy)
    return layers


def _place(orders: Sequence[tuple[int, ...]], gates: Gates, layers: list[int], busy: list[set[int]]) -> None:
    for place in range(max(map(len, orders), default=0)):
        for order in (order for order in orders if place < len(order)):
            gate = order[place]
            layer, taken = layers[order[place - 1]] + 1 if place else 0, busy[gates.qubit[gate]]
            while layer in taken:
                layer += 1
            layers[gate] = layer
            taken.add(layer)


def _is_kept(pattern: Pattern, orders: Orders, only_hooks: bool) -> bool:
    """Whether the checks that the pattern ties together have the same order."""
    seen: dict[frozenset[int], object] = {}
    for order in orders.values():
        leaders = tuple(pattern.leader[gate] for gate in order)
        form = hooks_of({0: leaders}) if only_hooks else leaders
        if seen.setdefault(frozenset(leaders), form) != form:
            return False
    return True
