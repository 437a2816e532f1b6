import pytest
import stim

from certify.prover.kinds.circuit import witness_notes
from tests.formats.test_stim import read_object, read_text


def explain_all(model):
    return witness_notes(model, tuple(range(len(model.faults))))["faults"]


def test_each_explained_fault_flips_what_it_is_said_to():
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=3, rounds=4, after_clifford_depolarization=0.01
    )
    # Each layer ends with its noise, so a fault may as well be put just before the next TICK.
    layers = str(circuit.without_noise().flattened()).split("TICK")
    entries = explain_all(read_object(circuit))
    for entry in entries:
        changed = list(layers)
        changed[entry["tick"]] += f"E(0.1) {entry['error']}\n"
        (error,) = (each for each in stim.Circuit("TICK".join(changed)).detector_error_model() if each.type == "error")
        assert " ".join(map(str, error.targets_copy())) == entry["flips"]
        assert entry["after"].split()[1:] == entry["instruction"].split()[1:]
        assert entry["round"] == (entry["tick"] + 6) // 7
    assert {entry["round"] for entry in entries} == {1, 2, 3, 4}


@pytest.mark.parametrize(
    ("noise", "expected"),
    [
        ("HERALDED_ERASE(0.1) 0", ("herald", "HERALDED_ERASE 0", "MPP Z0*Z1")),
        ("HERALDED_PAULI_CHANNEL_1(0, 0, 0.1, 0) 0", ("Y0 and herald", "HERALDED_PAULI_CHANNEL_1 0", "MPP Z0*Z1")),
        ("MPP(0.1) Z0*Z1", ("wrong result", "MPP Z0*Z1", None)),
        ("MZZ(0.1) 0 1", ("wrong result", "MZZ 0 1", None)),
        ("MR[slow](1e-30) !5", ("wrong result", "MR 5", None)),
        ("E(0) X0\nTICK\nX_ERROR(0.1) 0\nMPAD 0", ("X0", "X_ERROR 0", None)),
        ("MPAD(0.1) 0", (None, None, None)),
        ("TICK\nE(0.1) X0 Z7\nMPAD 0", ("X0 Z7", "E X0 Z7", None)),
        ("CX sweep[0] 0\nX_ERROR(0.1) 0\nMPAD 0", ("X0", "X_ERROR 0", "CX sweep[0] 0")),
        ("SPP Z0*Z1\nPAULI_CHANNEL_1(0, 0, 0.1) 0\nMPAD 0", ("Z0", "PAULI_CHANNEL_1 0", "SPP Z0*Z1")),
    ],
)
def test_every_kind_of_noise_is_put_in_words(noise, expected):
    bell = "MPP X0*X1 Z0*Z1"
    observables = ["rec[-3]", "rec[-1] rec[-4]", "rec[-2] rec[-5]"]
    lines = [f"OBSERVABLE_INCLUDE({index}) {records}" for index, records in enumerate(observables)]
    entry = explain_all(read_text("\n".join([bell, noise, bell, *lines])))[0]
    assert (entry.get("error"), entry.get("instruction"), entry.get("after")) == expected


def test_an_error_model_has_only_symptoms_to_show():
    assert explain_all(read_text("error(0.1) D1 L2\nerror(0.1) D0")) == [{"flips": "D0"}, {"flips": "D1 L2"}]
