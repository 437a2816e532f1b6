import ctypes

import pytest

from certify.algebra import gf2
from certify.codes.basis import canonical_basis, validate_basis
from certify.codes.css import LogicalBasis
from certify.distance.light_basis import lighten_basis
from tests.benchmarks.families import css, direct_sum, named, scrambled, shuffled, surface, toric
from tests.distance.oracles import FOUR_TWO_TWO, STEANE, small_code


def weights(basis):
    return [len(row) for row in basis.lx + basis.lz]


def lightened(code, basis=None, words=None, stop=None):
    basis = basis or canonical_basis(code)
    light = lighten_basis(code, basis, words or {}, stop)
    validate_basis(code, light)
    assert sum(weights(light)) <= sum(weights(basis))
    assert max(weights(light)) <= max(weights(basis))
    return light


def test_small_codes_stay_canonical():
    for seed in range(150):
        lightened(small_code(seed))


@pytest.mark.parametrize(("code", "distance"), [(surface(15), 15), (toric(12), 12), (scrambled(surface(5)), 5)])
def test_topological_codes_reach_their_distance(code, distance):
    assert set(weights(lightened(shuffled(code)))) == {distance}


def test_pair_operations_are_undone():
    code = direct_sum([STEANE] * 10 + [FOUR_TWO_TWO] * 5)
    basis = canonical_basis(code)
    xs, zs = ([gf2.to_bits(row) for row in rows] for rows in (basis.lx, basis.lz))
    for i in range(1, basis.k):
        xs[i] ^= xs[i - 1]
        zs[i - 1] ^= zs[i]
    mixed = LogicalBasis(tuple(map(gf2.to_word, xs)), tuple(map(gf2.to_word, zs)))
    assert sorted(weights(lightened(code, mixed))) == [2] * 20 + [3] * 20


def test_bicycle_basis_comes_near_the_distance_and_is_repeatable():
    code = shuffled(named("bb-144-12-12"))
    light = lightened(code)
    assert sum(weights(light)) <= 15 * 24
    assert light == lightened(code)


def test_hints_that_are_no_logicals_are_ignored():
    hints = [(), (0,), (0, 2, 4, 6), (99,)]
    assert lightened(STEANE, words={"x": hints, "z": hints}) == lightened(STEANE)


def test_stop_leaves_the_basis_as_it_was():
    code = named("bb-72-12-6")
    assert lightened(code, stop=ctypes.c_int(1)) == canonical_basis(code)


def test_no_logical_qubit():
    assert lighten_basis(css(2, [(0, 1)], [(0, 1)]), LogicalBasis((), ()), {}) == LogicalBasis((), ())
