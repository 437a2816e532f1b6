import csv
import json
import signal
import subprocess
import sys

import numpy as np
import pytest
import scipy.stats

from certify.algebra.words import to_dense
from certify.cli.main import main
from certify.decode import QuaternaryDecoder, experiment
from certify.decode.experiment import Judge, sample_block
from certify.decode.noise import Noise, read_rates
from certify.decode.outcomes import ShotCounts, wilson_interval
from certify.decode.simulation import Simulation
from certify.errors import InputError
from certify.formats.checked_basis import checked_basis
from certify.formats.load import load_source

NAME = "pp-320-80-14"
SOURCE = load_source(NAME)
CODE, BASIS = SOURCE.code, checked_basis(SOURCE)


@pytest.fixture
def simulate(capsys, monkeypatch):
    monkeypatch.setattr(experiment, "_BLOCK_QUBITS", 100 * CODE.n)

    def run(*words, code=NAME, status=0):
        assert main(["simulate", str(code), "--json", "--restarts", "1", *map(str, words)]) == status
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.mark.parametrize(("model", "x_y_z"), [("depolarizing", (0.1, 0.1, 0.1)), ("independent", (0.21, 0.09, 0.21))])
def test_the_noise_has_its_stated_rates(model, x_y_z):
    noise = Noise(model, np.array([0.3, 0.0]))
    x, z = noise.sample(np.random.default_rng(0), 200_000)
    assert np.allclose([part[:, 0].mean() for part in (x > z, x & z, z > x)], x_y_z, atol=0.004)
    assert np.allclose(noise.flip_rates, [sum(x_y_z[:2]), 0]) and not (x | z)[:, 1].any()


def test_each_kind_of_residual():
    stabilizer, logical, nothing, flip = CODE.hx[0], BASIS.lx[0], (), (5,)
    pairs = {
        (nothing, nothing): ShotCounts(successes=1),
        (stabilizer, CODE.hz[3]): ShotCounts(successes=1),
        (logical, nothing): ShotCounts(logical=1),
        (stabilizer, BASIS.lz[-1]): ShotCounts(logical=1),
        (flip, nothing): ShotCounts(detected=1),
        (logical, flip): ShotCounts(detected=1),
    }
    judge = Judge(CODE, BASIS)
    for (x, z), expected in pairs.items():
        assert judge.tally({"x": to_dense([x], CODE.n), "z": to_dense([z], CODE.n)}) == expected


@pytest.mark.parametrize(("count", "shots"), [(0, 10), (1, 10), (10, 10), (37, 100_000)])
def test_the_interval_is_wilsons(count, shots):
    assert np.allclose(
        wilson_interval(count, shots), scipy.stats.binomtest(count, shots).proportion_ci(method="wilson")
    )


def test_counts_equal_those_of_the_public_decoder(simulate):
    [row] = simulate("-p", 0.06, "--shots", 100, "--seed", 7)
    errors = sample_block(Noise("depolarizing", np.full(CODE.n, 0.06)), 7, 0, 100)
    converged = [
        QuaternaryDecoder.for_code(NAME, side, 0.06, restarts=1).decode_batch(
            errors[side].astype(int) @ to_dense(CODE.checks(side), CODE.n).T % 2
        )[1]
        for side in "xz"
    ]
    assert 0 < row["detected_failures"] == 100 - (converged[0] & converged[1]).sum()
    assert row["successes"] + row["detected_failures"] + row["logical_failures"] == row["shots"] == 100
    assert row["failure_rate_low"] < row["failure_rate"] < row["failure_rate_high"]


def test_an_undetected_error_is_a_logical_failure(simulate, tmp_path):
    """Two qubits and no checks: every error acts on the code, and none is seen."""
    np.savez(tmp_path / "bare.npz", hx=np.zeros((0, 2)), hz=np.zeros((0, 2)))
    [row] = simulate("-p", 0.1, "--shots", 20_000, code=tmp_path / "bare.npz")
    assert row["detected_failures"] == 0 and row["logical_failure_rate"] == pytest.approx(1 - 0.9**2, abs=0.01)


@pytest.mark.parametrize("limit", [[], ["--max-failures", 30]])
def test_only_the_seed_changes_the_counts(simulate, limit):
    options = ["--shots", 750, *limit]
    rows = simulate("-p", 0.05, 0.06, "--jobs", 1, *options)
    assert rows == simulate("-p", 0.05, 0.06, "--jobs", 3, *options)
    assert rows[1:] == simulate("-p", 0.06, *options)
    assert (rows[1]["shots"] < 750) == bool(limit) and rows[1]["detected_failures"] >= 30
    other = simulate("-p", 0.05, 0.06, "--seed", 1, *options)
    assert [row["successes"] for row in rows] != [row["successes"] for row in other]


def test_a_code_needs_no_recipe_and_rates_can_come_from_a_file(simulate, tmp_path):
    np.savez(tmp_path / f"{NAME}.npz", hx=to_dense(CODE.hx, CODE.n), hz=to_dense(CODE.hz, CODE.n))
    (tmp_path / "rates.csv").write_text("rate\r\n" + "0.04\r\n" * CODE.n, encoding="utf-16")
    options = ["--shots", 200, "--noise", "independent"]
    from_files = simulate("--rates", tmp_path / "rates.csv", *options, code=tmp_path / f"{NAME}.npz")
    assert from_files == simulate("-p", 0.04, *options)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("0.1 0.2 0.3", "each of the 2 qubits, and has 3"),
        ("0.1\n1.5", "line 2: expected a probability"),
        ("0.1\nnan", "line 2: expected a probability"),
        ("0.1\n0.5%", "line 2: .*not as a percentage"),
        ("0,01\n0,02", "line 1: .*decimal point"),
    ],
)
def test_bad_rates(tmp_path, text, reason):
    (tmp_path / "rates").write_text(text)
    with pytest.raises(InputError, match=reason):
        read_rates(tmp_path / "rates", 2)


def test_files_and_the_plot(simulate, tmp_path):
    code = tmp_path / "=$a^$.json"
    code.write_text(json.dumps(SOURCE.recipe.to_json()))
    options = ["-p", 0, 0.06, "--shots", 100]
    rows = simulate(*options, "-o", tmp_path / "out.json", "--plot", tmp_path / "out.svg", code=code)
    assert json.loads((tmp_path / "out.json").read_text()) == rows
    assert "=$a^$ [[320,80]]" in (tmp_path / "out.svg").read_text()
    simulate(*options, "-o", tmp_path / "out.csv", code=code)
    table = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert table == [{key: str(value) for key, value in row.items()} | {"code": "'=$a^$"} for row in rows]


def test_the_table(capsys):
    assert main(["simulate", NAME, "-p", "0.001", "--shots", "1000"]) == 0
    last = capsys.readouterr().out.splitlines()[-1]
    assert last.split() == ["0.001", "1,000", "1,000", "0", "0", "0.00e+00", "0", "to", "3.8e-03"]


def test_an_interrupted_run_keeps_the_first_shots(simulate, monkeypatch, tmp_path):
    run = Simulation.run

    def interrupted(self, jobs, deadline, _):
        def press_ctrl_c():
            if self.tallies[0].shots >= 300:
                raise KeyboardInterrupt

        run(self, jobs, deadline, press_ctrl_c)

    [whole] = simulate("-p", 0.06, "--shots", 300)
    monkeypatch.setattr(Simulation, "run", interrupted)
    rows = simulate("-p", 0.06, "--shots", 10**15, "-o", tmp_path / "out.json", status=3)
    assert rows == [whole | {"status": "incomplete"}] == json.loads((tmp_path / "out.json").read_text())


def test_the_time_limit_ends_even_one_endless_shot(simulate):
    [row] = simulate("-p", 0.4, "--max-iter", 10**9, "--time-limit", 0.3, status=3)
    assert (row["status"], row["shots"], row["failure_rate"]) == ("incomplete", 0, None)


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_real_signal(number):
    command = [sys.executable, "-m", "certify", "simulate", NAME, "-p", "0.01", "--shots", str(10**12), "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A background shell job inherits SIG_IGN.
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **pipes) as process:
        assert "shots" in process.stderr.readline()
        process.send_signal(number)
        output, _ = process.communicate()
    assert process.returncode == 3 and json.loads(output)["shots"] > 0


@pytest.mark.parametrize(
    ("code", "words", "reason"),
    [
        ("bb-72-12-6", ["-p", 0.1], "no quaternary structure"),
        ("f2-multicpm-j3-l8-p128-d22-w9", ["-p", 0.1], "no quaternary structure"),
        (NAME, [], "-p --rates is required"),
        (NAME, ["-p", "2"], "a probability from 0 to 1"),
        (NAME, ["-p", "nan"], "a probability from 0 to 1"),
        (NAME, ["--rates", "gone.txt"], "gone.txt: cannot read"),
        (NAME, ["-p", 0.1, "-o", "out.xlsx"], ".csv"),
        (NAME, ["-p", 0.1, "--plot", "gone/out.png"], "does not exist"),
    ],
)
def test_refusals(simulate, code, words, reason):
    [row] = simulate(*words, code=code, status=2)
    assert reason in row["reason"]
