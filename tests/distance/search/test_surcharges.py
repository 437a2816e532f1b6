"""Surcharges break ties between logicals of equal weight, and never hide the lightest weight."""

import random
from pathlib import Path

import pytest

import certify
from certify.codes.basis import canonical_basis, is_logical
from certify.codes.css import SIDES
from tests.benchmarks import families
from tests.distance.oracles import side_distance, small_code
from tests.distance.sides import planner_of
from tests.distance.test_distances import cyclic_code, exact_sides

BICYCLE = families.generalized_bicycle(117, [0, 25, 110], [0, 13, 50])


@pytest.fixture
def tuning_small_trees(retune):
    retune(least_nodes_for_trials=0, trial_scale=0.2, trial_exponent=1)


def weight_four_bicycle(seed):
    """Two qubits of a check can be over its budget, so some pairs are unfit to be roots."""
    chance = random.Random(seed)
    size = chance.randint(5, 11)
    code = families.generalized_bicycle(size, *(chance.sample(range(size), 2) for _ in range(2)))
    return families.css(code.n, code.hx * 2, code.hz * 2)  # Repeated rows keep it from the cycle rule.


@pytest.mark.parametrize("make", [small_code, cyclic_code, weight_four_bicycle])
def test_the_search_alone_finds_exactly_the_lightest_weight(make):
    for seed in range(60):
        code = make(seed)
        search, truth = planner_of(code), side_distance(code, "x")
        for limit in range(2, truth + 1):
            tree = search.likely_tree(limit)
            word = tree.search(tree.roots.paths).word
            assert len(tree.engine.surcharges) == code.n
            assert len(word or ()) == (truth if limit == truth else 0), seed
            assert word is None or is_logical(code, canonical_basis(code), "x", word)


@pytest.mark.parametrize("make", [small_code, cyclic_code, weight_four_bicycle])
def test_forced_surcharges_verify_and_match_brute_force(certified, tuning_small_trees, retune, make):
    retune(gain_for_caps=0, gain_for_surcharges=0)
    versions = set()
    for seed in range(40):
        code = make(seed)
        certificate = certified(code, each_side=True, log_size=("full", 0)[seed % 2], replay=seed % 2 > 0)
        assert exact_sides(certificate) == tuple(side_distance(code, side) for side in SIDES), seed
        versions.add(certificate.to_json()["version"])
    assert versions == {1, 2} or make is small_code


def test_they_shrink_a_bicycle_tree_on_any_number_of_threads(certified, request):
    plain = certified(BICYCLE).to_json()
    request.getfixturevalue("tuning_small_trees")
    priced = certified(BICYCLE, log_size="full", replay=False).to_json()
    assert (plain["version"], priced["version"]) == (1, 2)
    assert plain["distance"]["x"]["lower"] == priced["distance"]["x"]["lower"] == 16
    assert 1.5 * priced["notes"]["nodes"]["x"] < plain["notes"]["nodes"]["x"]
    assert certify.prove(BICYCLE, log_size="full", jobs=3).to_json() == priced


def test_a_certificate_with_them_is_a_code_and_has_a_report(command, tuning_small_trees):
    certify.prove(BICYCLE, jobs=1).save("priced.json")
    assert command("export", "priced.json", "-o", "code.npz")[0] == 0
    assert command("verify", "priced.json", "--code", "code.npz", "--expect", "[[234,4,16]]")[0] == 0
    assert command("show", "priced.json", "--html", "report.html")[0] == 0
    assert "breaks ties between equal weights" in Path("report.html").read_text()


@pytest.mark.parametrize("pure", [False, True])
def test_a_stored_certificate_of_version_2(pure):
    verdict = certify.verify_file(Path(__file__).parents[2] / "stored" / "gb-234-4-16.cert.v2.json", jobs=1, pure=pure)
    assert (verdict.status, verdict.document["version"], verdict.distance.lower) == ("verified", 2, 16)
