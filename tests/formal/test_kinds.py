"""Lean accepts what the prover writes, for each kind of input and each rule."""

from pathlib import Path

import pytest

import certify
from certify.codes.error_model import ErrorModel
from certify.distance.bounds import Methods
from certify.distance.disjoint_forms import DisjointFormsMethod
from certify.distance.trellis.method import TrellisMethod
from certify.formal.claim import claim_of
from certify.formal.hints.kinds import hints_of
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from certify.verifier import read_certificate
from tests.benchmarks import families
from tests.distance.problems import memory
from tests.distance.sides import problem_of
from tests.verifier import problems
from tests.verifier.test_random_problems import rules_in

pytestmark = pytest.mark.formal

CERTIFICATES = Path(__file__).parents[2] / "certificates"


def proved_by(method, code):
    settings = ProofSettings(methods=Methods([], [method]), each_side=True)
    return prove_source(Source("code", code), settings)


def bicycle_memory():
    side = problem_of(families.named("bb-72-12-6"))
    problem = memory(side.checks, side.observables, 8, 2)
    model = ErrorModel(len(problem.checks), len(problem.observables), problem.columns)
    return prove_source(Source("model", model), ProofSettings())


PROVED = {
    "membranes": (lambda: proved_by(DisjointFormsMethod, families.toric_3d(2, 3, 3)), "css", "disjoint_forms"),
    "colour code": (lambda: proved_by(TrellisMethod, families.colour(7)), "css", "trellis"),
    "surface code": (lambda: certify.prove(families.surface(5), jobs=1), "css", "cycle"),
    "bicycle code": (lambda: certify.prove("bb-72-12-6", jobs=1), "css", "exchange"),
    "memory": (bicycle_memory, "circuit", "project"),
    "distance 1": (lambda: certify.prove(["YYI", "IYY"], jobs=1), "stabilizer", "trivial"),
}
STORED = {
    "five-qubit-5-1-3": ("stabilizer", "information_sets"),
    "xzzx-49-1-7": ("stabilizer", "split"),
    "bacon-shor-81-1-64-9": ("subsystem", "project"),
    "golay-23-12-7": ("classical", "information_sets"),
    "bb-144-12-12": ("css", "search"),
}


def assert_accepted(path, kind, rule, lean_checker):
    document = read_certificate(path)
    bounds = document["distance"].values() if kind == "css" else [document["distance"]]
    assert document.get("kind", "css") == kind
    assert any(rule in rules_in(bound["proof"]) for bound in bounds)
    assert lean_checker(claim_of(document), hints_of(document)) is None


@pytest.mark.parametrize("name", PROVED)
def test_a_new_certificate_is_accepted(name, lean_checker, tmp_path):
    prove, kind, rule = PROVED[name]
    prove().save(tmp_path / "certificate.json")
    assert_accepted(tmp_path / "certificate.json", kind, rule, lean_checker)


@pytest.mark.parametrize("name", STORED)
def test_a_stored_certificate_is_accepted(name, lean_checker):
    assert_accepted(CERTIFICATES / f"{name}.json", *STORED[name], lean_checker)


@pytest.mark.parametrize(
    "document",
    [
        problems.stabilizer(2, problems.paulis("XX", "ZZ")),
        problems.subsystem(2, problems.paulis("XI", "ZI", "IY")),
        problems.classical(2, [[0], [0, 1]], with_generators=True),
    ],
    ids=lambda document: document["kind"],
)
def test_a_code_without_logicals_is_accepted_only_without_bounds(document, lean_checker):
    assert lean_checker(claim_of(document), hints_of(document)) is None
    bounded = document | {"distance": problems.bound([0], 1, {"rule": "trivial"})}
    assert "the witness" in lean_checker(claim_of(bounded), hints_of(bounded))
