"""A small proof is over before the large libraries would have loaded, so it must not ask for them."""

import json
import subprocess
import sys

import pytest

PROGRAM = """
import json, sys
from certify.cli.main import main
status = main(sys.argv[1:])
print(json.dumps([status, list(sys.modules)]))
"""
SLOW_TO_LOAD = {"numpy", "scipy", "flint", "stim", "rich", "igraph", "certify.runtime.processes"}


@pytest.mark.parametrize("from_file", [False, True])
def test_a_small_proof_loads_no_large_library(command, from_file):
    code = ["bb-72-12-6"]
    if from_file:
        assert command("export", *code, "-o", "code.mtx")[0] == 0
        code = ["code.mtx"]
    words = [sys.executable, "-c", PROGRAM, "prove", *code, "--jobs", "2"]
    output = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    status, modules = json.loads(output.splitlines()[-1])
    assert status == 0
    assert not SLOW_TO_LOAD.intersection(modules)
