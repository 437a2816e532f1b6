"""`certify prove` as a user meets it."""

import json
import os
import signal
from pathlib import Path

import pytest

import certify
from certify.display import plain
from certify.distance import solver
from certify.durations import format_duration
from tests.distance.oracles import HAMMING
from tests.runtime.processes import start, wait_until


def write_steane(path, **more):
    Path(path).write_text(json.dumps({"n": 7, "checks": {"X": HAMMING, "Z": HAMMING}} | more))


def test_prove_then_verify(command):
    status, [answer], _ = command("prove", "bb-72-12-6", "-o", "cert.json", "--json")
    six = {"lower": 6, "upper": 6}
    assert answer.pop("witness")["weight"] == 6
    expected = {"kind": "css", "n": 72, "k": 12, "distance": six | {"x": six, "z": six}}
    assert (status, answer) == (0, expected | {"status": "proved", "code": "bb-72-12-6", "certificate": "cert.json"})
    assert command("verify", "cert.json", "--expect", "[[72,12,6]]")[0] == 0
    assert os.listdir() == ["cert.json"]


def test_the_default_output_is_named_after_the_code(command):
    status, output, _ = command("prove", "bb-72-12-6")
    assert status == 0
    assert "proved: bb-72-12-6 is [[72,12,6]]" in output
    assert os.listdir() == ["bb-72-12-6.cert.json"]


def test_a_time_limit_leaves_a_valid_interval(command):
    status, [answer], _ = command("prove", "bb-756-16", "-o", "cert.json", "--time-limit", 1, "--json")
    assert (status, answer["status"]) == (3, "incomplete")
    assert answer["distance"]["lower"] < 34 <= answer["distance"]["upper"]
    status, [verdict], _ = command("verify", "cert.json", "--json")
    assert (status, verdict["distance"]) == (0, answer["distance"])


def test_no_time_at_all_still_gives_a_certificate(certified):
    certificate = certified("pp-320-80-13", time_limit=1e-9, log_size="full")
    assert (certificate.complete, certificate.distance.lower) == (False, 1)
    assert certificate.parameters.startswith("[[320,80]] with 1 <= d <= ")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_a_valid_interval(tmp_path, number):
    output = tmp_path / "cert.json"
    with start("prove", "bb-756-16", "-o", output, "--jobs", 1, "--json") as process:
        try:
            wait_until(Path(f"{output}.checkpoint").exists, process)
        finally:
            process.send_signal(number)
        answer, messages = process.communicate()
    assert process.returncode == 3
    assert "Traceback" not in messages
    assert certify.verify_file(output).to_json()["distance"] == json.loads(answer)["distance"]


def test_a_hopeless_job_says_so(command, monkeypatch, retune):
    retune(seconds_before_forecast=0, long_job_seconds=0)
    monkeypatch.setattr(solver.RunContext, "knows_rate", property(lambda run: bool(run.timed_cost)))
    forecasts = []

    def stop_at_forecast(_, distance, nodes, seconds, symbol):
        forecasts.append((distance, nodes))
        os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr("certify.cli.prove_output.TerminalWatcher.forecast", stop_at_forecast)
    assert command("prove", "bb-756-16", "--jobs", 1, "--time-limit", 100)[0] == 3
    assert forecasts[0][0].lower < 30
    assert forecasts[0][0].upper == 34
    assert 5e9 < forecasts[0][1] < 1e11


def test_an_estimate_writes_nothing(command, retune):
    retune(longest_step_of_estimate_ns=1e7, estimate_witness_ns=3e8)
    status, [answer], _ = command("prove", "pp-352-88-16", "--estimate", "--json", "--time-limit", 100)
    assert (status, answer["status"], answer["distance"]["upper"]) == (0, "estimated", 16)
    assert 4e6 < answer["nodes"] < 9e6
    assert os.listdir() == []


def test_one_bad_file_does_not_stop_a_folder(command):
    os.mkdir("codes")
    write_steane("codes/a.json")
    Path("codes/b.json").write_text("{")
    write_steane("codes/c[bold].json", k=2, distance={"d": 5})
    status, output, _ = command("prove", "codes", "-o", "out")
    assert status == 2
    assert len(os.listdir("out")) == 2
    assert "3 codes: 2 proved, 1 unreadable" in output
    assert "CLAIM CONTRADICTED: codes/c[bold].json: k = 2 is claimed, but k = 1" in output
    assert "d = 5 is claimed as an upper bound, but d = 3" in output


def test_a_second_run_skips_its_own_certificates(command):
    write_steane("a.json")
    write_steane("b.json")
    for _ in range(2):
        status, answers, _ = command("prove", ".", "--json")
        assert (status, [answer["certificate"] for answer in answers]) == (0, ["a.cert.json", "b.cert.json"])


def test_codes_of_one_name_keep_their_own_certificates(command):
    for folder in ("one", "two"):
        os.mkdir(folder)
        write_steane(f"{folder}/code.json")
    assert command("prove", "one", "two", "-o", "out")[0] == 0
    assert sorted(os.listdir("out")) == ["code-2.cert.json", "code.cert.json"]


def test_a_false_witness_is_only_a_hint(command):
    write_steane("code.json", distance={"d": 2, "X": {"value": 2, "witness": [0, 1]}})
    status, [answer], messages = command("prove", "code.json", "--json")
    assert (status, answer["distance"]["upper"]) == (0, 3)
    assert "CLAIM CONTRADICTED" in messages
    assert "d = 2 is claimed as an upper bound, but d = 3" in answer["contradicted"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["no-such-code"], "no such file"),
        (["code.json", "-o", "code.json"], "is also an input"),
        (["code.json", "-o", "missing/cert.json"], "does not exist"),
        (["-h.json", "code.json"], "write ./-h.json"),
        (["code.json", "--jobs", "0"], "at least 1"),
        (["code.json", "--time-limit", "nan"], "positive number of seconds"),
        (["code.json", "--log-size", "big"], "number of bytes"),
    ],
)
def test_bad_usage_names_its_cause(command, words, cause):
    write_steane("code.json")
    status, [answer], messages = command("prove", *words, "--json")
    assert (status, answer["status"]) == (2, "unreadable")
    assert cause in answer["reason"]
    assert cause in messages
    assert os.listdir() == ["code.json"]


@pytest.mark.parametrize("option", [{"jobs": 0}, {"time_limit": -1}, {"log_size": "all"}, {"basis": [1]}])
def test_bad_options_in_python(option):
    with pytest.raises(certify.InputError, match=f"{next(iter(option))} must be"):
        certify.prove("bb-72-12-6", **option)


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "cert.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(certify.InputError, match="No space left"):
        certify.prove("bb-72-12-6").save(path)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_text_for_the_terminal():
    assert plain("ω\x1b[2J\nverified") == "ω\\x1b[2J\\nverified"
    assert [format_duration(seconds) for seconds in (0.42, 90, 600, 2e5)] == ["0.4 s", "90 s", "10 min", "2.3 days"]


def test_a_stopped_run_does_not_replace_a_better_certificate(command):
    assert command("prove", "bb-144-12-12", "-o", "cert.json")[0] == 0
    exact = Path("cert.json").read_bytes()
    status, [answer], messages = command("prove", "bb-144-12-12", "-o", "cert.json", "--time-limit", 1e-6, "--json")
    assert (status, answer["certificate"]) == (3, "cert.partial.cert.json")
    assert "already claims tighter bounds" in messages
    assert Path("cert.json").read_bytes() == exact
    assert certify.verify_file(answer["certificate"]).distance.lower == 1


@pytest.mark.parametrize(
    ("output", "cause"), [("loop", "symbolic links"), ("x" * 300, "too long"), ("-", "needs a file")]
)
def test_impossible_outputs_are_refused(command, output, cause):
    os.symlink("loop", "loop")
    status, _, messages = command("prove", "bb-72-12-6", "-o", output)
    assert status == 2
    assert cause in messages


def test_long_names_leave_no_room_for_a_checkpoint_but_work(command):
    write_steane("\U0001d4d2" * 60 + ".json")
    assert command("prove", ".", "-o", "out")[0] == 0
    assert command("prove", "bb-72-12-6", "-o", "x" * 250)[0] == 0
    assert certify.verify_file("x" * 250).k == 12
