"""What the checker's program prints, and its exit status."""

import subprocess

import pytest

from certify.formal.claim import claim_of
from certify.formal.encoding import Case, encode
from certify.formal.hints.kinds import hints_of
from tests.formal.documents import opened
from tests.verifier import codes, kinds

pytestmark = pytest.mark.formal

TORIC = opened(codes.toric_by_cycles(3))
CLAIM, HINTS = encode(claim_of(TORIC)), encode(hints_of(TORIC))


@pytest.fixture
def run(checker_program, tmp_path):
    def status_and_lines(claim, hints):
        (tmp_path / "claim").write_bytes(claim)
        (tmp_path / "hints").write_bytes(hints)
        result = subprocess.run([checker_program, "claim", "hints"], cwd=tmp_path, capture_output=True, text=True)
        return result.returncode, result.stdout.splitlines()

    return status_and_lines


def test_progress_counts_every_job_before_the_claim_is_accepted(run):
    status, (*progress, last) = run(CLAIM, HINTS)
    assert (status, last.partition(";")[0]) == (0, "accepted: CSS code, n = 18, k = 2, d_X = 3, d_Z = 3")
    assert len(progress) > 10
    assert progress == [f"progress {done + 1} {len(progress)}" for done in range(len(progress))]


@pytest.mark.parametrize(
    ("hints", "fault"),
    [
        (hints_of(opened(kinds.lines_apart())), "the hints are for another kind of input"),
        ((hints_of(TORIC)[0], hints_of(TORIC)[1][:1]), "a lower bound has no proof"),
    ],
)
def test_hints_that_do_not_fit_are_rejected(hints, fault, run):
    status, lines = run(CLAIM, encode(hints))
    assert (status, lines[-1]) == (1, f"rejected: {fault}")


@pytest.mark.parametrize(
    ("claim", "hints", "reason"),
    [
        (CLAIM + b"\0", HINTS, "claim: bytes are left over"),
        (CLAIM[:-1], HINTS, "claim: the input ends too soon"),
        (b"", HINTS, "claim: the input ends too soon"),
        (encode(Case(5, "qudit")), HINTS, "claim: the claim is of no known kind"),
        (CLAIM, HINTS[:-4], "hints: the input ends too soon"),
    ],
)
def test_damaged_input_is_unreadable(claim, hints, reason, run):
    assert run(claim, hints) == (2, [f"unreadable: {reason}"])


@pytest.mark.parametrize("arguments", [[], ["missing", "missing"]])
def test_a_run_without_its_files_is_unreadable(arguments, checker_program, tmp_path):
    result = subprocess.run([checker_program, *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 2
    assert result.stdout.startswith("unreadable: ")
