"""What the SAT solver may propose, under each symmetry."""

import random
from itertools import permutations

import pytest

from certify import catalog
from certify.codes.css import CSSCode
from certify.distance.symmetry.finder import RowSpace, Symmetry, find_symmetry
from certify.memory.formulas import HEAVIEST_REORDERED, OrderFormula, TimetableFormula
from certify.memory.gates import Gates, depth_of
from certify.memory.hooks import Failure, hooks_of
from certify.memory.packing import pack, x_before_z
from certify.memory.patterns import GateSymmetry
from certify.memory.schedule_file import load_schedule, schedule_document
from certify.runtime.stop import Stop
from tests.memory.oracles import SURFACE

ENOUGH = 1e10


@pytest.fixture(scope="module")
def bicycle():
    code = catalog.load("bb-72-12-6")
    gates = Gates(code)
    return gates, GateSymmetry(gates, find_symmetry(code.n, RowSpace(code.hx), RowSpace(code.hz), None))


def test_symmetry_is_relaxed_from_the_translations_to_none(bicycle):
    gates, symmetry = bicycle
    orders = [len(gates) // len(pattern.leaders) for pattern in symmetry.patterns]
    assert orders == sorted(orders, reverse=True) and {36, 18, 12, 6, 1} <= set(orders)


def test_no_two_patterns_are_images_of_each_other(bicycle):
    _, symmetry = bicycle

    def orbits(leaders):
        first = {}
        return tuple(first.setdefault(leader, gate) for gate, leader in enumerate(leaders))

    kinds = {min(map(orbits, pattern.leader_array[symmetry.elements].tolist())) for pattern in symmetry.patterns}
    assert len(kinds) == len(symmetry.patterns)


def test_every_proposed_timetable_measures_the_checks(bicycle):
    gates, symmetry = bicycle
    for pattern in symmetry.patterns[::3]:
        layers = TimetableFormula(gates, pattern, symmetry.elements, 9).propose(ENOUGH, Stop())
        assert load_schedule(schedule_document(gates, layers), gates) == layers and depth_of(layers) <= 9


def test_a_failure_is_ruled_out_with_all_its_images(bicycle):
    gates, symmetry = bicycle
    start = gates.orders_in(range(len(gates)), "x")
    formula = OrderFormula(gates, symmetry.patterns[-1], symmetry.elements, start)
    formula.learn([Failure(((0, 1),), 5), Failure(((0, 2),), 6)], target=6)
    images = {frozenset(pair) for pair in symmetry.elements[:, [0, 1]].tolist()}
    orders = formula.propose(ENOUGH, Stop()).values()
    assert len(images) >= 36 and not any({frozenset(order[:2]), frozenset(order[-2:])} & images for order in orders)


def test_the_formula_runs_out_after_each_set_of_hooks_has_come_once():
    gates = Gates(CSSCode(6, (tuple(range(6)),), ()))
    symmetry = GateSymmetry(gates, Symmetry())
    formula = OrderFormula(gates, symmetry.patterns[0], symmetry.elements, {0: tuple(range(6))})
    met = []
    while orders := formula.propose(ENOUGH, Stop()):
        met.append(hooks_of(orders))
        formula.learn([Failure(tuple(met[-1]), 1)], target=2)
    assert formula.is_refuted and len(met) == 90
    assert set(met) == {hooks_of({0: order}) for order in permutations(range(6))}


def test_a_heavy_check_keeps_its_order():
    order = tuple(range(HEAVIEST_REORDERED + 1))
    gates = Gates(CSSCode(len(order), (order,), ()))
    symmetry = GateSymmetry(gates, Symmetry())
    formula = OrderFormula(gates, symmetry.patterns[0], symmetry.elements, {0: order})
    formula.learn([Failure(((0, 2),), 1)], target=2)
    assert formula.propose(ENOUGH, Stop()) == {0: order}
    formula.learn([Failure((order[-3:],), 1)], target=2)
    assert formula.propose(ENOUGH, Stop()) is None and formula.is_refuted


def test_packing_overlaps_the_sides():
    gates = Gates(SURFACE)
    rows = [[0, 1, 3, 4], [4, 5, 7, 8], [1, 2], [6, 7], [1, 4, 2, 5], [3, 6, 4, 7], [0, 3], [5, 8]]
    orders = load_schedule({"orders": {"x": rows[:4], "z": rows[4:]}}, gates)
    assert depth_of(pack(gates, GateSymmetry(gates, Symmetry()), orders, False)) == 4
    assert depth_of(x_before_z(gates, orders)) == 7


@pytest.mark.parametrize("only_hooks", [False, True])
def test_packing_keeps_the_hooks(bicycle, only_hooks):
    gates, symmetry = bicycle
    rank = random.Random(0).sample(range(len(gates)), len(gates))
    rank = [rank[leader] for leader in symmetry.patterns[0].leader]
    orders = gates.orders_in(rank, "x") | gates.orders_in(rank, "z")
    layers = pack(gates, symmetry, orders, only_hooks)
    packed = gates.orders_in(layers, "x") | gates.orders_in(layers, "z")
    assert hooks_of(packed) == hooks_of(orders) and (only_hooks or packed == orders)
    assert depth_of(layers) <= depth_of(x_before_z(gates, orders))
    assert load_schedule(schedule_document(gates, layers), gates) == layers
