"""What `prove` prints and returns for each kind of input."""

from pathlib import Path

import pytest
import stim

import certify
from certify.verifier import claimed_parameters

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
BACON_SHOR = ["XXII", "IIXX", "ZIZI", "IZIZ"]
HAMMING = ["1 0 1 0 1 0 1", "0 1 1 0 0 1 1", "0 0 0 1 1 1 1"]
MEMORY = stim.Circuit.generated("repetition_code:memory", distance=3, rounds=2, after_clifford_depolarization=0.01)

KINDS = {
    "stabilizer": (FIVE, None, "[[5,1,3]]", {"n": 5, "k": 1}),
    "subsystem": (BACON_SHOR, "gauge", "[[4,1,1,2]]", {"n": 4, "k": 1, "gauge_qubits": 1}),
    "classical": (HAMMING, "parity-checks", "[7,4,3]", {"n": 7, "k": 4}),
    "circuit": (str(MEMORY).splitlines(), None, "d = 3", {"detectors": 6, "observables": 1}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_and_python_agree_with_the_verifier(command, kind):
    lines, form, parameters, sizes = KINDS[kind]
    path = Path("input.stim" if kind == "circuit" else "input.txt")
    path.write_text("\n".join(lines))
    words = ["prove", *([f"--{form}"] if form else []), path, "-o", "cert.json"]
    certificate = certify.prove(path, form=form)
    d = int(certificate.distance)

    status, output, _ = command(*words)
    assert status == 0 and output.splitlines()[0].endswith(f" {parameters}") and "lightest logical: " in output
    _, [answer], _ = command(*words, "--json")
    _, [verdict], _ = command("verify", "cert.json", "--json")
    assert (sizes | {"kind": kind, "distance": {"lower": d, "upper": d}}).items() <= answer.items()
    only_of_verdicts = {"file", "sha256", "nodes", "basis_weight", "check_weight"}
    assert answer.keys() - {"code", "certificate", "witness"} == verdict.keys() - only_of_verdicts
    assert answer["witness"] == certificate.witness.to_json() == certify.load("cert.json").witness.to_json()
    assert certificate.parameters == parameters == claimed_parameters(certificate.to_json())
    assert (
        certify.verify(certificate, code=path, form=form).distance == certificate.distance == len(certificate.witness)
    )
    assert certificate.distance.x is None

    assert [command(*words, "--at-least", bound)[0] for bound in (d, d + 1)] == [0, 1]
    assert command(*words, "--estimate", "--json")[1][0]["kind"] == certify.estimate(path, form=form).kind == kind


def test_a_pauli_witness_commutes_with_the_stabilizers():
    witness = certify.prove(FIVE).witness
    pauli = stim.PauliString(str(witness))
    assert pauli.pauli_indices() == list(witness) and len(witness) == 3
    assert all(pauli.commutes(stim.PauliString(row)) for row in FIVE)

    frozen = ["I" * (5 + qubit) + "Y" + "I" * (59 - qubit) for qubit in range(60)]
    long = certify.prove([row + "I" * 60 for row in FIVE] + frozen).witness
    assert stim.PauliString(str(long).replace(" ", "*")) * stim.PauliString(65) == stim.PauliString(long.pauli)


def test_the_faults_of_a_witness_flip_only_an_observable():
    certificate = certify.prove(MEMORY)
    flipped = set()
    for symptom in certificate.witness.faults:
        flipped ^= set(symptom.split())
    assert flipped == {"L0"}
    assert sum(" in DEPOLARIZE2 " in line for line in certificate.details()) == 3
