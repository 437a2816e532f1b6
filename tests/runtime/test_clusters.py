"""Whatever happens to a cluster, a run ends soon, says why, and keeps its work."""

import json
import shutil
import signal
import socket
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

import certify
from certify.discover import discover
from certify.errors import InputError, WorkersLostError
from certify.runtime import cluster, workers
from certify.runtime.stop import Stop
from tests.codes.bicycle_circuits import memory_circuit
from tests.discover.support import contents
from tests.runtime.clusters import PACKAGE_ROOT, Processes
from tests.runtime.processes import start, wait_until

CODE = "pp-448-112-18"
CHECKPOINT = Path("cert.json.checkpoint")
slow = pytest.mark.slow


@pytest.fixture
def dask(tmp_path_factory, command):
    processes = Processes(tmp_path_factory.mktemp("dask"))
    try:
        processes.start_scheduler()
        yield processes
    finally:
        processes.end()


@pytest.fixture
def working(dask):
    dask.add_worker()
    dask.wait_for_workers(1)
    return dask


@contextmanager
def running(*words):
    with start(*words) as process:
        try:
            yield process
        finally:
            process.kill()


def ending(process):
    """What it printed, given that it ends as an incomplete run should."""
    text = "".join(process.communicate(timeout=30))
    assert process.returncode == 3, text
    assert "Traceback" not in text
    return text


def saved_batches(limit):
    work = json.loads(CHECKPOINT.read_text().splitlines()[0])["work"] if CHECKPOINT.exists() else {}
    return work.get(f"search:x:{limit}", {}).get("done", 0)


def is_busy(client):
    return any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())


def assert_same_as_a_local_proof(code):
    certify.prove(code).save("local.json")
    assert Path("cert.json").read_bytes() == Path("local.json").read_bytes()


@pytest.mark.parametrize(
    ("blow", "cause"),
    [
        (signal.SIGKILL, "has gone away"),
        pytest.param(signal.SIGTERM, "has gone away", marks=slow),
        pytest.param(signal.SIGSTOP, "has stopped answering", marks=slow),
    ],
)
@pytest.mark.thorough
def test_prove_outlives_its_scheduler(working, command, blow, cause):
    with running("prove", "pp-2048-512-24", "-o", "cert.json", "--scheduler", working.address) as process:
        wait_until(lambda: saved_batches(9), process)
        working.scheduler.send_signal(blow)
        assert f"the cluster was lost: the scheduler at {working.address} {cause}" in ending(process)
    assert 10 <= certify.verify_file("cert.json").distance.lower < 24
    assert saved_batches(9)


@slow
def test_a_proof_goes_on_without_the_cluster_that_it_lost(working, command):
    with running("prove", CODE, "-o", "cert.json", "--scheduler", working.address) as process:
        wait_until(lambda: saved_batches(17) >= 2, process)
        working.scheduler.kill()
        ending(process)
    assert saved_batches(17) >= 2
    status, _, messages = command("prove", CODE, "-o", "cert.json")
    assert status == 0
    assert "going on from the checkpoint" in messages
    assert_same_as_a_local_proof(CODE)


@slow
def test_verify_outlives_its_scheduler(working):
    certify.prove("bb-72-12-6").save("small.json")
    files = ["small.json", PACKAGE_ROOT / "certificates" / f"{CODE}.json", "small.json"]
    with running("verify", *files, "--pure", "--json", "--scheduler", working.address) as process:
        assert json.loads(process.stdout.readline())["status"] == "verified"
        with working.client() as client:
            wait_until(lambda: is_busy(client), process)
        working.scheduler.kill()
        verdicts = [json.loads(line) for line in ending(process).splitlines() if line.startswith("{")]
    assert [verdict["status"] for verdict in verdicts] == ["incomplete"] * 2
    assert verdicts[0]["reason"] == f"the cluster was lost: the scheduler at {working.address} has gone away"


@slow
@pytest.mark.parametrize("moment", ["searching", "proving"])
def test_discover_outlives_its_scheduler(working, tmp_path, moment):
    def kill_at_the_moment(status):
        if status.state == moment and (status.tally.batches or moment == "proving"):
            working.scheduler.kill()

    options = {"batches": 3, "jobs": 1}
    status = discover(17, 14, "cluster", **options, scheduler=working.address, on_progress=kill_at_the_moment)
    assert (status.state, status.reason) == ("lost", f"the scheduler at {working.address} has gone away")
    heard = []
    discover(17, 14, "cluster", **options, on_progress=heard.append)
    assert heard[0].tally == status.tally
    assert discover(17, 14, "local", **options).front
    assert contents(tmp_path / "cluster") == contents(tmp_path / "local")


@slow
def test_the_discover_command_tells_of_a_lost_scheduler(working):
    with running("discover", "-P", 17, "--distance", 18, "--scheduler", working.address) as process:
        with working.client() as client:
            wait_until(lambda: is_busy(client), process)
        working.scheduler.kill()
        assert "The cluster was lost: the scheduler" in ending(process)


@slow
def test_no_subtree_is_lost_with_a_worker(dask):
    victim = dask.add_worker()
    with running("prove", CODE, "-o", "cert.json", "--scheduler", dask.address) as process:
        wait_until(lambda: saved_batches(17), process)
        victim.kill()
        dask.add_worker()
        process.communicate(timeout=120)
    assert process.returncode == 0
    assert_same_as_a_local_proof(CODE)


@slow
def test_a_cluster_without_workers_is_given_up(dask, command, monkeypatch):
    monkeypatch.setenv(cluster.WORKER_WAIT_VARIABLE, "2")
    dask.wait_for_workers(0)
    status, _, messages = command("prove", CODE, "--scheduler", dask.address)
    assert status == 3
    assert "has no worker; waiting up to 2 s" in messages
    assert "has had no worker for 2 s; start one with `dask worker" in messages
    assert command("verify", f"{CODE}.cert.json")[0] == 0


@slow
@pytest.mark.parametrize("joins_late", [False, True])
@pytest.mark.parametrize("kind", ["no", "an older", "another"])
def test_a_worker_with_the_wrong_certify_is_named(dask, tmp_path_factory, kind, joins_late):
    package = tmp_path_factory.mktemp("installed") / "certify"
    if kind == "an older":
        package.mkdir()
        (package / "__init__.py").touch()
    elif kind == "another":
        shutil.copytree(PACKAGE_ROOT / "certify", package)
        with open(package / "runtime" / "stop.py", "a") as source:
            source.write("# changed\n")
    if not joins_late:
        dask.add_worker(package.parent)
    dask.wait_for_workers(0 if joins_late else 1)
    with running("prove", CODE, "--scheduler", dask.address) as process:
        if joins_late:
            assert any("has no worker" in line for line in process.stderr)
            dask.add_worker(package.parent)
        messages = process.communicate(timeout=60)[1]
    assert process.returncode == (3 if joins_late else 2)
    assert (f"has certify {certify.__version__} (source" if kind == "another" else f"has {kind} certify") in messages
    assert "Traceback" not in messages


@slow
def test_a_job_that_fails_on_its_worker_is_no_crash(working):
    with workers.cluster(working.address) as pool, pytest.raises(WorkersLostError, match=r"failed .*TypeError"):
        list(pool.in_order(divmod, [(1,)], Stop()))


@slow
def test_the_ports_beside_a_scheduler_are_refused(working):
    for address in (f"tcp://127.0.0.1:{working.web_port}", *working.wait_for_workers(1)):
        with running("prove", CODE, "--scheduler", address) as process:
            messages = process.communicate(timeout=30)[1]
        assert process.returncode == 2
        what_was_read, refusal = messages.splitlines()
        assert what_was_read.startswith(f"read {CODE}: ")
        assert refusal.startswith(f"certify: cannot reach a Dask scheduler at {address}: ")


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("http://127.0.0.1:{port}/status", "perhaps its dashboard"),
        ("tls://127.0.0.1:{port}", "needs certificates"),
        ("carrier-pigeon://127.0.0.1:{port}", "unknown address scheme"),
        ("127.0.0.1:port", "an address is like"),
        ("tcp://", "an address is like"),
        ("127.0.0.1:{port}", "nothing is listening"),
    ],
)
def test_a_wrong_address_is_named(address, cause):
    with socket.socket() as deaf:
        # Holding the port keeps any other process from listening on it.
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match=cause):
            certify.prove("bb-72-12-6", scheduler=address.format(port=deaf.getsockname()[1]), time_limit=0.1)


def test_a_silent_port_does_not_outlast_the_time_limit(monkeypatch):
    monkeypatch.setattr(cluster, "HANDSHAKE_SECONDS", 600)
    began = time.monotonic()
    with socket.create_server(("127.0.0.1", 0)) as server, pytest.raises(InputError, match="no scheduler answers"):
        certify.prove("bb-72-12-6", scheduler=f"127.0.0.1:{server.getsockname()[1]}", time_limit=0.1)
    assert time.monotonic() - began < 20


@slow
def test_a_circuit_is_proved_and_verified_on_a_cluster(working, command):
    memory_circuit((6, 6), 2).to_file("memory.stim")
    assert command("prove", "memory.stim", "-o", "cert.json", "--scheduler", working.address)[0] == 0
    assert command("verify", "cert.json", "--expect", "d=6", "--scheduler", working.address)[0] == 0
    assert_same_as_a_local_proof("memory.stim")


@slow
def test_claims_on_a_cluster_give_the_same_bytes(working, command):
    asked = ("pp-320-80-14", "--count", "--flipping", "Z3", "--log-size", 20_000)
    assert command("prove", *asked, "-o", "cert.json", "--scheduler", working.address)[0] == 0
    assert command("prove", *asked, "-o", "local.json")[0] == 0
    assert Path("cert.json").read_bytes() == Path("local.json").read_bytes()
    assert command("verify", "cert.json", "--expect", "count=120", "--scheduler", working.address)[0] == 0
