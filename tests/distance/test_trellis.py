import math
import random

import pytest

from certify.distance.bounds import Methods
from certify.distance.method import Aim, cost_of
from certify.distance.structure import Structure
from certify.distance.trellis import sweeping
from certify.distance.trellis.method import TrellisMethod
from certify.distance.trellis.ordering import narrowest_sweep, sweep_in
from certify.problem import Problem
from certify.runtime.stop import Stop
from certify.verifier import verify
from tests.benchmarks import families
from tests.distance.problems import lightest_weight, quiet_run, random_problem
from tests.distance.test_disjoint_forms import verified

ALONE = Methods([], [TrellisMethod])


def colour_problem(d):
    code = families.shuffled(families.colour(d))
    return Problem(code.n, code.hx, (tuple(range(code.n)),))


def replay(problem, lower, order):
    verify.rule_trellis(verify.Problem(problem.width, problem.checks, problem.observables), lower, order, "test")


@pytest.mark.parametrize("is_cramped", [False, True])
def test_any_order_agrees_with_brute_force(is_cramped, monkeypatch):
    if is_cramped:
        monkeypatch.setattr(sweeping, "MOST_CHOICE_BITS", 100)
        monkeypatch.setattr(sweeping, "BLOCK_SLOTS", 4)
    distances = set()
    for seed in range(200):
        problem = random_problem(seed + 200 * is_cramped)
        distance, past_all = lightest_weight(problem), problem.width + 1
        order = random.Random(seed).sample(range(problem.width), problem.width)
        sweep = sweep_in(problem, order) if seed % 2 else narrowest_sweep(problem)
        order = [stage.column for stage in sweep.stages]
        logical = sweeping.Sweeper(sweep, past_all, Stop(), lambda: None).lightest_logical()
        replay(problem, distance or past_all, order)
        distances.add(distance)
        if distance is None:
            assert logical is None
            continue
        assert problem.is_logical(logical)
        assert len(logical) == distance
        with pytest.raises(verify.Rejected, match="there is a logical lighter"):
            replay(problem, distance + 1, order)
    assert {None, 1, 2, 3, 4} <= distances


def test_weights_past_a_byte():
    line = Problem(300, tuple((bit, bit + 1) for bit in range(299)), ((0,),))
    assert sweeping.Sweeper(narrowest_sweep(line), 301, Stop(), lambda: None).lightest_logical() == tuple(range(300))


def test_a_stopped_sweep_proves_nothing():
    with quiet_run() as run:
        step = TrellisMethod(Structure(colour_problem(7), "d", "d", run), run).plan(1, Aim(9))
        run.watcher.progress = lambda *_: run.stop.set()
        assert step.run() is None


def test_a_narrow_order_is_found_in_a_shuffled_code():
    assert narrowest_sweep(colour_problem(31)).slots == 25


def test_a_wide_problem_gets_no_plan():
    with quiet_run() as run:
        method = TrellisMethod(Structure(colour_problem(37), "d", "d", run), run)
        assert method.plan(1, Aim(37)) is None
        assert cost_of(method.forecast(1, 37)) == math.inf


@pytest.mark.parametrize(("at_least", "lower"), [(None, 11), (8, 8)])
def test_a_colour_code(at_least, lower, tmp_path):
    verdict = verified(families.shuffled(families.colour(11)), tmp_path, methods=ALONE, at_least=at_least)
    assert verdict.distance.lower == lower
    assert verdict.document["distance"]["x"]["proof"]["rule"] == "trellis"


def test_a_quick_search_keeps_its_old_format(tmp_path):
    assert verified(families.colour(13), tmp_path).document["version"] < 3
