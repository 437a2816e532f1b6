import json
import random
from pathlib import Path

import jsonschema
import pytest

import certify
from certify.distance.bounds import Methods
from certify.distance.disjoint_forms import DisjointFormsMethod
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from certify.prover.estimator import estimate_source
from certify.verifier import verify
from tests.benchmarks import families
from tests.distance.problems import lightest_weight, random_problem
from tests.verifier import builder

SCHEMA = json.loads((Path(__file__).parents[2] / "docs" / "certificate.schema.json").read_text())
ALONE = Methods([], [DisjointFormsMethod])


def verified(code, folder, **settings):
    prove_source(Source("code", code), ProofSettings(**settings)).save(folder / "certificate.json")
    verdict = certify.verify_file(folder / "certificate.json", jobs=1)
    assert verdict.status == "verified", verdict.reason
    jsonschema.Draft202012Validator(SCHEMA).validate(json.loads((folder / "certificate.json").read_text()))
    return verdict


@pytest.mark.parametrize(("sides", "area"), [((3, 3, 3), 9), ((2, 3, 5), 6), ((5, 4, 3), 12)])
def test_the_least_membrane_of_a_box(sides, area, tmp_path):
    verdict = verified(families.shuffled(families.toric_3d(*sides)), tmp_path, methods=ALONE, each_side=True)
    assert (verdict.distance.x.lower, verdict.distance.x.upper) == (area, area)
    assert [part["proof"]["rule"] for part in verdict.document["distance"]["x"]["proof"]["parts"]] == [
        "disjoint_forms"
    ] * 3


def test_a_box_with_boundaries(tmp_path):
    """The product of a surface code and a repetition code has membranes of 3 × 4 qubits."""
    plane, height = families.surface(3), 4
    rungs = len(plane.hx)

    def rung(check, level):
        return plane.n * height + level * rungs + check

    stars = [
        [level * plane.n + qubit for qubit in row]
        + [rung(check, gap) for gap in (level - 1, level) if 0 <= gap < height - 1]
        for level in range(height)
        for check, row in enumerate(plane.hx)
    ]
    floors = [[level * plane.n + qubit for qubit in row] for level in range(height) for row in plane.hz]
    walls = [
        [gap * plane.n + qubit, (gap + 1) * plane.n + qubit]
        + [rung(check, gap) for check, row in enumerate(plane.hx) if qubit in row]
        for gap in range(height - 1)
        for qubit in range(plane.n)
    ]
    code = families.css(rung(0, height - 1), stars, floors + walls)
    distance = verified(code, tmp_path, each_side=True).distance.x
    assert (distance.lower, distance.upper) == (12, 12)
    assert 1 < verified(code, tmp_path, methods=ALONE, each_side=True).distance.x.lower <= 12


def test_a_quick_search_keeps_its_old_format(tmp_path):
    assert verified(families.toric_3d(4, 4, 4), tmp_path, each_side=True).document["version"] < 3


@pytest.mark.slow
def test_the_toric_code_of_side_8(tmp_path):
    code = families.shuffled(families.toric_3d(8, 8, 8))
    distance = verified(code, tmp_path, each_side=True).distance
    assert (distance.x.lower, distance.x.upper, distance.z.lower, distance.z.upper) == (64, 64, 8, 8)
    assert estimate_source(Source("code", code), ProofSettings(each_side=True)).seconds < 10


def test_the_rule_accepts_no_false_bound():
    """Words are drawn from the true forms, and some are then spoiled."""
    accepted = set()
    for seed in range(400):
        chance, problem = random.Random(seed), random_problem(seed)
        checks = list(map(builder.bits, problem.checks))
        words, taken = [], 0
        for _ in range(30):
            word = builder.bits(problem.observables[0]) ^ (chance.random() < 0.03) << chance.randrange(problem.width)
            for check in checks:
                word ^= check * chance.randrange(2)
            if word and (not word & taken or chance.random() < 0.02):
                words.append(builder.support(word))
                taken |= word
        checked = verify.Problem(problem.width, problem.checks, problem.observables)
        try:
            verify.rule_disjoint_forms(checked, len(words), words, "test")
        except verify.Rejected:
            continue
        assert len(words) <= (lightest_weight(problem) or problem.width)
        accepted.add(len(words))
    assert {1, 2, 3} <= accepted
