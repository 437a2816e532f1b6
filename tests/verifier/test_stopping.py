"""A time limit, Ctrl-C or SIGTERM ends a run, whatever it is doing.

Each file here would take minutes or years. The tests allow far longer than the promised 2 s, so as to pass under load.
"""

import os
import signal
import subprocess
import sys
import threading

import pytest

from certify.verifier import compiled_library, verify, verify_file
from tests.verifier import codes, toolchain
from tests.verifier.forgeries import PIECES

PATIENCE = 20
COMMANDS = {
    "verify.py": [sys.executable, "-I", "-S", toolchain.VERIFY_PY],
    "certify": [sys.executable, "-m", "certify", "verify"],
}


def heavy_columns():
    """Some columns lie in 20,000 rows, so that a single step of the replay is long."""
    document = codes.hopeless()
    document["distance"]["x"]["proof"]["derived"] = [[0]] * 20_000
    return document


@pytest.mark.parametrize("jobs", [1, 2])
def test_time_limit_ends_a_run_and_all_its_threads(jobs, save):
    before = set(threading.enumerate())
    document = codes.hopeless() if jobs == 1 else heavy_columns()
    assert verify_file(save(document), pure=True, jobs=jobs, time_limit=0.3).reason == "the time limit was reached"
    for thread in set(threading.enumerate()) - before:
        thread.join(PATIENCE)
        assert not thread.is_alive()


@pytest.mark.parametrize("name", ["check_rank", "c_node"])
def test_time_limit_needs_no_pulse(name, save, monkeypatch):
    release = threading.Event()

    def stall(*_):
        release.wait(PATIENCE)
        raise verify.Failure("the run waited")

    monkeypatch.setattr(verify, name, stall)
    verdict = verify.verify(save(PIECES()), verify.Run(2, 0.2, compiled_library()))
    release.set()
    assert verdict.reason == "the time limit was reached"


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, "time limit"])
@pytest.mark.thorough
def test_a_run_that_waits_for_its_file_ends_with_a_verdict(command, ending, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    words = [*COMMANDS[command], tmp_path / "pipe", *["--time-limit=0.5"] * (ending == "time limit")]

    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background shell job inherits SIG_IGN

    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, preexec_fn=listen) as process:
        try:
            if ending == "time limit":
                output = process.communicate(timeout=PATIENCE)[0]
            else:
                with open(tmp_path / "pipe", "w"):  # which returns once the run has opened it too
                    process.send_signal(ending)
                    output = process.communicate(timeout=PATIENCE)[0]
        finally:
            process.kill()
    assert process.returncode == 3
    assert "incomplete: " in output


def test_worker_processes_do_not_run_the_callers_script(save, tmp_path):
    script = f"""
import multiprocessing
from certify.verifier import verify_file
multiprocessing.set_start_method("spawn")
print(verify_file({save(PIECES())!r}, pure=True, jobs=2).status)
"""
    (tmp_path / "script.py").write_text(script)
    environment = os.environ | {"PYTHONPATH": str(toolchain.VERIFY_PY.parents[2])}
    assert subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True, env=environment) == "verified\n"
