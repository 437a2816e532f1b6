"""What the checker is handed. No test here needs Lean."""

import os
from pathlib import Path

from certify.formal import checker
from certify.formal.claim import claim_of
from certify.formal.encoding import encode
from certify.verifier import read_certificate, verify
from certify.verifier.verify import Run

CERTIFICATE = Path(__file__).parents[2] / "certificates" / "bb-72-12-6.json"


def ordinarily(path):
    return lambda on_claims: verify.verify(path, Run(), on_claims=on_claims)


def test_whatever_reads_the_log_cannot_change_the_claim(monkeypatch):
    """This stands for a fault in replay.c that writes into the verifier's memory."""

    def corrupt(goals, certificate, run):
        certificate.document["distance"]["x"]["lower"] = 1

    claims = []
    monkeypatch.setattr(verify, "check_goals", corrupt)
    monkeypatch.setattr(
        checker, "run_checker", lambda _, claim, *rest: claims.append(os.pread(claim.fileno(), 10**6, 0))
    )
    checker.verify_formally(ordinarily(CERTIFICATE), str(CERTIFICATE), Path("unused"), Run())
    assert claims == [encode(claim_of(read_certificate(CERTIFICATE)))]


def test_the_process_that_makes_hints_is_not_given_the_claim(monkeypatch):
    given = []

    def run_program(command, on_line, files, **_):
        given.append({file.fileno() for file in files})
        return 0

    monkeypatch.setattr(checker, "run_program", run_program)
    checker.verify_formally(ordinarily(CERTIFICATE), str(CERTIFICATE), Path("unused"), Run())
    for_hints, for_lean = given
    assert (len(for_hints), len(for_lean - for_hints)) == (1, 1)


def test_what_lean_once_accepted_does_not_outlast_a_rejection(tmp_path):
    (tmp_path / "cert.accepted.json").touch()
    assert not checker.verify_formally(
        ordinarily("missing"), "missing", Path("unused"), Run(), keep_as=tmp_path / "cert"
    )
    assert list(tmp_path.iterdir()) == []


def test_a_pipe_is_not_waited_for_again(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    verdict = checker.verify_formally(ordinarily(CERTIFICATE), str(pipe), Path("unused"), Run(time_limit=30))
    assert (verdict.status, verdict.formal) == ("incomplete", False)
    assert "cannot be a pipe" in verdict.reason
