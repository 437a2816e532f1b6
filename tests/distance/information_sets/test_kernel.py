"""The kernel against lists of all kernel words, and the counts behind its costs."""

import pickle
import random
from itertools import pairwise

import pytest

from certify.distance.information_sets import costs
from certify.distance.information_sets.kernel import CollisionKernel, WindowBatch
from certify.distance.information_sets.orders import SiteOrder, order_turned_by, shuffled_order
from certify.distance.information_sets.planning import MeasuredOrder
from certify.distance.information_sets.sites import Sites
from certify.distance.tuning import Tuning
from certify.problem import Problem
from certify.verifier import verify
from tests.verifier.planted import planted

QUICK, THOROUGH = 250, 6000


def planted_sites(seed, **options):
    case = planted(seed, **options)
    width, checks, observables = case.problem
    return case, Sites(Problem(width, tuple(map(tuple, checks)), tuple(map(tuple, observables))))


@pytest.mark.parametrize("seeds", [range(QUICK), pytest.param(range(QUICK, THOROUGH), marks=pytest.mark.slow)])
def test_any_cut_meets_a_lightest_logical_on_every_processor(seeds, monkeypatch):
    rotations = 0
    for seed in seeds:
        case, sites = planted_sites(seed, padded=seed % 30 == 0)
        if case.distance is None:
            continue
        chance = random.Random(seed)
        turned = case.rotation and order_turned_by(sites, tuple(case.rotation["permutation"]))
        rotations += bool(turned)
        order = turned or shuffled_order(sites)
        kernel = pickle.loads(pickle.dumps(CollisionKernel(sites, order)))
        if kernel.seed_dimensions(order.starts)[:, 0].max() > costs.MOST_SEED_DIMENSION:
            continue
        cut, shares = (case.distance, chance.randint(0, 5), chance.randint(0, 3)), chance.choice([1, 1, 3])
        batches = [WindowBatch(*cut, 0, order.starts - 1, share, shares) for share in range(shares)]
        upper = case.distance + chance.choice([1, 1, 5])
        monkeypatch.delenv("CERTIFY_INSTRUCTIONS", raising=False)
        words = [kernel.scan(batch, upper) for batch in batches]
        monkeypatch.setenv("CERTIFY_INSTRUCTIONS", "portable")
        assert [kernel.scan(batch, upper) for batch in batches] == words, seed
        assert all(sites.problem.is_logical(word) for word in words if word), seed
        assert min(len(word) for word in words if word) == case.distance, seed
    assert rotations > 10


@pytest.mark.parametrize(("head", "tail"), [(6, 0), (5, 1), (3, 3), (1, 5)])
def test_long_lists_meet_the_only_light_logical(head, tail):
    """Heads too many to list are split between a list and a recursion, and between shares."""
    word = tuple(range(5, 60, 6))
    others = sorted(set(range(60)).difference(word))
    sites = Sites(Problem(60, (*pairwise(word), *pairwise(others)), (word[:1],)))
    kernel = CollisionKernel(sites, SiteOrder(tuple(range(60)), (), 60))
    assert {kernel.scan(WindowBatch(10, head, tail, 0, 0, share, 5), 11) for share in range(5)} == {None, word}


def test_trivial_qubits_are_spare_and_triples_are_found_among_single_columns():
    columns = [(0,), (1, 3), (0, 1, 3), (2,), (0, 4), (1,), (0, 1, 4), (), (), ()]
    sites = Sites(Problem.from_columns(tuple(columns), 3, 2))
    assert sites.groups == ((0, 1, 2), (3,), (4, 5, 6), (7, 8, 9))
    assert sites.live == [0, 2]


def test_the_planner_keeps_to_the_limits_of_the_verifier():
    assert costs.MOST_SYMBOLS == verify.MAX_SYMBOLS
    assert costs.MOST_SEED_DIMENSION == verify.MAX_SEED_DIMENSION
    assert costs.MOST_TAILS_TIMES_SITES == verify.MAX_TAILS_TIMES_SITES


def test_planned_cuts_fit_lowered_limits(monkeypatch):
    for module, prefix in ((costs, "MOST"), (verify, "MAX")):
        monkeypatch.setattr(module, f"{prefix}_TAILS_TIMES_SITES", 256 * 12)
    tails = set()
    for seed in range(60):
        case, sites = planted_sites(seed)
        if case.distance is None:
            continue
        order = shuffled_order(sites)
        cut = MeasuredOrder(sites, order, Tuning(head_ns=1e4)).cut(case.distance)
        ordered = [sites.groups[site] for site in order.cycle + order.spare]
        sizes = len(order.cycle), order.starts, cut.limit, cut.head, cut.tail
        windows = verify.Windows(verify.Problem(*case.problem), ordered, *sizes, "test")
        tails.update(verify.Window(windows, start).tail_count for start in range(order.starts))
    assert 6 < max(tails) <= 12
