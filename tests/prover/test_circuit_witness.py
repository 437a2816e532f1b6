import stim

import certify
from tests.circuits.experiments import steane_memory


def test_a_witness_is_explained_also_when_loaded(tmp_path):
    certificate = certify.prove(steane_memory(1), jobs=1)
    witness = certificate.witness
    assert sorted(witness.kinds) == ["data", "hook"]
    assert len({qubit for reached in witness.data_qubits for qubit in reached}) == 3
    title, *lines = witness.lines("lightest")
    assert title == "lightest: 1 hook and 1 data fault, flipping L0"
    assert not any("L0" in line for line in lines)
    answer = witness.to_json()
    assert (answer["observables"], answer["kinds"]) == ([0], list(witness.kinds))
    assert "L0" in " ".join(answer["symptoms"])
    certificate.save(tmp_path / "cert.json")
    assert certify.load(tmp_path / "cert.json").witness.to_json() == answer


def test_observables_that_cancel_are_not_named():
    model = stim.DetectorErrorModel("error(0.1) D0 L0 L1 L2\nerror(0.1) D0 L1")
    witness = certify.prove(model, jobs=1).witness
    assert str(witness) == "2 faults, flipping L0 L2: (D0), (D0)"
    assert (witness.observables, witness.kinds, witness.data_qubits) == ((0, 2), (None, None), (None, None))
