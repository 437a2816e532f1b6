"""Stim's circuits and error models, against its format document and against its simulator."""

import itertools
import pickle
import random

import numpy as np
import pytest
import stim

from certify.errors import InputError
from certify.formats import stim_input
from certify.formats.stim_input import is_stim_object, recognises
from certify.runtime import processes


def read_text(text):
    return stim_input.read_text(text, "").code


def read_object(value):
    return stim_input.read_object(value).code


def memory(task="surface_code:rotated_memory_x", distance=3, rounds=12):
    return stim.Circuit.generated(
        task, distance=distance, rounds=rounds, after_clifford_depolarization=0.01, before_measure_flip_probability=0.01
    )


@pytest.mark.parametrize(
    ("text", "detectors", "observables", "faults"),
    [
        ("error(0.1) D1 D0 L0\nerror(0.2) L0 D0 D1", 2, 1, [(0, 1, 2)]),
        ("error(0.1) D2 L0 ^ D3 L0\nerror(0.1) D0 D1 ^ D1 L0", 4, 1, [(0, 4), (2, 3)]),
        ("error(0.1) D1 D1 D1 L0\nerror(0.1) D0 D0\nerror(0.1)", 2, 1, [(1, 2)]),
        ("error(0) D5 L3\nerror(-0.0) D1\nerror(0e5) D2\nerror(1) L0\nerror(1e-300) D0", 6, 4, [(0,), (6,)]),
        ("ERROR[a # b { D7](0.1) d0 l0 # D3 {", 1, 1, [(0, 1)]),
        ("repeat 1 { error(0.1) L0\n}", 0, 1, [(0,)]),
        ("stim.DetectorErrorModel('''\n    error(0.1) D0 L0\n''')", 1, 1, [(0, 1)]),
        ("error(0.1) L64 L200", 0, 201, [(64, 200)]),
        ("detector(1, 2) D3\nlogical_observable L1\nerror(0.1) L0", 4, 2, [(4,)]),
        ("repeat 2 {\nerror(0.1) D0 D1\nshift_detectors(0, 1) 1\n}\nerror(0.1) D0 L0", 3, 1, [(0, 1), (1, 2), (2, 3)]),
        (
            "repeat 2 {\nshift_detectors 1\nrepeat 2 {\nerror(0.1) D0 L0\nshift_detectors 2\n}\n}",
            9,
            1,
            [(1, 9), (3, 9), (6, 9), (8, 9)],
        ),
        ("repeat 0 {\nerror(0.1) D4\nshift_detectors 3\n}\nerror(0.1) D0 L0", 1, 1, [(0, 1)]),
    ],
)
def test_error_models_follow_the_format(text, detectors, observables, faults):
    model = read_text(text)
    assert (model.detectors, model.observables, list(model.faults)) == (detectors, observables, faults)


def test_every_form_of_a_circuit_gives_one_model():
    circuit = memory()
    model = read_object(circuit)
    forms = [circuit.flattened(), circuit.detector_error_model(), circuit.detector_error_model(decompose_errors=True)]
    for form in [circuit, *forms, forms[1].flattened()]:
        assert is_stim_object(form) and recognises(str(form), "")
        assert read_object(form) == read_text(str(form)) == model
    assert pickle.loads(pickle.dumps(model)) == model


@pytest.mark.parametrize("text", ["1 0 1\n0 1 1", "XXXX\nZZZZ", "X0 X1\nZ0 Z1", "X 0 1\nZ 0 1", "H\n1 1", "{}"])
def test_codes_are_not_taken_for_circuits(text):
    assert not recognises(text, ".txt")


# Each channel's outcomes, in the order of its arguments: a Pauli on each target, then ! if it flips its own result.
_PAIRS = ["".join(pair) for pair in itertools.product("IXYZ", repeat=2)][1:]
_CHANNELS = {
    "X_ERROR": [["X"]],
    "DEPOLARIZE1": [list("XYZ")],
    "DEPOLARIZE2": [_PAIRS],
    "PAULI_CHANNEL_1": [[pauli] for pauli in "XYZ"],
    "PAULI_CHANNEL_2": [[pair] for pair in _PAIRS],
    "HERALDED_ERASE": [[pauli + "!" for pauli in "IXYZ"]],
    "HERALDED_PAULI_CHANNEL_1": [[pauli + "!"] for pauli in "IXYZ"],
    "MPAD": [["I!"]],
}


def around(noise, records, generator):
    """Random parities of the syndromes of two Bell pairs, with the noise acting on one half of each."""
    bell = "MPP X0*X2 Z0*Z2 X1*X3 Z1*Z3"
    bits = [f"rec[{-1 - i}] rec[{-5 - records - i}]" for i in range(4)] + ["rec[-5]"] * records
    heads = ["DETECTOR"] * 3 + ["OBSERVABLE_INCLUDE(0)"]
    lines = [" ".join([head, *generator.sample(bits, generator.randint(1, 3))]) for head in heads]
    return stim.Circuit("\n".join([bell, noise, bell, *lines, "MPAD(0.1) 0", "OBSERVABLE_INCLUDE(1) rec[-1]"]))


@pytest.mark.parametrize("name", _CHANNELS)
def test_faults_are_exactly_the_outcomes_that_the_simulator_gives(name):
    outcomes = _CHANNELS[name]
    records = int("!" in outcomes[0][0])
    targets = "0 1" if name.endswith("2") else "0"
    for seed in range(25):
        chances = random.Random(seed).choices([0, 0, 1e-30, 0.05], k=len(outcomes))
        expected = {(4,)}
        for outcome in (each for chance, group in zip(chances, outcomes, strict=True) if chance for each in group):
            certain = [f"{pauli}_ERROR(1) {qubit}" for qubit, pauli in enumerate(outcome) if pauli in "XYZ"]
            circuit = around("\n".join(certain + ["MPAD(1) 0"] * records), records, random.Random(seed))
            flips = circuit.compile_detector_sampler(seed=0).sample(1, append_observables=True)[0][:4]
            expected.add(tuple(np.flatnonzero(flips).tolist()))
        circuit = around(f"{name}({','.join(map(str, chances))}) {targets}", records, random.Random(seed))
        assert set(read_object(circuit).faults) == expected - {()}


@pytest.mark.parametrize(
    ("noise", "faults"),
    [
        ("PAULI_CHANNEL_1(0.1875, 0.0625, 0.1875) 0", [(0,), (0, 1), (1,)]),
        ("DEPOLARIZE1[tag(0)](0.9) 0", [(0,), (0, 1), (1,)]),
        ("X_ERROR(1) 0 0", [(1,)]),
        (f"I_ERROR({','.join([str(1 / 6)] * 6)}) 0\nX_ERROR(0.1) 0", [(1,)]),
        ("REPEAT 1 {\n" * 64 + "X_ERROR(0.1) 0" + "\n}" * 64, [(1,)]),
        ("E(0.1) X0\nELSE_CORRELATED_ERROR(0.1) Z0\nELSE_CORRELATED_ERROR(0) Y0", [(0,), (1,)]),
    ],
)
def test_no_outcome_is_lost_to_its_probability(noise, faults):
    bell = "MPP X0*X1 Z0*Z1"
    text = f"{bell}\n{noise}\n{bell}\nDETECTOR rec[-2] rec[-4]\nOBSERVABLE_INCLUDE(0) rec[-1] rec[-3]"
    assert list(read_text(text).faults) == faults


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# nothing", "empty"),
        ("error(0.1) D0 L0\0error(0.1) L0", "null character"),
        ("error(0.1) L0\nerror[open", "line 2: "),
        ("M[open\\", "line 1: "),
        ("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]", "no noise"),
        ("error(0) D0 L0", "no noise"),
        ("M(0.1) 0\nDETECTOR rec[-1]", "no observable"),
        ("error(0.1) D0\nlogical_observable L0", "no fault of the error model flips an observable"),
        ("M 1\nDETECTOR rec[-1]\nH 0\nM 0\nDETECTOR rec[-1]", "detector D1 is non-deterministic"),
        ("H 0\nM 0\nOBSERVABLE_INCLUDE(2) rec[-1]", "observable L2 is non-deterministic"),
        ("DETECTOR rec[-1]", "before the beginning of time"),
        ("REPEAT 2 {\n  M 0\n  FOO 1\n}", "line 3: .*FOO"),
        ("error(0.1) D0\nerror(2) D1", "line 2: "),
        ("REPEAT 1000000000000 {\nM(0.1) 0\n}", "repeat blocks .* the limit"),
        ("repeat 1000000000000 {\nerror(0.1) D0 L0\n}", "repeat blocks; the limit"),
        ("repeat 3000000 {\nerror(0.1) D0 L0\nerror(0.1) D0\n}", "6,000,000 errors .* the limit"),
        ("repeat 32 {\nshift_detectors 576460752303423488\n}\nerror(0.1) D0 L0", "shift_detectors; the limit"),
        ("error(0.1) D99999999999 L0", "detectors; the limit"),
        ("M(0.1) 0\nOBSERVABLE_INCLUDE(1000000000) rec[-1]", "observables; the limit"),
        ("M(0.1) 16000000", "qubits; the limit"),
        pytest.param("repeat 1 {\n" * 200_000 + "error(0.1) L0\n" + "}\n" * 200_000, "nested", id="deep"),
    ],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


def test_a_missing_or_old_stim_is_named(monkeypatch, tmp_path):
    circuit = memory(rounds=2)
    monkeypatch.setattr(stim, "__version__", "1.15.0")
    with pytest.raises(InputError, match=r"needs Stim 1\.16, and this is 1\.15\.0: run `pip install"):
        read_object(circuit)
    (tmp_path / "stim.py").write_text("raise ModuleNotFoundError(name='stim')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(processes, "_idle", {})
    with pytest.raises(InputError, match="needs Stim, which is not installed: run `pip install"):
        read_text(str(circuit))
