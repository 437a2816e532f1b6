"""A user's schedule is kept as it is given, or refused with the cause."""

import json
import random

import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify.codes.basis import canonical_basis
from certify.memory.gates import Gates
from certify.memory.schedule_file import load_schedule, schedule_document, schedule_text
from certify.memory.stim_text import MemoryText
from tests.memory.oracles import ICEBERG, SURFACE, circuit_distance

_ = None
LAYERS = {
    "x": [[0, 1, 3, 4], [4, 5, 7, 8], [_, _, 1, 2], [6, 7]],
    "z": [[1, 4, 2, 5], [3, 6, 4, 7], [_, _, 0, 3], [5, 8]],
}


def changed(side, check, row):
    return {"layers": LAYERS | {side: [row if index == check else old for index, old in enumerate(LAYERS[side])]}}


def without_waits(sides):
    return {side: [[qubit for qubit in row if qubit is not None] for row in rows] for side, rows in sides.items()}


def test_layers_are_kept():
    memory = certify.circuit(SURFACE, schedule={"Version": "1", "title": "mine", "layers": LAYERS}, jobs=1)
    assert (memory.distance, memory.depth) == (3, 4)
    assert memory.schedule["layers"]["z"] == [*LAYERS["z"][:3], [5, 8, _, _]]


@given(st.integers(0, 10**6))
def test_any_orders_are_kept_and_fitted_into_layers(seed):
    chance = random.Random(seed)
    orders = {side: [chance.sample(row, len(row)) for row in SURFACE.stabilizers(side)] for side in "xz"}
    memory = certify.circuit(SURFACE, schedule={"orders": orders}, rounds=1, jobs=1)
    assert without_waits(memory.schedule["layers"]) == orders and memory.depth <= 8
    assert memory.distance == min(map(circuit_distance, memory.circuits.values()))


@given(st.permutations(range(6)), st.permutations(range(6)))
def test_a_schedule_is_accepted_exactly_when_stim_finds_its_detectors_deterministic(x_layers, z_layers):
    gates, layers = Gates(ICEBERG), [*x_layers[:4], *z_layers[:4]]
    document = schedule_document(gates, layers)
    if any(x == z for x, z in zip(layers[:4], layers[4:], strict=True)):
        with pytest.raises(certify.InputError, match="both use qubit"):
            load_schedule(document, gates)
        return
    circuit = stim.Circuit(MemoryText(gates, layers, 2, 0.01).circuit("z", canonical_basis(ICEBERG).lz))
    if circuit.without_noise().compile_detector_sampler(seed=0).sample(64).any():
        with pytest.raises(certify.InputError, match="does not measure the checks: X check 0 and Z check 0"):
            load_schedule(document, gates)
    else:
        assert load_schedule(document, gates) == layers


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({}, 'needs either "layers" or "orders"'),
        ({"layers": LAYERS, "orders": LAYERS}, 'needs either "layers" or "orders"'),
        (LAYERS, "it holds 'x', 'z', but the checks belong under"),
        ({"format": "certify-certificate", "layers": LAYERS}, "its format is 'certify-certificate'"),
        ({"version": 2, "layers": LAYERS}, "it has version 2"),
        ({"layers": [1, 2]}, 'no list "x"'),
        ({"layers": {"x": LAYERS["x"]}}, 'no list "z"'),
        ({"layers": LAYERS | {"z": LAYERS["z"][:3]}}, "it has 3 rows for the code's 4 Z checks"),
        (changed("x", 1, [4, 5, _, 8]), "incomplete: X check 1 never meets qubit 7$"),
        (changed("z", 3, [5, 8, 5]), "Z check 3 holds qubit 5 twice"),
        (changed("z", 3, [5, 8, 2]), "Z check 3 holds 2, but that check is on the qubits 5, 8"),
        (changed("x", 2, [True, 2]), "X check 2 holds True"),
        (changed("z", 3, 5), "must be a list of qubits, found 5"),
        (changed("z", 3, [_] * 5000 + [5, 8]), "the limit is 4,096"),
        (changed("x", 2, [1, 2]), "X check 2 and Z check 0 both use qubit 1 in layer 0"),
        (changed("x", 2, [2, _, 1]), "X check 2 and Z check 0 share the qubits 1, 2, and the X check comes first on 1"),
    ],
)
def test_a_bad_schedule_is_refused_with_its_cause(document, cause):
    with pytest.raises(certify.InputError, match=cause):
        certify.circuit(SURFACE, schedule=document)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_written_file_reads_back_however_it_is_saved(tmp_path, encoding):
    gates = Gates(SURFACE)
    layers = load_schedule({"layers": LAYERS}, gates)
    document = schedule_document(gates, layers)
    assert json.loads(schedule_text(document)) == document
    (tmp_path / "s.json").write_text("// mine\n" + schedule_text(document), encoding=encoding, newline="\r\n")
    assert load_schedule(tmp_path / "s.json", gates) == layers
