"""Inputs that a simple method settles at once are settled by that method, and not by a long search."""

import random
from itertools import product

import pytest
import stim

import certify
from certify.codes.css import CSSCode
from certify.distance.trellis.ordering import narrowest_sweep
from certify.problem import Problem
from tests.benchmarks import families
from tests.distance.projection.test_projection import rules_of

HAMMING = [(0, 2, 4, 6), (1, 2, 5, 6), (3, 4, 5, 6)]


def concatenated_steane(levels):
    """Its logical is taken as all ones, so an outer check holds whole blocks."""
    rows = [
        [first + place * 7**level + offset for place in check for offset in range(7**level)]
        for level in range(levels)
        for first in range(0, 7**levels, 7 ** (level + 1))
        for check in HAMMING
    ]
    return families.css(7**levels, rows, rows)


@pytest.mark.parametrize("is_shuffled", [False, True])
def test_a_concatenated_code_is_swept_block_by_block(is_shuffled):
    code = families.shuffled(concatenated_steane(3)) if is_shuffled else concatenated_steane(3)
    assert narrowest_sweep(Problem(code.n, code.hx, (tuple(range(code.n)),))).slots <= 12


def test_a_concatenated_code_is_exact(certified):
    certificate = certified(concatenated_steane(3))
    assert certificate.distance == 27
    assert rules_of(certificate.to_json()["distance"]["x"]["proof"]) == ["trellis"]


@pytest.mark.parametrize("terms", [[0], [3, 40]], ids=["a copy", "a sum"])
def test_a_graph_with_a_redundant_row_is_settled_by_a_cycle(terms, certified):
    code = families.surface(21)
    hx, hz = ((*rows, tuple(sorted(q for term in terms for q in rows[term]))) for rows in (code.hx, code.hz))
    certificate = certified(CSSCode(code.n, hx, hz))
    assert certificate.distance == 21
    assert rules_of(certificate.to_json()["distance"]["x"]["proof"]) == ["project", "cycle"]


def model_with_one_y_observable(d):
    """Depolarizing noise on a surface code. X and Z faults flip the same observable."""
    code = families.surface(d)
    basis = certify.prove(code).to_json()["basis"]
    lines = []
    for qubit, (x, z) in product(range(code.n), [(1, 0), (0, 1), (1, 1)]):
        checks = [f"D{row}" for row, check in enumerate(code.hz) if x and qubit in check]
        checks += [f"D{len(code.hz) + row}" for row, check in enumerate(code.hx) if z and qubit in check]
        flips = (x and qubit in basis["LZ"][0]) != (z and qubit in basis["LX"][0])
        lines.append(f"error(0.01) {' '.join(checks)} {'L0' * flips}")
    return stim.DetectorErrorModel("\n".join(lines))


def test_a_lone_y_observable_is_widened_and_split(certified, retune):
    retune(least_columns_to_widen=0)
    certificate = certified(model_with_one_y_observable(13))
    assert certificate.distance == 13
    proof = certificate.to_json()["distance"]["proof"]
    assert (certificate.to_json()["version"], proof["rule"], proof["proof"]["rule"]) == (4, "widen", "split")
    assert "claims" not in certificate.to_json()


def test_a_word_that_flips_both_parts_is_no_witness(certified, retune):
    """Two chains of three, and faults that stand for both. Those flip each part, and so not the observable."""
    retune(least_columns_to_widen=0)
    chains = ["D0 L0", "D0 D1", "D1", "D2 L0", "D2 D3", "D3"]
    shortcuts = ["D0 D2", "D1 D3", "D0 D1 D2 D3"]
    model = stim.DetectorErrorModel("\n".join(f"error(0.1) {fault}" for fault in chains + shortcuts))
    assert certified(model).distance == 3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.thorough
def test_no_witness_of_a_circuit_is_heavier_than_stims_graphlike_one(seed, retune):
    retune(witness_search=False)
    chance = random.Random(seed)
    task = chance.choice(["color_code:memory_xyz", "surface_code:rotated_memory_x"])
    circuit = stim.Circuit.generated(task, distance=7, rounds=chance.randint(2, 4), after_clifford_depolarization=0.01)
    assert certify.prove(circuit, at_least=2).distance.upper <= len(circuit.shortest_graphlike_error())
