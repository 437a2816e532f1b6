from tempfile import TemporaryFile

import pytest

from certify.formal.encoding import encode
from certify.formal.toolchain import build_checker
from certify.verifier.verify import Rejected


@pytest.fixture(scope="session")
def checker_program():
    return build_checker()


@pytest.fixture
def lean_checker(checker_program):
    """Puts a claim and its hints straight to Lean. Gives None if they are accepted, and otherwise the reason."""
    from certify.formal.checker import run_checker

    def rejection(claim, hints):
        with TemporaryFile() as claim_file, TemporaryFile() as hints_file:
            claim_file.write(encode(claim))
            hints_file.write(encode(hints))
            try:
                run_checker(checker_program, claim_file, hints_file, jobs=1)
            except Rejected as error:
                return str(error)
        return None

    return rejection
