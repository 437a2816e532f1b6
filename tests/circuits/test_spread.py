"""The kind of each fault, and the data qubits that it reaches."""

from collections import Counter

import pytest
import stim

from certify.circuits.roles import find_roles
from certify.circuits.spread import Effect, Spread
from certify.circuits.timeline import Timeline
from tests.circuits.experiments import HAMMING, generated, ring, steane_memory
from tests.circuits.test_explain import explain_all
from tests.formats.test_stim import read_object

X, Z = 1, 2


@pytest.mark.parametrize(
    ("gates_done", "pauli", "expected"),
    [
        (0, {6: X}, None),
        (1, {6: X}, Effect("data", (0,))),
        (2, {6: X}, Effect("hook", (0, 1), (6,))),
        (3, {6: X}, Effect("hook", (3, 4, 5), (6,))),
        (4, {6: X}, Effect("hook", (4, 5), (6,))),
        (5, {6: X}, Effect("data", (5,))),
        (5, {6: X, 4: X}, Effect("hook", (4, 5), (6,))),
        (1, {6: X, 0: X}, None),
        (3, {6: Z}, Effect("measurement", at=(6,))),
        (3, {2: X | Z}, Effect("data", (2,))),
    ],
)
def test_a_fault_counts_modulo_its_check(gates_done, pauli, expected):
    cycle = "RX 6\n" + "".join(f"CX 6 {qubit}\nTICK\n" for qubit in range(6)) + "MX 6\n"
    timeline = Timeline(stim.Circuit(cycle * 2))
    assert Spread(timeline, find_roles(timeline)).of_pauli(2 * gates_done, pauli) == expected


@pytest.mark.parametrize("rounds", [1, 3])
@pytest.mark.parametrize("options", [{}, {"with_cz": True}, {"noise": "Y_ERROR(0.001)"}])
def test_the_qubits_reached_have_the_syndrome_of_the_fault(rounds, options):
    entries = explain_all(read_object(steane_memory(rounds, **options)))
    for entry in entries:
        # Summed over time, the detectors of a check give its syndrome at the end.
        flipped = Counter(3 if name == "L0" else int(name[1:]) % 3 for name in entry["flips"].split())
        reached = set(entry.get("data", ()))
        for row, support in enumerate([*HAMMING, (0, 1, 2)]):
            assert len(reached.intersection(support)) % 2 == flipped[row] % 2
        assert entry["kind"] == ("measurement", "data", "hook")[len(reached)]
    # The hooks of the Z checks are never seen, even as part of a Y.
    hooks = {(*entry["at"], *entry["data"]) for entry in entries if entry["kind"] == "hook"}
    assert hooks == {(7, 4, 6), (8, 5, 6)}  # That of ancilla 9 is the same fault as that of 8.
    assert {entry["at"][0] for entry in entries if entry["kind"] == "measurement"} == {10, 11, 12}


def test_the_hooks_of_a_surface_code_lie_across_their_logical():
    circuit = generated("surface_code:rotated_memory_z", 3, 2)
    places = circuit.get_final_qubit_coordinates()
    entries = explain_all(read_object(circuit))
    assert all("kind" in entry for entry in entries)
    hooks = [entry for entry in entries if entry["kind"] == "hook"]
    for hook in hooks:
        (x, y), first, second = (places[qubit] for qubit in (*hook["at"], *hook["data"]))
        assert all(abs(qubit[0] - x) == abs(qubit[1] - y) == 1 for qubit in (first, second))
        assert (first[0] == second[0]) != (first[1] == second[1])
    assert hooks


def test_a_circuit_of_products_has_no_hooks():
    entries = explain_all(read_object(ring(2, False, with_mpp=True)))
    assert Counter(entry["kind"] for entry in entries) == {"data": 15, "measurement": 10}
    assert {tuple(entry["at"]) for entry in entries if "at" in entry} == {(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)}


def test_a_fault_of_an_unclear_circuit_has_a_place_and_no_kind():
    (entry,) = explain_all(read_object(stim.Circuit("X_ERROR(0.1) 3\nM 3\nOBSERVABLE_INCLUDE(0) rec[-1]")))
    assert (entry["at"], "kind" in entry, "data" in entry) == ([3], False, False)


def test_a_part_that_only_the_other_basis_detects_makes_no_hook():
    # Each Y spoils the result of Z0 Z1 Z2 Z3 and leaves Z2 Z3, which a detector sees. The two cancel.
    cycle = "R 4\nCX 0 4 1 4\nY_ERROR(0.1) 4\nCX 2 4 3 4\nM 4\nRX 5\nCX 5 1 5 2\nMX 5\n"
    parities = "DETECTOR rec[-2] rec[-4]\nOBSERVABLE_INCLUDE(0) rec[-2]\nMX 0 1 2 3\nDETECTOR rec[-2] rec[-3]\n"
    start = "RX 0 1 2 3\nMPP Z0*Z1*Z2*Z3\n"
    circuit = stim.Circuit(start + cycle * 2 + "OBSERVABLE_INCLUDE(0) rec[-5]\n" + parities)
    entries = explain_all(read_object(circuit))
    assert [(entry["error"], entry["kind"]) for entry in entries] == [("Y4", "measurement")] * 2
