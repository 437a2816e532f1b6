"""Erasure skips most nodes, and never a logical."""

import random

import pytest

from certify.distance.search.batches import find_cut
from certify.distance.search.engine import Engine, Tree
from certify.distance.search.roots import orbit_roots
from tests.benchmarks import families
from tests.distance.search.kernels import on_each_kernel
from tests.distance.sides import planner_of


@pytest.mark.parametrize(("name", "limit"), [("bb-288-12-18", 16), ("pp-448-112-18", 13), ("pp-2048-512-24", 14)])
def test_most_nodes_are_skipped(monkeypatch, name, limit):
    tree = planner_of(families.named(name)).tree(limit)
    every = tree.count(tree.roots.paths).nodes
    for copy in on_each_kernel(monkeypatch, tree):
        assert copy.search(tree.roots.paths).nodes < every / 20


@pytest.mark.parametrize(("name", "limit"), [("bb-72-12-6", 10), ("bb-144-12-12", 14), ("pp-320-80-13", 14)])
def test_each_subtree_gives_the_word_of_the_full_walk(monkeypatch, name, limit):
    """The last code has too many observables to tell its null words from its logicals."""
    tree = planner_of(families.named(name)).tree(limit)
    paths = find_cut(tree, 200)[1]
    expected = [tree.count([path]).word for path in paths]
    assert any(expected)
    for copy in on_each_kernel(monkeypatch, tree):
        assert [copy.search([path]).word for path in paths] == expected


def planted(chance, n, weight, observable_count):
    """Random rows that meet one word evenly. It holds column 0, and is a logical by its last observable."""
    word = {0, *chance.sample(range(1, n), weight - 1)}
    others = sorted(set(range(n)) - word)
    rows = []
    for _ in range(3):
        inside, outside = chance.sample(sorted(word), weight), chance.sample(others, len(others))
        for start in range(0, len(outside), 6):
            rows.append(tuple(sorted(outside[start : start + 6] + inside[start // 3 : start // 3 + 2])))
    observables = [(column,) for column in others[: observable_count - 1]] + [(max(word),)]
    return Engine(n, rows, (), observables)


@pytest.mark.parametrize("observable_count", [1, 24, 25])
@pytest.mark.parametrize("n", [128, 250, 700, 1500, 2500])
def test_a_lone_logical_at_the_limit_is_found(monkeypatch, n, observable_count):
    chance = random.Random(n)
    roots = orbit_roots([(0,)])
    for weight in (8, 10, 12, 14):
        tree = Tree(planted(chance, n, weight, observable_count), roots, weight)
        expected = tree.count(roots.paths).word
        assert expected
        assert {copy.search(roots.paths).word for copy in on_each_kernel(monkeypatch, tree)} == {expected}
