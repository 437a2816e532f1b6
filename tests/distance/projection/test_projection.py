"""Project and Split, from components and time lines to verified certificates."""

import random

import pytest

import certify
from certify.codes.error_model import ErrorModel
from certify.distance.projection.components import find_components
from certify.distance.projection.folds import fold, middle_round, time_lines
from certify.distance.projection.projection import Projection
from certify.distance.solver import Question, Solver
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from tests.benchmarks.families import named
from tests.distance.problems import lightest_weight, memory, problem_from, quiet_run, random_problem, two_bases
from tests.distance.sides import problem_of


def bicycle_memory(rounds, seed=None):
    side = problem_of(named("bb-72-12-6"))
    return memory(side.checks, side.observables, rounds, seed)


def verified(problem, folder, **settings):
    """The bound of a certificate that the verifier accepts."""
    model = ErrorModel(len(problem.checks), len(problem.observables), problem.columns)
    certificate = prove_source(Source("model", model), ProofSettings(**settings))
    certificate.save(folder / "certificate.json")
    verdict = certify.verify_file(folder / "certificate.json", jobs=1)
    assert verdict.status == "verified", verdict.reason
    return certificate.to_json()["distance"]


def rules_of(proof):
    inner = [part["proof"] for part in proof.get("parts", [])] + list(filter(None, [proof.get("proof")]))
    return [proof["rule"], *(rule for each in inner for rule in rules_of(each))]


def test_a_projection_never_has_a_greater_distance_and_lifts_only_logicals():
    lifted = 0
    for seed in range(300):
        problem, chance = random_problem(seed), random.Random(seed)
        rows = range(len(problem.checks))
        sums = [tuple(sorted(chance.sample(rows, chance.randint(1, min(2, len(rows)))))) for _ in rows[1:]]
        projection = Projection(problem, sums)
        assert len(set(projection.problem.columns) - {()}) == projection.problem.width
        if truth := lightest_weight(problem):
            assert lightest_weight(projection.problem) <= truth
            word = projection.lift(projection.problem.any_logical())
            assert word is None or problem.is_logical(word)
            lifted += word is not None
    assert lifted > 50


def test_sums_of_two_faults_do_not_join_the_bases():
    for seed in range(20):
        assert find_components(two_bases(seed)).of_check == [0] * 5 + [5] * 5


def test_a_fault_of_both_bases_that_is_no_sum_joins_them():
    problem = two_bases(0)
    assert len(set(find_components(problem_from([*problem.columns, (2, 7)], 10, 2)).of_check)) == 1


def test_rounds_are_found_however_the_detectors_are_numbered():
    problem = bicycle_memory(7, seed=1)
    lines = time_lines(problem)
    assert [len(line) for line in lines] == [7] * 36
    assert Projection(problem, fold(lines, 3)).problem.width == 3 * (72 + 36)
    one_round = problem.restricted_to(middle_round(problem, lines))
    assert (one_round.width, len(one_round.checks)) == (72, 36)


def test_a_code_has_no_rounds():
    assert time_lines(problem_of(named("bb-72-12-6"))) == []


def test_a_memory_is_proved_on_a_fold(tmp_path):
    bound = verified(bicycle_memory(8, seed=2), tmp_path)
    assert (bound["lower"], bound["upper"], rules_of(bound["proof"])[0]) == (6, 6, "project")


def test_a_fold_that_is_too_short_gives_way(tmp_path):
    """A fault in one round and its twin in the next cancel in every check of the fold, but not in the observable."""
    checks = [(bit, bit + 1, bit + 2, bit + 4) for bit in range(3)] + [(0, 3, 5, 6), (1, 2, 3, 6), (0, 1, 4, 5, 6)]
    problem = memory([*checks, (2, 3, 4, 5)], [(0,)], 6)
    twisted = problem_from([*problem.columns, (0, 1, 2, 42), (7, 8, 9)], 42, 1)
    assert lightest_weight(Projection(twisted, fold(time_lines(twisted), 1)).problem) == 2
    bound = verified(twisted, tmp_path)
    assert bound["lower"] == bound["upper"] > 2


@pytest.mark.parametrize("mixed", [False, True])
def test_two_bases_are_split_and_agree_with_enumeration(mixed, tmp_path):
    splits = 0
    for seed in range(25):
        problem = two_bases(seed, mixed)
        bound = verified(problem, tmp_path)
        assert bound["lower"] == bound["upper"] == lightest_weight(problem), seed
        splits += rules_of(bound["proof"])[:2] == ["split", "project"]
    assert splits > 15


@pytest.mark.parametrize("seeds", [range(150), pytest.param(range(150, 5000), marks=pytest.mark.slow)])
def test_the_solver_agrees_with_enumeration(seeds):
    for seed in seeds:
        problem = random_problem(seed)
        with quiet_run() as run:
            solver = Solver(Question({"d": problem}, {"d": "the problem"}), run)
            solver.solve()
        bounds, truth = solver.bounds["d"], lightest_weight(problem)
        if truth is None:
            assert not bounds.find_any_witness()
        else:
            assert (bounds.lower, bounds.upper) == (truth, truth), seed
            assert problem.is_logical(bounds.witness)


def test_an_observable_that_nothing_flips_unseen(tmp_path):
    """The first observable is a sum of checks, so its part has no logical, and no search of that part would end."""
    unflippable = [(0, 1, 2, 6), (0, 1), (1, 2, 6), (0, 2, 6), (2, 6)]
    bound = verified(problem_from([*unflippable, (3,), (3, 4), (4, 5), (5, 7)], 6, 2), tmp_path)
    assert (bound["lower"], bound["upper"]) == (4, 4)


def test_a_model_without_a_logical_is_refused(tmp_path):
    with pytest.raises(certify.InputError, match="no set of faults flips an observable unseen"):
        verified(problem_from([(0, 1, 2, 3), (0, 1), (2, 3)], 3, 1), tmp_path)


def test_at_least_stops_early(tmp_path):
    bound = verified(bicycle_memory(8), tmp_path, at_least=3)
    assert 3 <= bound["lower"] < 6
