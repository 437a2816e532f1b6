"""`certify verify`."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from certify.cli import verifying
from certify.cli.main import main
from certify.verifier import verify
from tests.verifier import codes, kinds, recipes, toolchain
from tests.verifier.forgeries import PIECES, searched

FORGED = searched(codes.steane, "x", 4, list(range(7)), replay_depth=1)


@pytest.fixture
def run(capsys):
    def call(*words):
        status = main(["verify", *map(str, words)])
        return status, *capsys.readouterr()

    return call


def test_json_has_the_fixed_keys(run, save):
    status, output, _ = run(save(codes.lopsided()), "--json")
    sides = {"x": {"lower": 3, "upper": 3}, "z": {"lower": 2, "upper": 2}}
    expected = {"status": "verified", "n": 6, "k": 1, "distance": {"lower": 2, "upper": 2, **sides}}
    assert status == 0
    assert json.loads(output).items() >= expected.items()
    assert json.loads(run(save(codes.no_logicals()), "--json")[1])["distance"] is None


def test_one_bad_file_does_not_stop_the_rest(run, save, tmp_path):
    (tmp_path / "a.json").write_text("{")
    save(FORGED(), "b.json"), save(codes.toric(), "c.json"), save(FORGED(), "notes.txt")
    status, output, _ = run(tmp_path, "--json")
    assert status == 1
    assert [json.loads(line)["status"] for line in output.splitlines()] == ["unreadable", "rejected", "verified"]
    assert run(tmp_path)[1].endswith("2 of 3 certificates failed\n")
    assert run(tmp_path / "c.json", tmp_path / "missing.json")[0] == 2


def test_file_name_cannot_forge_a_success(run, save):
    path = save(FORGED(), "x\nVerified: [[7,1,4]] verified.json")
    for options in ([], ["--json"]):
        status, output, errors = run(path, *options)
        assert (status, output.count("\n")) == (1, 1)
        assert "verified" not in (output + errors).lower()
    assert json.loads(output)["file"] == path


def test_code_and_expectation(run, save, tmp_path):
    path, matrix = save(codes.steane()), tmp_path / "h.txt"
    matrix.write_text("0 0 0 1 1 1 1\n0 1 1 0 0 1 1\n1 0 1 0 1 0 1\n")
    assert run(path, "--hx", matrix, "--hz", matrix, "--expect", "[[7,1,3]]")[0] == 0
    assert run(path, "--expect", "[[7,1,4]]")[0] == 1
    assert "the given code has 320" in run(path, "--code", "pp-320-80-13")[1]
    assert run(save(codes.paper_code(9, 3)), "--code", "pp-320-80-13", "--expect", "[[320,80]]")[0] == 0


@pytest.mark.parametrize(
    ("make", "name", "text", "flags", "claim"),
    [
        (kinds.five_qubit, "code.txt", "\n".join(kinds.FIVE_QUBIT), [], "[[5,1,3]]"),
        (kinds.bacon_shor, "code.txt", "\n".join(kinds.BACON_SHOR), ["--gauge"], "[[4,1,1,2]]"),
        (kinds.hamming, "code.txt", "0 0 0 1 1 1 1\n0 1 1 0 0 1 1\n1 0 1 0 1 0 1", ["--parity-checks"], "[7,4,3]"),
        (kinds.lines_apart, "model.dem", kinds.TWO_LINES_TEXT, [], "d = 3"),
    ],
)
def test_code_of_each_kind(make, name, text, flags, claim, run, save, tmp_path):
    path = save(make())
    (tmp_path / name).write_text(text)
    status, output, errors = run(path, "--code", tmp_path / name, *flags, "--expect", claim)
    assert (status, output.split("\n")[0]) == (0, f"{path}: verified: {claim}")
    assert errors.startswith(f"read {tmp_path / name}")
    assert "Stim" not in output
    assert max(map(len, output.split("\n")[1:])) <= 80
    assert run(save(kinds.two_lines()), "--code", tmp_path / name, *flags)[0] == 1


def test_a_circuit_goes_through_stim_and_says_so(run, save, tmp_path):
    lines = ["X_ERROR(0.1) 0 1 2 3 4 5", "M 0 1 2 3 4 5"]
    lines += [f"DETECTOR rec[{first}] rec[{first + 1}]" for first in (-6, -5, -3, -2)]
    lines += ["OBSERVABLE_INCLUDE(0) rec[-6]", "OBSERVABLE_INCLUDE(1) rec[-3]"]
    (tmp_path / "lines.stim").write_text("\n".join(lines))
    words = [save(kinds.lines_apart()), "--code", tmp_path / "lines.stim"]
    status, output, _ = run(*words)
    assert status == 0
    assert "Stim is trusted" in output
    assert json.loads(run(*words, "--json")[1])["trusts_stim"]
    (tmp_path / "lines.stim").write_text("\n".join(lines[1:]))
    status, _, errors = run(*words)
    assert status == 2
    assert "has no noise" in errors


def test_both_commands_report_what_the_file_of_the_code_gets_wrong(run, save, tmp_path, capsys):
    given = {"n": 7, "k": 2, "distance": {"d": 5, "X": {"value": 3}}, "checks": dict.fromkeys("XZ", codes.HAMMING)}
    (tmp_path / "code.json").write_text(json.dumps(given))
    words = [save(codes.steane()), "--code", str(tmp_path / "code.json")]
    expected = ["the code's file claims k = 2, but k = 1", "the code's file claims d = 5, but d = 3"]
    assert verify.main([*words, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["contradictions"] == expected
    assert run(*words)[1].endswith("".join(f"  CONTRADICTED: {claim}\n" for claim in expected))


def test_both_commands_report_false_pair_partitions(run, save, tmp_path, capsys):
    (tmp_path / "recipe.json").write_text(
        json.dumps(recipes.SMALL | {"M": [[[[0, 1], [2, 3], [4, 5], [6, 7]]] * 3] * 3})
    )
    words = [save(codes.quaternary()), "--code", str(tmp_path / "recipe.json")]
    assert verify.main(words) == 0
    assert "CONTRADICTED: the code's file claims pair partitions, but M[" in capsys.readouterr().out
    assert "M[" in "".join(run(*words)[1:])


def test_no_argument_is_dropped(run, save):
    path = save(codes.steane())
    assert (
        run(path, "--expect", "d=4", "--expect", "d=3")[0] == verify.main([path, "--expect=d=4", "--expect=d=3"]) == 1
    )
    assert "given twice" in run(path, "--code", "bb-72-12-6", "--code", path)[2]
    assert run(path, "-h")[0] == run("--help", path)[0] == 2
    with pytest.raises(SystemExit, match="2"):
        verify.main([path, "--help"])


def test_bad_usage(run, save, tmp_path):
    assert run(tmp_path)[::2] == (2, f"certify: the folder {tmp_path} holds no .json file\n")
    assert "cannot open the file" in run("x" * 5000)[1]
    assert run(save(codes.steane()), "--hx", "h.txt")[0] == 2
    assert run(save(codes.steane()), "--code", "no-such-code")[0] == 2


def test_no_replay_and_pure(run, save):
    assert run(save(PIECES()), "--no-replay", "--pure", "--jobs", 1)[0] == 0
    assert "not allowed with --no-replay" in run(save(codes.paper_code(9, 3)), "--no-replay")[1]


def test_time_limit_covers_all_files(run, save):
    status, output, _ = run(save(codes.hopeless(), "a.json"), save(codes.steane(), "b.json"), "--time-limit", 0.3)
    assert (status, output.count("incomplete: the time limit was reached")) == (3, 2)


def test_ctrl_c_leaves_a_line_for_each_file(run, save, monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    monkeypatch.setattr(verifying._DisplayedRun, "report", interrupt)
    status, output, _ = run(*[save(codes.steane())] * 2, "--json")
    assert (status, [json.loads(line)["reason"] for line in output.splitlines()]) == (3, ["interrupted"] * 2)


def test_starts_without_heavy_imports(save):
    script = "import sys; from certify.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "verify", save(PIECES())]
    output = subprocess.check_output(words, text=True, cwd=Path(__file__).parents[2]).split()
    assert "verified:" in output
    assert not {"numpy", "flint", "igraph", "rich", "dask"}.intersection(output)


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("dask.distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        distributed.Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def test_cluster_gives_the_same_verdicts(client, run, save):
    path, address = save(codes.paper_code(9, 3)), client.scheduler.address
    assert run(path, "--json", "--scheduler", address)[:2] == run(path, "--json")[:2]
    status, output, _ = run(save(FORGED()), "--scheduler", address)
    assert status == 1
    assert "T is a logical" in output


def busy_workers(client):
    return [
        pid for pid in client.run(lambda dask_worker: dask_worker.state.executing_count and os.getpid()).values() if pid
    ]


def test_worker_killed_midway_loses_no_subtree(client, run, save, monkeypatch):
    path, killed = save(codes.paper_code(11, 3)), []

    def kill_a_busy_worker(self):
        if self.tasks_done and not killed:
            killed.extend(busy_workers(client)[:1])
            for pid in killed:
                os.kill(pid, signal.SIGKILL)

    monkeypatch.setattr(verifying._DisplayedRun, "report", kill_a_busy_worker)
    monkeypatch.setattr(verifying._DisplayedRun, "REPORT_SECONDS", 0)
    status, output, _ = run(path, "--pure", "--json", "--scheduler", client.scheduler.address)
    assert (status, len(killed)) == (0, 1)
    assert json.loads(output)["nodes"] == toolchain.plain_verdict(path).to_json()["nodes"]


def test_workers_drop_a_search_that_was_given_up(client, run, save, monkeypatch):
    def interrupt_once_busy(self):
        if busy_workers(client):
            raise KeyboardInterrupt

    client.wait_for_workers(2)
    monkeypatch.setattr(verifying._DisplayedRun, "report", interrupt_once_busy)
    assert run(save(codes.hopeless()), "--scheduler", client.scheduler.address)[0] == 3
    for _ in range(600):
        if not busy_workers(client):
            break
        time.sleep(0.1)
    assert not busy_workers(client)
