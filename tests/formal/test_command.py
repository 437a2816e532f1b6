"""`certify verify --formal`. Only the tests that are marked need Lean."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import certify
from certify.formal import checker, toolchain
from certify.verifier import read_certificate
from certify.verifier.verify import Run, expand
from tests.formal.test_checker import ordinarily
from tests.verifier import builder, kinds
from tests.verifier.forgeries import INTERVAL

FOLDER = Path(__file__).parents[2] / "certificates"
GROSS = FOLDER / "bb-144-12-12.json"


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def tools(tmp_path, monkeypatch):
    """An empty folder, which is all of PATH."""
    folder = tmp_path / "tools"
    folder.mkdir()
    for name in ("PATH", "ELAN_HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setattr(toolchain, "_build_folder", lambda: folder / "build")
    return folder


def test_without_lean_it_says_how_to_get_it(command, tools):
    status, output, messages = command("verify", GROSS, "--formal")
    assert (status, output) == (2, "")
    assert all(word in messages for word in ("elan", "conda-forge", toolchain.LEAN_VERSION))
    with pytest.raises(certify.InputError, match="elan"):
        certify.verify(GROSS, formal=True)


def test_another_version_of_lean_is_refused(command, tools):
    script(tools / "lake", "echo 'Lake version 5.0.0 (Lean version 4.9.0)'")
    status, _, messages = command("verify", GROSS, "--formal")
    assert status == 2
    assert "4.9.0" in messages


def test_a_broken_build_verifies_nothing(command, tools):
    version = f"echo '(Lean version {toolchain.LEAN_VERSION})'"
    script(tools / "lake", f"[ $1 = --version ] && {version} && exit; echo 'error: unsolved goals'; exit 1")
    status, output, messages = command("verify", GROSS, "--formal")
    assert (status, output) == (2, "")
    assert "unsolved goals" in messages


def test_the_build_has_the_sources_of_the_package_and_no_others(tools):
    script(tools / "lake", f"echo '(Lean version {toolchain.LEAN_VERSION})'")
    (tools / "build" / "Certify").mkdir(parents=True)
    (tools / "build" / "Certify" / "Stale.lean").touch()
    toolchain.build_checker()

    def sources(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.lean")}

    assert sources(tools / "build") == sources(toolchain.SOURCES)


@pytest.fixture
def builds(tools, monkeypatch):
    """Lists the runs of a lake that makes the program from an object file, which it makes only if there is none."""
    monkeypatch.setenv("PATH", f"{tools}:{os.defpath}")
    script(
        tools / "lake",
        f"""[ $1 = --version ] && echo '(Lean version {toolchain.LEAN_VERSION})' && exit
        echo build >> {tools}/runs; mkdir -p .lake/build/bin; cd .lake/build
        [ -e object ] || echo sound > object
        grep -q sound object && cp object bin/checker && chmod +x bin/checker""",
    )
    return lambda: (tools / "runs").read_text().split()


def test_a_good_build_is_used_again_without_copying_or_lake(builds, tools):
    toolchain.build_checker()
    (tools / "build" / "Main.lean").unlink()
    assert toolchain.build_checker().read_text() == "sound\n"
    assert builds() == ["build"]
    assert not (tools / "build" / "Main.lean").exists()


@pytest.mark.parametrize("damaged", [["bin/checker"], ["bin/checker", "object"], ["object", "../certify.stamp"]])
def test_a_damaged_build_is_made_again(builds, tools, damaged):
    program = toolchain.build_checker()
    for name in damaged:
        (tools / "build" / ".lake" / "build" / name).write_bytes(b"\xff damaged")
    assert toolchain.build_checker() == program
    assert program.read_text() == "sound\n"


def test_changed_sources_are_built_again(builds, monkeypatch):
    toolchain.build_checker()
    sources = toolchain._sources() | {"Main.lean": b"-- another"}
    monkeypatch.setattr(toolchain, "_sources", lambda: sources)
    toolchain.build_checker()
    assert builds() == ["build"] * 2


def test_a_clone_that_cannot_be_written_uses_the_cache(tmp_path, monkeypatch):
    (tmp_path / "clone" / ".lake").mkdir(parents=True)
    monkeypatch.setattr(toolchain, "SOURCES", tmp_path / "clone")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert toolchain._build_folder() == tmp_path / "clone"
    monkeypatch.setattr(os, "access", lambda _, mode: mode != os.W_OK)  # root may write to any folder
    assert toolchain._build_folder().is_relative_to(tmp_path / "cache")


def test_pure_and_formal_exclude_each_other(command):
    status, _, messages = command("verify", GROSS, "--formal", "--pure")
    assert status == 2
    assert "--pure" in messages


@pytest.mark.parametrize(
    ("behaviour", "status"),
    [
        ("echo 'progress 1 2'; echo accepted: this", "verified"),
        ("echo 'rejected: no'; exit 1", "rejected"),
        ("exit 0", "incomplete"),
        ("echo accepted", "incomplete"),
        ("echo accepted: this; exit 1", "incomplete"),
        ("echo PANIC; echo accepted: this", "incomplete"),
        ("echo accepted: this; kill -9 $$", "incomplete"),
    ],
)
def test_only_a_clean_acceptance_counts(tmp_path, behaviour, status):
    path = FOLDER / "five-qubit-5-1-3.json"
    program = script(tmp_path / "checker", behaviour)
    verdict = checker.verify_formally(ordinarily(path), str(path), program, Run())
    assert (verdict.status, verdict.formal) == (status, status == "verified")


def test_the_time_limit_ends_the_checker(tmp_path, monkeypatch):
    monkeypatch.setattr(checker, "write_hints", lambda *_: None)
    program = script(tmp_path / "checker", f"echo $$ > '{tmp_path}/pid'; echo 'progress 0 1'; exec sleep 600")
    run = Run()

    def run_out_of_time(_, fraction):
        if fraction is not None:
            run.time_limit = 0

    verdict = checker.verify_formally(ordinarily(GROSS), str(GROSS), program, run, run_out_of_time)
    assert (verdict.status, verdict.reason) == ("incomplete", "the time limit was reached")
    wait_until_gone(int((tmp_path / "pid").read_text()))


def wait_until_gone(pid):
    for _ in range(600):
        try:
            os.kill(pid, 0)
        except ProcessLookupError:
            return
        time.sleep(0.05)
    pytest.fail("the checker outlived the run")


@pytest.mark.formal
def test_the_verdict_says_that_lean_accepted(command, checker_program):
    status, (answer,), _ = command("verify", GROSS, "--formal", "--code", "bb-144-12-12", "--json")
    assert (status, answer["formal"], answer["distance"]["lower"]) == (0, True, 12)
    assert "proved in Lean" in command("verify", GROSS, "--formal")[1]
    assert "formal" not in command("verify", GROSS, "--json")[1][0]
    assert command("verify", GROSS, "--formal", "--code", "bb-72-12-6")[0] == 1
    assert certify.verify(certify.prove("bb-72-12-6"), formal=True).formal


SENTENCES = {
    "pp-320-80-13": "CSS code, n = 320, k = 80, d_X = 13, d_Z = 13; rows: 120 + 120, check weight 10, basis weight 27",
    "five-qubit-5-1-3": "stabilizer code, n = 5, k = 1, d = 3; rows: 4, check weight 4, basis weight 3",
    "bacon-shor-81-1-64-9": "subsystem code, n = 81, k = 1, r = 64, d = 9; rows: 144, check weight 2, basis weight 9",
    "golay-23-12-7": "classical code, n = 23, k = 12, d = 7; rows: 11, check weight 8",
}


@pytest.mark.formal
@pytest.mark.parametrize("name", SENTENCES)
def test_lean_says_what_it_accepted_and_gives_the_matrices(name, command, checker_program):
    status, (answer,), _ = command("verify", FOLDER / f"{name}.json", "--keep-formal", "kept", "--json")
    assert (status, answer["formal_claim"]) == (0, SENTENCES[name])
    assert f"check weight {answer['check_weight']}" in answer["formal_claim"]

    document, accepted = (
        read_certificate(FOLDER / f"{name}.json"),
        json.loads(Path(f"kept/{name}.accepted.json").read_text()),
    )
    stated = document["code"] | document.get("basis", {})
    if stated.get("form") == "seeds":
        stated |= {key: expand(stated[key], 20, 4) for key in ("LX", "LZ")}
    assert accepted.pop("kind") == answer["kind"]
    assert accepted.pop("distance").items() <= answer["distance"].items()
    assert len(accepted) >= 4
    assert accepted.items() <= stated.items()

    again = subprocess.check_output([checker_program, f"kept/{name}.claim", f"kept/{name}.hints"], text=True)
    assert again.splitlines()[-1] == f"accepted: {SENTENCES[name]}"


@pytest.mark.formal
def test_lean_states_an_interval_and_a_circuit(command, checker_program):
    Path("interval.json").write_text(builder.dumps(INTERVAL()))
    Path("circuit.json").write_text(builder.dumps(kinds.lines_apart()))
    status, output, _ = command("verify", "interval.json", "circuit.json", "--keep-formal", ".")
    assert status == 0
    assert "CSS code, n = 7, k = 1, 3 <= d_X <= 7, 3 <= d_Z <= 7;" in output
    assert "circuit, d = 3; faults: 6, detectors: 4, observables: 2" in output
    assert json.loads(Path("circuit.accepted.json").read_text())["faults"] == sorted(kinds.TWO_LINES[:-1])


@pytest.mark.formal
def test_the_claim_is_the_verified_one_even_if_the_file_changes(checker_program, tmp_path):
    """The hints of another, honest certificate prove nothing of this claim."""
    other = str(FOLDER / "bb-72-12-6.json")
    assert checker.verify_formally(ordinarily(GROSS), other, checker_program, Run()).status == "rejected"


@pytest.mark.formal
def test_sigterm_gives_a_verdict(checker_program):
    """A plain line of progress shows that the checker is running."""
    program = (
        "import sys; from certify.cli import main, terminal;"
        "terminal.FIRST_PLAIN_LINE_SECONDS = terminal.PLAIN_LINE_SECONDS = 0; sys.exit(main.main())"
    )
    words = [sys.executable, "-c", program, "verify", FOLDER / "pp-448-112-18.json", "--formal", "--json", "-j", "1"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "checking in Lean" in line)
        process.send_signal(signal.SIGTERM)
        output, messages = process.communicate()
    assert (process.returncode, json.loads(output)["status"]) == (3, "incomplete")
    assert "Traceback" not in messages
