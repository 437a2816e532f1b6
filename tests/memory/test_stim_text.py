"""The written circuits measure the code, and every qubit has noise at every step."""

import random
from collections import Counter

import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify.codes.basis import canonical_basis
from certify.codes.css import CSSCode
from certify.memory.gates import Gates, depth_of
from certify.memory.packing import x_before_z
from certify.memory.stim_text import MemoryText
from tests.distance.oracles import small_code
from tests.memory.oracles import STEANE, SURFACE

P = 0.003


def text_of(code, rounds, seed=0):
    gates, chance = Gates(code), random.Random(seed)
    rank = [chance.random() for _ in range(len(gates))]
    layers = x_before_z(gates, gates.orders_in(rank, "x") | gates.orders_in(rank, "z"))
    return MemoryText(gates, layers, rounds, P), depth_of(layers)


@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from("xz"))
def test_without_noise_nothing_is_random_and_nothing_flips(seed, rounds, basis):
    code = small_code(seed)
    logicals = canonical_basis(code).logicals(basis)
    circuit = stim.Circuit(text_of(code, rounds, seed)[0].circuit(basis, logicals))
    assert (circuit.num_qubits, circuit.num_observables) == (code.n + len(code.hx + code.hz), len(logicals))
    circuit.detector_error_model()
    assert not circuit.without_noise().compile_detector_sampler(seed=0).sample(20, append_observables=True).any()


@pytest.mark.parametrize("basis", "xz")
@pytest.mark.parametrize("rounds", [1, 2, 4])
def test_the_detectors_of_a_check_lie_at_its_ancilla_one_in_each_round(basis, rounds):
    text, _ = text_of(SURFACE, rounds)
    circuit = stim.Circuit(text.circuit(basis, canonical_basis(SURFACE).logicals(basis)))
    qubits, detectors = circuit.get_final_qubit_coordinates(), circuit.get_detector_coordinates()
    assert len(set(map(tuple, qubits.values()))) == circuit.num_qubits
    for place, numbers in enumerate(text.detectors_by_check(basis)):
        ancilla = SURFACE.n + place + len(SURFACE.hx) * (basis == "z")
        assert [detectors[number] for number in numbers] == [[*qubits[ancilla], time] for time in range(rounds + 1)]


def test_each_qubit_has_one_operation_at_most_and_one_source_of_noise_in_every_tick():
    text, depth = text_of(STEANE, 3)
    circuit = stim.Circuit(text.circuit("x", canonical_basis(STEANE).lx)).flattened()
    ticks = [(Counter(), Counter())]
    for instruction in circuit:
        gate, qubits = stim.gate_data(instruction.name), [target.value for target in instruction.targets_copy()]
        if instruction.name == "TICK":
            ticks.append((Counter(), Counter()))
        if gate.is_unitary or gate.is_reset or gate.produces_measurements:
            ticks[-1][0].update(qubits)
        if gate.is_noisy_gate and instruction.gate_args_copy():
            assert instruction.gate_args_copy() == [P]
            ticks[-1][1].update(qubits)
    assert len(ticks) == 3 * (depth + 2) + 1 and all(max(used.values()) == 1 for used, _ in ticks)
    assert [noisy for _, noisy in ticks] == [Counter(range(13))] * (len(ticks) - 1) + [Counter(range(7))]


@pytest.mark.parametrize("basis", "xz")
def test_the_observables_are_the_basis_that_prove_certifies(basis):
    code = CSSCode(6, (tuple(range(6)),), (tuple(range(6)),))
    circuit = stim.Circuit(certify.circuit(code, jobs=1).circuits[basis])
    rows = [[6 + target.value for target in line.targets_copy()] for line in circuit if line.name.startswith("OBS")]
    assert rows == [np.flatnonzero(row).tolist() for row in certify.matrices(code)[f"L{basis.upper()}"]]
