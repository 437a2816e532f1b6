"""Dense codes from their generators to a verified certificate, and runs that end early."""

import json
import random
import time

import pytest

import certify
from certify.codes.classical import ClassicalCode
from certify.codes.stabilizer import StabilizerCode
from certify.distance.bounds import Methods
from certify.distance.information_sets.kernel import CollisionKernel
from certify.distance.information_sets.method import InformationSetsMethod
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from certify.runtime.stop import Stop
from tests.benchmarks import families
from tests.codes.families import as_paulis, under_random_cliffords

ALONE = Methods([], [InformationSetsMethod])


def residue_code(p, extended=False):
    """The binary quadratic residue code of dimension (p + 1)/2, for a prime p ≡ 7 (mod 8)."""
    support = {x * x % p for x in range(1, p)}
    rows = (tuple(sorted((place + shift) % p for place in support)) + (p,) * extended for shift in range(p))
    return ClassicalCode(p + extended, generators=tuple(rows))


def random_code(n, k, seed=0):
    chance = random.Random(seed)
    return ClassicalCode(n, generators=tuple(tuple(bit for bit in range(n) if chance.random() < 0.5) for _ in range(k)))


def prove(code, **settings):
    return prove_source(Source("code", code), ProofSettings(**settings))


def verified_proof(code, distance, **settings):
    certificate = prove(code, **settings)
    verdict = certify.verify(certificate, jobs=1)
    assert verdict, verdict.reason
    assert verdict.distance == distance
    bound = certificate.to_json()["distance"]
    return bound.get("x", bound)["proof"]


@pytest.mark.parametrize(("n", "k"), [(300, 8), (200, 12), (1500, 1)])
def test_a_code_of_low_dimension_is_listed_whole(n, k):
    code, words = random_code(n, k), [0]
    for row in code.generators:
        bits = sum(1 << column for column in row)
        words += [word ^ bits for word in words]
    proof = verified_proof(code, min(word.bit_count() for word in words if word))
    assert (proof["rule"], len(proof["cycle"])) == ("information_sets", 1)


@pytest.fixture
def eager_for_symmetry(retune):
    retune(least_ns_for_shifts=0)


@pytest.mark.parametrize(("p", "extended", "distance"), [(47, False, 11), (71, True, 12), (79, False, 15)])
def test_a_hidden_cyclic_shift_leaves_one_start(p, extended, distance, eager_for_symmetry):
    proof = verified_proof(residue_code(p, extended), distance)
    assert (proof["rule"], proof["rotation"]["step"], proof["parity"]) == ("information_sets", 1, extended)
    assert list(map(list, proof["spare"])) == [[p]] * extended


def test_a_stabilizer_code_is_enumerated_by_qubits():
    code = families.quadratic_residue(31)
    proof = verified_proof(StabilizerCode(31, under_random_cliffords(31, as_paulis(code), 0)), 7, methods=ALONE)
    assert sorted(map(list, proof["cycle"])) == [[3 * qubit, 3 * qubit + 1, 3 * qubit + 2] for qubit in range(31)]


def test_a_heavy_bicycle_code_turns_by_its_own_symmetry():
    proof = verified_proof(families.random_bicycle(55, 16), 15)
    assert (proof["rule"], proof["rotation"]["step"]) == ("information_sets", 2)


def test_a_css_code_that_the_search_closes_quickly_keeps_the_first_version():
    assert prove(families.quadratic_residue(23)).to_json()["version"] == 1


def test_a_long_code_of_few_words():
    assert verified_proof(ClassicalCode(150, generators=(tuple(range(100)), tuple(range(50, 150)))), 100, methods=ALONE)


def test_the_certificate_depends_on_no_number_of_threads(tmp_path):
    for jobs in (1, 3):
        prove(random_code(90, 45), jobs=jobs).save(tmp_path / f"{jobs}.json")
    assert (tmp_path / "1.json").read_bytes() == (tmp_path / "3.json").read_bytes()


@pytest.mark.parametrize(("at_least", "holds"), [(9, True), (15, True), (16, False)])
def test_at_least(at_least, holds):
    certificate = prove(residue_code(79), at_least=at_least)
    distance = certify.verify(certificate, jobs=1).distance
    assert certificate.complete
    assert (distance.lower >= at_least, distance.upper < at_least) == (holds, not holds)


def test_an_interrupted_run_goes_on_from_its_checkpoint(tmp_path, monkeypatch, retune):
    retune(least_enumeration_batch_ns=100)
    code, checkpoint, interrupt, scans = random_code(90, 45), tmp_path / "checkpoint", Stop(), []
    scan, stop_after = CollisionKernel.scan, None

    def counting(kernel, batch, upper, halt):
        scans.append(batch)
        if len(scans) == stop_after:
            interrupt.set()
            while not halt.is_set:
                time.sleep(0.005)
        return scan(kernel, batch, upper, halt)

    monkeypatch.setattr(CollisionKernel, "scan", counting)
    whole = prove(code)
    total, stop_after = len(scans), len(scans) - 8
    scans.clear()
    stopped = prove(code, checkpoint=checkpoint, interrupt=interrupt)
    assert not stopped.complete
    assert certify.verify(stopped, jobs=1).distance.lower < whole.distance.lower
    assert all(
        name.startswith("information sets:") for name in json.loads(checkpoint.read_text().split("\n")[0])["work"]
    )

    scans.clear()
    stop_after = None
    assert prove(code, checkpoint=checkpoint).to_json() == whole.to_json()
    assert 0 < len(scans) < total / 2


def test_a_hopeless_code_gives_an_interval():
    code = random_code(240, 120)
    certificate = certify.prove(Source("code", code), time_limit=0.5, jobs=1)
    assert certificate.distance.lower < certificate.distance.upper
    assert certify.verify(certificate, jobs=1)


@pytest.mark.slow
def test_a_cluster_gives_the_same_certificate():
    distributed = pytest.importorskip("dask.distributed")
    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None, "host": "127.0.0.1"}
    code = random_code(100, 50)
    with distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster:
        assert prove(code, scheduler=cluster.scheduler_address).to_json() == prove(code).to_json()
