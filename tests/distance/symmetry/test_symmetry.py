import os
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest

from certify.algebra import gf2
from certify.distance.symmetry import finder, refinement
from certify.distance.symmetry.finder import Symmetry
from certify.distance.symmetry.permutations import compose, few_generators, image, orbit_numbers
from certify.runtime import processes
from certify.runtime.stop import Stop
from tests.benchmarks.families import (
    css,
    direct_sum,
    full_rank,
    generalized_bicycle,
    named,
    scrambled,
    shuffled,
    surface,
    toric,
)
from tests.distance.oracles import FOUR_TWO_TWO, HAMMING, STEANE, row_space, small_code
from tests.distance.sides import symmetry_of

SIMPLEX = [gf2.to_word(bits) for bits in sorted(row_space(HAMMING))]


def maps_into(permutation, rows, others):
    space = gf2.Echelon(map(gf2.to_bits, others))
    return all(gf2.to_bits(image(permutation, row)) in space for row in rows)


def checked_symmetry(code):
    found = symmetry_of(code, derived=True)
    for generator in found.generators:
        assert sorted(generator) == list(range(code.n))
        assert maps_into(generator, code.hx, code.hx)
        assert maps_into(generator, code.hz, code.hz)
    if found.exchange:
        assert sorted(found.exchange) == list(range(code.n))
        assert maps_into(found.exchange, code.hx, code.hz)
        assert maps_into(found.exchange, code.hz, code.hx)
    return found


def group_order(generators):
    elements = list(generators)
    seen = set(elements)
    for element in elements:
        new = {compose(element, generator) for generator in generators} - seen
        seen |= new
        elements += new
    return len(seen)


def orbit_count(found, n):
    return max(orbit_numbers(found.generators, n)) + 1


@pytest.fixture(params=["refinement", "bliss"])
def either_finder(request, monkeypatch):
    if request.param == "bliss":
        monkeypatch.setattr(refinement, "MOST_COLUMNS", 0)


@pytest.mark.parametrize(
    ("name", "order"), [("pp-320-80-13", 20), ("pp-352-88-16", 22), ("pp-448-112-18", 28), ("bb-144-12-12", 144)]
)
def test_shuffled_codes_show_their_group_and_exchange(name, order):
    found = checked_symmetry(shuffled(named(name)))
    assert group_order(found.generators) == order
    assert found.exchange


@pytest.mark.parametrize("disguise", [full_rank, scrambled])
@pytest.mark.parametrize(("code", "order"), [(named("bb-144-12-12"), 144), (toric(5), 200)])
def test_symmetry_survives_other_generators(disguise, code, order):
    found = checked_symmetry(disguise(shuffled(code)))
    assert group_order(found.generators) == order
    assert found.exchange


def test_zero_and_repeated_rows_change_nothing():
    code = toric(4)
    assert checked_symmetry(css(code.n, [(), *code.hx, code.hx[3]], [*code.hz, (), ()])) == checked_symmetry(code)


def test_small_codes_lose_no_orbit_or_exchange_of_their_graph(either_finder):
    for code in (code for code in map(small_code, range(200)) if code.n <= 6):
        found = checked_symmetry(code)
        orbits = orbit_numbers(found.generators, code.n)
        hx, hz = set(code.hx) - {()}, set(code.hz) - {()}
        for permutation in permutations(range(code.n)):
            images = tuple({image(permutation, row) for row in rows} for rows in (hx, hz))
            if images == (hx, hz):
                assert [orbits[q] for q in permutation] == orbits
            if images == (hz, hx):
                assert found.exchange


@pytest.mark.parametrize(
    ("build", "orbits"),
    [
        (lambda: direct_sum([FOUR_TWO_TWO] * 200), 1),
        (lambda: css(5000, SIMPLEX, SIMPLEX), 2),
        (lambda: direct_sum([css(7, SIMPLEX, SIMPLEX), toric(3), FOUR_TWO_TWO] * 30), 3),
    ],
)
def test_huge_groups_give_few_generators(build, orbits):
    code = shuffled(build())
    found = checked_symmetry(code)
    assert len(found.generators) <= 16
    assert orbit_count(found, code.n) == orbits
    assert found.exchange


def test_exchange_may_swap_components(either_finder):
    repetition = [(0, 1), (1, 2)]
    one, other = css(3, repetition, []), css(3, [], repetition)
    assert checked_symmetry(shuffled(direct_sum([one, other, surface(3)]))).exchange
    assert not checked_symmetry(direct_sum([one, other, one])).exchange


def test_refinement_finds_the_orbits_and_the_exchange_that_bliss_finds():
    chance = random.Random(0)
    codes = [named("bb-72-12-6"), toric(6), surface(7), direct_sum([STEANE] * 3), *map(small_code, range(40))]
    codes += [generalized_bicycle(24, chance.sample(range(24), 3), chance.sample(range(24), 3)) for _ in range(30)]
    for code in map(shuffled, codes):
        graph = code.n, tuple(set(code.hx) - {()}), tuple(set(code.hz) - {()})
        generators, exchange = refinement.small_symmetries(*graph)
        known_generators, known_exchange = finder.ask_bliss(*graph, give_up=lambda: False)
        assert orbit_numbers(generators, code.n) == orbit_numbers(known_generators, code.n)
        assert all({image(each, row) for row in rows} == set(rows) for each in generators for rows in graph[1:])
        assert bool(exchange) == bool(known_exchange)
        assert not exchange or {image(exchange, row) for row in graph[1]} == set(graph[2])


def test_refinement_leaves_deep_graphs_to_bliss():
    code = direct_sum([FOUR_TWO_TWO] * 50)
    assert refinement.small_symmetries(code.n, code.hx, code.hz) is None
    assert orbit_count(checked_symmetry(code), code.n) == 1


def test_few_generators_keep_the_orbits():
    swaps = [tuple(q ^ 1 if q // 2 == pair else q for q in range(600)) for pair in range(300)]
    few = few_generators(swaps, 600)
    assert len(few) <= 24
    assert orbit_numbers(few, 600) == orbit_numbers(swaps, 600)


def test_false_permutations_are_dropped(monkeypatch):
    false = (1, 0, 3, 2, 4, 5, 6)
    monkeypatch.setattr(finder, "small_symmetries", lambda *_: ([false], false))
    assert symmetry_of(STEANE, None) == Symmetry()


def test_threads_get_the_same_answer(either_finder):
    code = shuffled(toric(6))
    with ThreadPoolExecutor(2) as pool:
        assert set(pool.map(checked_symmetry, [code] * 4)) == {checked_symmetry(code)}


@pytest.fixture
def endless_bliss(monkeypatch):
    """Children that never answer. Each must have been ended by the time the test is."""
    children = []
    start = processes.Child
    monkeypatch.setattr(refinement, "MOST_COLUMNS", 0)
    monkeypatch.setattr(processes, "_idle", {})
    monkeypatch.setattr(processes, "python_command", lambda *_: ["sleep", "600"])
    monkeypatch.setattr(processes, "Child", lambda module: children.append(start(module)) or children[-1])
    yield
    assert [child.process.returncode for child in children] == [-signal.SIGKILL]


def test_time_limit_ends_bliss(endless_bliss):
    assert symmetry_of(STEANE, 0.3) == Symmetry()


def test_stop_ends_bliss(endless_bliss):
    stop = Stop()
    threading.Timer(0.3, setattr, (stop, "value", 1)).start()
    assert symmetry_of(STEANE, None, stop) == Symmetry()


def test_ctrl_c_ends_bliss(endless_bliss):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            symmetry_of(STEANE, None)
    finally:
        signal.signal(signal.SIGINT, previous)
