"""Nothing outside the proof loses a run, and a step that cannot stop by itself is still ended."""

import os
import pickle
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import stim

import certify
from certify.distance.method import Timing
from certify.formats.load import load_source
from certify.prover import driver, size_limits
from certify.runtime import overruns
from certify.runtime.progress import Watcher
from certify.verifier import verify as standalone
from tests.runtime.processes import start

ENDLESS = Path(__file__).parents[1] / "stored" / "faults" / "circuits" / "raw-25-1500.stim"
# A reader or an exporter that would never end, and says when it has begun.
STUCK = """
import sys
from certify.cli.main import main
from certify.formal.theorem import export
from certify.prover import driver

class Plan:
    def lemmas(self):
        yield "theorem"
        stick()

def stick(*_):
    print("stuck", file=sys.stderr, flush=True)
    while True:
        pass

driver.reduce_source = stick
export.plan_theorem = lambda _: Plan()
sys.exit(main())
"""


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(overruns, "GRACE_SECONDS", 0.2)
    monkeypatch.setattr(overruns, "LEAST_SECONDS", 0.2)


@pytest.fixture(params=["full", "closed"])
def broken(request):
    """A descriptor on which every write fails."""
    if request.param == "full" and not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    if request.param == "full":
        descriptor = os.open("/dev/full", os.O_WRONLY)
    else:
        reader, descriptor = os.pipe()
        os.close(reader)
    yield descriptor
    os.close(descriptor)


def status_of(*words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
    return subprocess.run([sys.executable, *map(str, words)], stdout=stdout, stderr=stderr).returncode


def test_a_proof_outlives_its_streams(broken, tmp_path):
    path = tmp_path / "c.json"
    for names, status in ((["stderr"], 0), (["stdout"], 3), (["stdout", "stderr"], 3)):
        streams = dict.fromkeys(names, broken)
        assert status_of("-m", "certify", "prove", "bb-72-12-6", "-o", path, **streams) == status
        assert certify.verify(path, jobs=1)
        path.unlink()


@pytest.mark.thorough
def test_only_a_false_claim_exits_with_1(broken, tmp_path):
    path = tmp_path / "c.json"
    certify.prove("bb-72-12-6", jobs=1).save(path)
    for verifier in (["-m", "certify", "verify"], [standalone.__file__]):
        assert status_of(*verifier, path, stdout=broken, stderr=broken) == 3
        assert status_of(*verifier, path, "--expect", "d=7", stdout=broken, stderr=broken) == 1
    for words in (["show", path], ["list"], ["export", path, "-o", tmp_path / "code.npz"]):
        assert status_of("-m", "certify", *words, stdout=broken, stderr=broken) == 3
    assert status_of("-m", "certify", "prove", "missing", stdout=broken, stderr=broken) == 2


@pytest.mark.parametrize("words", [["prove", ENDLESS], ["show", ENDLESS], ["verify", "c.json", "--code", ENDLESS]])
@pytest.mark.thorough
def test_a_time_limit_ends_stim(command, impatient, words):
    status, output, _ = command(*words, "--time-limit", 0.5)
    assert status == 3 and "the time limit was reached" in output and not os.listdir()


def test_a_time_limit_ends_stim_in_python(impatient):
    circuit = stim.Circuit.from_file(ENDLESS)
    for function in (certify.prove, certify.estimate):
        with pytest.raises(TimeoutError, match="while the input was being read"):
            function(circuit, time_limit=0.3)
    assert certify.verify("c.json", code=circuit, time_limit=0.3).status == "incomplete"


@pytest.mark.thorough
def test_one_endless_input_does_not_cost_the_others(command):
    status, results, _ = command("prove", ENDLESS, "bb-72-12-6", "--time-limit-each", 1, "--json", "-j", 1)
    assert status == 3 and [result["status"] for result in results] == ["incomplete", "proved"]


@pytest.mark.parametrize("words", [["prove", "bb-72-12-6", "-o", "d.json"], ["export", "c.json", "-o", "T.lean"]])
@pytest.mark.thorough
def test_sigterm_ends_any_step_and_leaves_no_file(tmp_path, words):
    certify.prove("bb-72-12-6", jobs=1).save(tmp_path / "c.json")
    with subprocess.Popen([sys.executable, "-c", STUCK, *words], cwd=tmp_path, stderr=subprocess.PIPE) as process:
        assert b"stuck\n" in iter(process.stderr.readline, b"")
        process.send_signal(signal.SIGTERM)
        assert process.wait(timeout=60) == 3
    assert os.listdir(tmp_path) == ["c.json"]


@pytest.mark.thorough
def test_a_run_that_has_proved_something_is_not_abandoned(tmp_path):
    process = start("prove", "bb-756-16", "--time-limit", 3, "-o", tmp_path / "c.json")
    process.communicate()
    assert process.returncode == 3 and certify.load(tmp_path / "c.json").distance.upper >= 34


def test_a_full_log_can_be_shared_and_pickled():
    certificate = certify.prove("bb-108-8-10", log_size="full", jobs=1)
    document = certificate.to_json()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda _: certificate.to_json() == document, range(200)))
    assert pickle.loads(pickle.dumps(certificate)).to_json() == document


def test_the_prover_knows_the_verifiers_limits():
    assert (size_limits.MAX_TEXT, size_limits.MAX_CONTAINERS) == (standalone.MAX_TEXT, standalone.MAX_CONTAINERS)


@pytest.mark.parametrize("form", ["parity-checks", "generator"])
def test_a_code_that_the_verifier_would_not_read_is_refused(monkeypatch, form):
    """The few generators fit, and the checks that they need do not."""
    chance = random.Random(0)
    rows = [chance.choices((0, 1), k=400) for _ in range(8 if form == "generator" else 40)]
    monkeypatch.setattr(size_limits, "MAX_TEXT", 10_000)
    with pytest.raises(certify.InputError, match="the verifier reads at most"):
        certify.prove(rows, form=form, jobs=1)


@pytest.mark.parametrize("allowed_gap", [3, 100])
@pytest.mark.thorough
def test_no_forecast_rests_on_a_poor_first_witness(retune, monkeypatch, allowed_gap):
    """Every forecast is hopeless here, but the steps themselves stay short."""
    gaps = []

    class Listener(Watcher):
        def forecast(self, distance, *_):
            gaps.append(distance.upper - distance.lower)

    retune(witness_search=False, seconds_before_forecast=0, forecast_weights=allowed_gap)
    monkeypatch.setattr("certify.distance.context.RunContext.knows_rate", True)
    monkeypatch.setattr("certify.distance.context.RunContext.seconds_for", lambda *_: 0)
    monkeypatch.setattr(driver.Solver, "timing_at_present_rate", lambda *_: Timing(1e20, 1e12))
    model = stim.Circuit.generated("color_code:memory_xyz", distance=7, rounds=4, after_clifford_depolarization=0.01)
    driver.prove_source(load_source(model), driver.ProofSettings(watcher=Listener()))
    assert (max(gaps, default=0) > 3) == (allowed_gap > 3)
