"""Certificates of version 3 that could pass for a proof about another code or model, and one that hoards memory."""

import json
from unittest import mock

import pytest
import stim

import certify
from certify.verifier import verify, verify_file
from tests.verifier import codes, kinds, problems

FOUR_QUBIT_CHECKS = {"n": 4, "checks": {"X": [[0, 1, 2, 3]], "Z": [[0, 1, 2, 3]]}}


def written(path, text):
    path.write_bytes(text.encode())
    return path


@pytest.fixture
def four_qubit(save):
    return save(problems.proved(problems.stabilizer(4, problems.paulis("XXXX", "ZZZZ"))))


def test_stabilizers_that_do_not_commute_are_no_subsystem_code(save, tmp_path):
    def status(key):
        code = written(tmp_path / "code.json", json.dumps({key: kinds.BACON_SHOR}))
        return verify_file(save(kinds.bacon_shor()), code=code, expect="[[4,1,2]]", jobs=1).status

    assert (status("gauge"), status("stabilizers")) == ("verified", "rejected")


@pytest.mark.parametrize("stabilizers", [FOUR_QUBIT_CHECKS, {"stabilizers": ["XXXX", "ZZZZ"]}])
@pytest.mark.parametrize("key", ["gauge", "Gauge", "gauge_generators"])
def test_gauge_generators_beside_stabilizers_are_not_passed_over(stabilizers, key, four_qubit, tmp_path):
    """With them the code has k = 1, and without them k = 2."""
    code = written(tmp_path / "code.json", json.dumps(stabilizers | {key: kinds.BACON_SHOR}))
    assert "exactly one of" in verify_file(four_qubit, code=code, jobs=1).reason
    if "checks" in stabilizers:
        with pytest.raises(certify.InputError, match=f"a second code, as the key .{key}."):
            certify.verify(four_qubit, code=code, jobs=1)
    else:
        assert "other generators" in certify.verify(four_qubit, code=code, jobs=1).reason


def test_no_gauge_generators_beside_stabilizers(four_qubit, tmp_path):
    code = written(tmp_path / "code.json", json.dumps(FOUR_QUBIT_CHECKS | {"gauge": [], "gauge_qubits": 0}))
    assert verify_file(four_qubit, code=code, jobs=1)
    assert certify.verify(four_qubit, code=code, jobs=1)


def test_a_comment_hides_no_instruction_of_a_model(save, tmp_path):
    """The shift would raise the distance from 2 to 3."""
    text = "error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1\n# note\rshift_detectors 1\nerror(0.1) D0\n"
    certificate = save(problems.proved(problems.circuit(2, 1, [[0, 2], [0, 1], [1]]), problems.cycle))
    model = written(tmp_path / "model.dem", text)
    assert len(stim.DetectorErrorModel.from_file(str(model)).shortest_graphlike_error()) == 2
    assert "lone carriage return" in verify_file(certificate, code=model, expect="d=3", jobs=1).reason
    for newline in ("\n", "\r\n", "\r"):
        written(model, text.replace("\r", "\n").replace("\n", newline))
        assert verify_file(certificate, code=model, expect="d=3", jobs=1)


@pytest.mark.parametrize("line_break", ["\r", "\x85", "\u2028"])
def test_a_comment_hides_no_instruction_of_a_circuit(line_break, tmp_path):
    lines = ["X_ERROR(0.1) 0 1", "M 0 1", "OBSERVABLE_INCLUDE(0) rec[-1]", "# note", "DETECTOR rec[-1] rec[-2]"]
    circuit = written(tmp_path / "memory.stim", line_break.join(lines))
    certificate = certify.prove(circuit, jobs=1)
    assert certificate.distance == 2
    written(circuit, "\n".join(lines[:-1]) + line_break + lines[-1])
    assert stim.Circuit.from_file(str(circuit)).num_detectors == 0
    with pytest.raises(certify.InputError, match="line 4: a comment ends in a line break"):
        certify.verify(certificate, code=circuit, jobs=1)


def test_the_parts_of_a_split_do_not_pile_up_their_observables(save):
    """Each part adds up many copies of one observable, which its search then holds."""
    document = problems.proved(kinds.two_lines_model(), problems.split([[[4], [5]] * 500] * 4), lower=1)
    held = []

    class Watched(verify.Run):
        def finish(self):
            held.append(len(self.workloads))
            super().finish()

    with mock.patch.object(verify.Run, "WORKLOAD_NUMBERS", 1000):
        assert verify.verify(save(document), Watched())
    assert max(held) == 1


def test_a_form_past_the_last_qubit_is_rejected(save):
    """A side of a CSS code looks up each column of a word, where other problems eliminate."""
    document = problems.in_version_3(codes.steane()) | {"log": []}
    for bound in document["distance"].values():
        bound.update(lower=1, proof={"rule": "disjoint_forms", "forms": [[7]]})
    assert verify_file(save(document), jobs=1).status == "rejected"
