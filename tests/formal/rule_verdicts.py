"""Puts many proofs of bare problems to Lean's rules in one run, with no kind of input around them."""

import subprocess
from pathlib import Path
from tempfile import NamedTemporaryFile

from certify.formal.encoding import encode
from certify.formal.hints.proofs import proof_hint
from certify.formal.toolchain import find_lake
from certify.verifier.verify import Problem

ACCEPTED = "accepted"


def case_of(problem, lower, proof):
    """The problem, the bound and the hints that are made for them."""
    return tuple(problem), lower, proof_hint(Problem(*problem), lower, proof)


def verdicts(checker_program, cases):
    """For each case, the fault that Lean names, or ACCEPTED."""
    project = checker_program.parents[3]
    with NamedTemporaryFile() as file:
        Path(file.name).write_bytes(encode(list(cases)))
        command = [find_lake(), "env", "lean", "--run", Path(__file__).with_name("RuleVerdicts.lean"), file.name]
        return subprocess.run(command, cwd=project, capture_output=True, text=True, check=True).stdout.splitlines()
