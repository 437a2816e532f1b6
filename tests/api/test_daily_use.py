"""Proving, saving, loading and verifying from Python."""

import os
import pickle
import signal
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.sparse

import certify
from certify.distance import solver
from certify.prover import stored
from tests.distance.oracles import HAMMING as SUPPORTS

BITS = [[int(qubit in row) for qubit in range(7)] for row in SUPPORTS]
CERTIFICATES = Path(__file__).parents[2] / "certificates"


def in_a_notebook(result):
    lines = []
    result._repr_pretty_(SimpleNamespace(text=lines.append), False)
    return "".join(lines)


@pytest.fixture(scope="module")
def steane():
    return certify.prove(BITS, BITS)


def ways_to_give(bits):
    supports = [list(np.flatnonzero(row)) for row in bits]
    matrices = [bits, np.array(bits), np.array(bits, dtype=bool), scipy.sparse.csr_array(bits)]
    return [
        *((matrix, matrix) for matrix in matrices),
        *(SimpleNamespace(n=7, hx=rows, hz=rows) for rows in (*matrices, supports)),
        SimpleNamespace(hx=bits, hz=bits),
        {"n": 7, "checks": dict.fromkeys("XZ", np.array(supports).tolist())},
    ]


def test_whatever_prove_takes_verify_takes(steane, tmp_path):
    steane.save(path := tmp_path / "steane.json")
    np.savetxt(file := tmp_path / "h.txt", BITS, fmt="%d")
    for code in [*ways_to_give(BITS), steane, path, (file, str(file))]:
        assert certify.prove(code).to_json()["code"] == steane.to_json()["code"]
        assert certify.verify(steane, code=code) and certify.verify_file(path, code=code)
    for other in [*ways_to_give(BITS[:2]), "bb-72-12-6"]:
        assert certify.verify(steane, code=other).status == "rejected"


def test_a_construction_stands_for_its_recipe():
    built = certify.construct("q4-j3-l8-p13-d10-w9-girth6")
    assert certify.prove(built, at_least=2).to_json()["construction"]["recipe"]["P"] == 13


def test_on_two_qubits_a_row_is_still_a_list_of_qubits():
    bell = certify.prove([[1, 1]], [[1, 1]])
    assert bell.witness is None
    assert certify.verify(bell, code=SimpleNamespace(n=2, hx=[[0, 1]], hz=[[1, 0]]))
    assert certify.verify(bell, code=SimpleNamespace(n=2, hx=[[1, 1]], hz=[[1, 1]]))


def test_a_certificate_is_verified_in_any_form(steane):
    verdict = certify.verify(steane, expect="[[7,1,3]]")
    assert type(verdict.distance) is certify.Distance and verdict.distance == steane.distance == 3
    assert verdict.distance.x.exact and pickle.loads(pickle.dumps(verdict)).distance == 3
    document = steane.to_json()
    assert certify.verify(document)
    document["code"]["k"] = 2
    assert certify.verify(document).status == "rejected"
    assert certify.verify({}).status == "unreadable"


@pytest.mark.parametrize("in_memory", [10**6, 0])
def test_a_loaded_certificate_is_its_file(tmp_path, monkeypatch, in_memory):
    monkeypatch.setattr(stored, "MOST_BYTES_IN_MEMORY", in_memory)
    original = (CERTIFICATES / "bb-144-12-12.json").read_bytes()
    (path := tmp_path / "gross.json").write_text(original.decode(), encoding="utf-16", newline="\r\n")
    loaded = certify.load(path)
    path.unlink()
    assert (loaded.parameters, loaded.complete, len(loaded.witness)) == ("[[144,12,12]]", True, 12)
    assert certify.verify(loaded, code=certify.bicycle(12, 6, "x^3+y+y^2", "y^3+x+x^2"))
    loaded.save(path)
    assert path.read_bytes() == original


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: certify.load("missing.json"), "missing.json: cannot open"),
        (lambda: certify.load(__file__), "not valid JSON"),
        (lambda: certify.load(3), "takes the path"),
        (lambda: certify.verify(3), "not a int"),
        (lambda: certify.verify({"a": object()}), "not JSON"),
        (lambda: certify.verify("cert.json", code=3), "cannot read a code"),
        (lambda: certify.verify("cert.json", time_limit="5m"), "time_limit must"),
        (lambda: certify.verify("cert.json", expect=12), "expect must"),
        (lambda: certify.prove("bb-72-12-6", at_least=0), "at_least must"),
        (lambda: certify.prove("bb-72-12-6", on_progress=True), "on_progress must"),
        (lambda: certify.estimate("bb-72-12-6", jobs=0.5), "jobs must"),
    ],
)
def test_bad_arguments_name_their_cause(call, cause):
    with pytest.raises(certify.InputError, match=cause):
        call()


def test_the_witness_is_a_lightest_logical_of_its_side():
    repetition = [[1, 1, 0], [0, 1, 1]]
    assert certify.prove(repetition, [[0, 0, 0]]).witness.side == "x"
    assert certify.prove([[0, 0, 0]], repetition).witness.side == "z"

    witness, matrices = certify.prove("bb-72-12-6").witness, certify.matrices("bb-72-12-6")
    other = "Z" if witness.side == "x" else "X"
    checks, logicals = (matrices[name + other][:, list(witness)].sum(axis=1) % 2 for name in "HL")
    assert len(witness) == 6 and not checks.any() and logicals.any()
    assert [qubit for qubit, letter in enumerate(witness.pauli) if letter != "I"] == list(witness)
    assert str(pickle.loads(pickle.dumps(witness))) == f"{witness.side.upper()} on qubits {' '.join(map(str, witness))}"


def test_at_least_searches_no_further_than_it_must():
    proved, refuted = (certify.prove("bb-756-16", at_least=bound, jobs=1) for bound in (10, 100))
    assert proved.complete and 10 <= proved.distance.lower < 16 and proved.distance >= 10
    assert refuted.complete and refuted.distance < 100 and len(refuted.witness) < 100
    assert certify.verify(proved, expect="[[756,16,>=10]]") and certify.verify(refuted, expect="[[756,16,<=99]]")


def test_repeated_entries_follow_the_rule_given():
    twice = scipy.sparse.coo_array(([1] * 6, ([0] * 6, [0, 1, 2, 3, 4, 4])), shape=(1, 5))
    with pytest.raises(certify.InputError, match="repeated="):
        certify.prove(twice, twice)
    certificate = certify.prove(twice, twice, repeated="sum")
    assert certificate.to_json()["code"]["HX"] == [[0, 1, 2, 3]]
    assert certify.verify(certificate, code=(twice, twice), repeated="sum")


def test_results_display_in_a_notebook(steane):
    assert in_a_notebook(steane).startswith("Certificate of [[7,1,3]]\n  d_X = 3, d_Z = 3\n  lightest logical: X on")
    assert in_a_notebook(certify.verify(steane)).startswith("verified: [[7,1,3]]\n")
    assert in_a_notebook(steane.distance) == "d = 3 (d_X = 3, d_Z = 3)"
    estimate = certify.estimate(BITS, BITS)
    assert (estimate.n, estimate.k, estimate.distance, estimate.nodes) == (7, 1, 3, 0)
    assert in_a_notebook(estimate) == "[[7,1]] with d = 3, uncertified; that took no long search"


def test_a_hopeless_job_warns_once_and_ctrl_c_gives_its_bounds(monkeypatch, retune, caplog):
    retune(seconds_before_forecast=0, long_job_seconds=0)
    monkeypatch.setattr(solver.RunContext, "knows_rate", property(lambda run: bool(run.timed_cost)))
    heard = []

    def interrupt_once_warned(progress):
        if caplog.records and not heard:
            heard.append(progress)
            os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt, match=r"stopped at \[\[756,16\]\] with") as stopped:
            certify.prove("bb-756-16", jobs=1, time_limit=100, on_progress=interrupt_once_warned)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    [warning] = caplog.messages
    assert "the proof needs about" in warning and str(heard[0]).startswith(heard[0].description)
    certificate = stopped.value.certificate
    assert not certificate.complete and heard[0].distance.lower <= certificate.distance.lower
    assert certify.verify(certificate).distance == certificate.distance
