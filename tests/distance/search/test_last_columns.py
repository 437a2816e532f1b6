"""Where erasure does not apply, signatures and overlaps spare the children that have room for few columns."""

import random
from itertools import pairwise

import pytest

from certify.distance.null_words import find_null_words
from certify.distance.search.batches import find_cut
from certify.distance.search.planning import Planner
from certify.distance.tuning import Tuning
from certify.problem import Problem
from tests.distance.search.kernels import on_each_kernel

NONE = {"erasure": False, "signatures": False, "overlaps": False}


def hooked(seed, column_weight, observable_count):
    """Random columns, and the sums of each with the next and with the next two, as the hooks of a circuit are."""
    chance = random.Random(seed)
    checks = 12 * column_weight
    rows = range(checks, checks + observable_count)
    plain = [
        {*chance.sample(range(checks), column_weight), *chance.sample(rows, chance.randint(0, 1))} for _ in range(90)
    ]
    pairs = [first ^ second for first, second in pairwise(plain)]
    triples = [first ^ second for first, second in zip(pairs, plain[2:], strict=False)]
    columns = plain + pairs + triples
    planted = set()
    for column in chance.sample(columns, 6):
        planted ^= column
    columns.append(planted ^ {checks})
    return Problem.from_columns(tuple(tuple(sorted(column)) for column in columns), checks, observable_count)


@pytest.mark.parametrize("observable_count", [1, 30])
@pytest.mark.parametrize(("column_weight", "switch"), [(4, "signatures"), (5, "overlaps")])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.thorough
def test_nodes_are_spared_and_no_subtree_loses_its_lightest_logical(
    monkeypatch, seed, column_weight, switch, observable_count
):
    problem = hooked(seed, column_weight, observable_count)
    caps = find_null_words(problem)
    with_it, without = (
        Planner(problem, (), (), (), found_null_words=caps, tuning=Tuning(**NONE | {switch: is_on}))
        for is_on in (True, False)
    )
    distance = next(limit for limit in range(2, 8) if (tree := without.tree(limit)).count(tree.roots.paths).word)
    tree = with_it.tree(distance)
    paths = find_cut(tree, 100)[1]
    expected = [tree.count([path]).word for path in paths]
    assert any(expected)
    for copy in on_each_kernel(monkeypatch, tree):
        assert [copy.search([path]).word for path in paths] == expected
    spared, all_nodes = (sum(each.tree(distance).search([path]).nodes for path in paths) for each in (with_it, without))
    assert spared < all_nodes
