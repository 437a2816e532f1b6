"""The prover against brute force, and against the faults that other tools had."""

import random

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.codes.basis import canonical_basis, is_logical
from certify.codes.css import SIDES
from certify.codes.reductions import side_problem
from certify.distance.search.quick_test import find_light_logical
from tests.benchmarks import families
from tests.benchmarks.families import css
from tests.distance.oracles import FOUR_TWO_TWO, HAMMING, STEANE, side_distance, small_code

SHOR = css(9, [range(6), range(3, 9)], [(0, 1), (1, 2), (3, 4), (4, 5), (6, 7), (7, 8)])


def exact_sides(certificate):
    distance = certificate.distance
    assert distance.x.exact and distance.z.exact
    return distance.x.lower, distance.z.lower


def cyclic_code(seed):
    """A generalized bicycle code with k > 0. Its symmetry gives the search roots of two qubits."""
    chance = random.Random(seed)
    size = chance.randint(4, 11)
    a, b = (chance.sample(range(size), chance.choice((2, 4))) for _ in range(2))
    return families.shuffled(families.generalized_bicycle(size, a, b), seed)


@pytest.mark.parametrize("make", [small_code, cyclic_code])
def test_both_sides_match_brute_force(certified, make):
    for seed in range(80):
        code = make(seed)
        certificate = certified(code, each_side=True, log_size=("full", 0, 400)[seed % 3], replay=seed % 3 > 0)
        assert exact_sides(certificate) == tuple(side_distance(code, side) for side in SIDES), seed


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from([small_code, cyclic_code]))
def test_the_distance_matches_brute_force(seed, make):
    code = make(seed)
    distance = certify.prove(code, jobs=1).distance
    truth = [side_distance(code, side) for side in SIDES]
    assert distance.lower == distance.upper == min(truth)
    assert distance.x.lower <= truth[0] <= distance.x.upper
    assert distance.z.lower <= truth[1] <= distance.z.upper


@given(st.integers(0, 10**6), st.sampled_from([small_code, cyclic_code]), st.sampled_from(SIDES))
def test_the_search_alone_finds_exactly_the_lightest_weight(seed, make, side):
    code = make(seed)
    basis, truth = canonical_basis(code), side_distance(code, side)
    assert find_light_logical(side_problem(code, basis, side), truth - 1, []) is None
    word = find_light_logical(side_problem(code, basis, side), truth, [])
    assert len(word) == truth
    assert is_logical(code, basis, side, word)


@pytest.mark.parametrize("n", [63, 64, 65, 128, 129, 256, 257, 512, 513, 1025, 2048, 2049])
@pytest.mark.thorough
def test_frozen_qubits_across_word_boundaries(certified, n):
    rows = [[n - 7 + qubit for qubit in row] for row in HAMMING]
    certificate = certified(css(n, rows, rows + [[qubit] for qubit in range(n - 7)]))
    assert certificate.parameters == f"[[{n},1,3]]"


def test_more_than_64_logicals(certified):
    assert certified(families.direct_sum([STEANE] * 70)).parameters == "[[490,70,3]]"


def test_a_single_light_logical_among_many_is_not_missed(certified):
    assert certified(families.direct_sum([STEANE] * 70 + [FOUR_TWO_TWO])).parameters == "[[494,72,2]]"


def test_the_minimum_does_not_hide_a_side(certified):
    code = css(6, [range(6)], [(0, 1), (1, 2), (3, 4), (4, 5)])
    assert exact_sides(certified(code, each_side=True)) == (3, 2)


def test_a_large_k_needs_no_long_search(certified):
    certificate = certified(families.direct_sum([FOUR_TWO_TWO] * 200))
    assert certificate.parameters == "[[800,400,2]]"
    assert sum(certificate.to_json()["notes"]["nodes"].values()) == 0


def test_no_logical_qubits(certified):
    certificate = certified([[1, 1]], [[1, 1]])
    assert (certificate.k, certificate.distance, certificate.complete) == (0, None, True)


def test_a_light_stabilizer_is_no_logical(certified):
    assert certified(SHOR).parameters == "[[9,1,3]]"
    # An extra check makes both sides go through the search.
    code = css(9, [*SHOR.hx, *SHOR.hx], [*SHOR.hz, *SHOR.hz])
    assert exact_sides(certified(code, each_side=True)) == (3, 3)


def test_a_classical_code(certified):
    assert exact_sides(certified(css(3, [], [(0, 1), (1, 2)]), each_side=True)) == (3, 1)


def test_redundant_repeated_and_zero_rows(certified):
    rows = [*HAMMING, HAMMING[0], (), sorted({*HAMMING[0]} ^ {*HAMMING[1]})]
    assert certified(css(7, rows, rows)).parameters == "[[7,1,3]]"


def test_equal_and_empty_columns(certified):
    assert certified(FOUR_TWO_TWO).parameters == "[[4,2,2]]"
    assert certified(css(8, HAMMING, HAMMING)).parameters == "[[8,2,1]]"


def test_a_supplied_basis_is_kept_or_refused_by_name(certified):
    checks, lx, lz = [[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 1, 0, 1]], [[0, 1, 0, 1], [1, 1, 0, 0]]
    assert certified(checks, checks, basis=(lx, lz)).to_json()["basis"]["LX"] == [[0, 1], [1, 3]]
    with pytest.raises(certify.InputError, match=r"row 0 of L_X .*row [01] of L_Z"):
        certify.prove(checks, checks, basis=(lx, lz[::-1]))
    with pytest.raises(certify.InputError, match="k = 2"):
        certify.prove(checks, checks, basis=(lx[:1], lz[:1]))


def test_checks_that_do_not_commute_are_named():
    with pytest.raises(certify.InputError, match="row 1 of H_X and row 0 of H_Z"):
        certify.prove([[1, 1, 0], [1, 0, 0]], [[1, 1, 1]])


def test_every_container_gives_the_same_certificate():
    dense = certify.matrices(STEANE)["HX"]
    sparse = [scipy.sparse.csr_array(dense), scipy.sparse.coo_matrix(dense)]
    containers = [dense.tolist(), dense.astype(bool), dense.astype(np.float64), *sparse]
    expected = certify.prove(dense, dense, jobs=1).to_json()
    assert expected["distance"]["x"]["lower"] == 3
    assert all(certify.prove(matrix, matrix, jobs=1).to_json() == expected for matrix in containers)


def test_graphlike_sides_use_the_cycle_rule(certified):
    certificate = certified(families.shuffled(families.toric(7, 9)))
    assert certificate.parameters == "[[126,2,7]]"
    assert {side["proof"]["rule"] for side in certificate.to_json()["distance"].values()} == {"cycle"}


def test_shuffling_costs_few_nodes(certified):
    code = families.named("pp-320-80-13")
    natural, shuffled = (certified(each).to_json() for each in (code, families.shuffled(code)))
    assert shuffled["distance"]["z"]["proof"]["rule"] == "exchange"
    assert shuffled["distance"]["x"]["lower"] == 13
    assert shuffled["notes"]["nodes"]["x"] < 1.3 * natural["notes"]["nodes"]["x"]


def test_columns_heavier_than_the_look_ahead(certified):
    golay = families.quadratic_residue(23)
    rows = [sorted({*a} ^ {*b}) for a in golay.hz for b in golay.hz if a < b] + list(golay.hz)
    rows *= 2
    assert max(sum(qubit in row for row in rows) for qubit in range(23)) > 32
    assert certified(css(23, golay.hx, rows), each_side=True, log_size="full", replay=False).parameters == "[[23,1,7]]"
