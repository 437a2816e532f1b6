"""small.py, copied out alone and run by the oldest Python that it supports."""

import ast
import json
import os
import shutil
import subprocess
import sys
from functools import cache

import pytest

from tests.small.harness import ROOT, SOURCE
from tests.verifier import codes

PAPER = ["320-80-13", "320-80-14", "352-88-15", "352-88-16", "416-104-17", "448-112-18"]


@cache
def interpreter():
    """Python 3.9 if there is one that runs: a version manager may leave a stub of that name."""
    found = shutil.which("python3.9")
    return found if found and subprocess.run([found, "-c", ""], capture_output=True).returncode == 0 else sys.executable


@pytest.fixture
def run_alone(tmp_path):
    (tmp_path / "small.py").write_text(SOURCE, encoding="utf-8")

    def run(*arguments, stdout=subprocess.PIPE):
        command = [interpreter(), "-I", "-S", "-O", "small.py", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, stdout=stdout, stderr=subprocess.PIPE, text=True)
        assert done.stderr == ""
        return done.returncode, done.stdout

    return run


@pytest.mark.parametrize("name", [PAPER[0], *(pytest.param(name, marks=pytest.mark.slow) for name in PAPER[1:])])
@pytest.mark.thorough
def test_the_codes_of_the_paper(name, run_alone, tmp_path):
    path, claim = ROOT / "certificates" / f"pp-{name}.json", f"[[{name.replace('-', ',')}]]"
    (tmp_path / "recipe.json").write_text(json.dumps(json.loads(path.read_text())["construction"]["recipe"]))
    status, output = run_alone(path, "--expect", claim, "--expect", "checks ≤ 10", "--code", "recipe.json")
    assert (status, output.splitlines()[0]) == (0, f"verified: {claim}")
    assert "\n  the basis is the one that the cofactors give\n" in output


def test_exit_statuses(run_alone, tmp_path):
    (tmp_path / "true.json").write_text(json.dumps(codes.priced()))
    (tmp_path / "deep.json").write_text("[" * 200_000)
    runs = [["true.json"], ["true.json", "--expect", "d=5"], ["true.json", "--help"], ["deep.json"]]
    outcomes = [(status, output.partition(":")[0]) for status, output in (run_alone(*words) for words in runs)]
    assert outcomes == [(0, "verified"), (1, "rejected"), (2, "unreadable"), (3, "incomplete")]


def test_output_that_nobody_reads_is_no_verdict(run_alone, tmp_path):
    (tmp_path / "true.json").write_text(json.dumps(codes.steane()))
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as broken_pipe:
        assert run_alone("true.json", stdout=broken_pipe) == (3, None)


def test_it_is_plain_python_3_9():
    nodes = list(ast.walk(ast.parse(SOURCE, feature_version=(3, 9))))
    imported = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    imported |= {"." * node.level + (node.module or "") for node in nodes if isinstance(node, ast.ImportFrom)}
    packages = {name.partition(".")[0] for name in imported}
    assert packages <= sys.stdlib_module_names - {"ctypes", "threading", "multiprocessing", "subprocess", "importlib"}
    assert not any(isinstance(node, ast.Assert) for node in nodes)


def test_it_shares_no_four_lines_with_the_rest():
    def passages(text):
        lines = [line.strip() for line in text.splitlines()]
        lines = [line for line in lines if line and not line.startswith(("import ", "from "))]
        return set(zip(lines, lines[1:], lines[2:], lines[3:], strict=False))

    own = passages(SOURCE)
    for path in (ROOT / "certify").rglob("*.py"):
        if path.name != "small.py":
            assert not own & passages(path.read_text(encoding="utf-8")), path
