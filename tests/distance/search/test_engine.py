"""Every kernel walks one tree, and its subtrees add up to it."""

import random
from dataclasses import replace

import pytest

import certify
from certify.distance.search import proof_log
from certify.distance.search.batches import find_cut, make_batches
from certify.distance.search.engine import NO_CUT, Engine, SearchEnding, Tree
from certify.distance.search.roots import orbit_roots
from certify.native.loader import supported_instruction_sets
from certify.runtime.stop import Stop
from tests.benchmarks import families
from tests.distance.search.kernels import on_each_kernel
from tests.distance.sides import planner_of


@pytest.fixture(scope="module")
def tree():
    return planner_of(families.named("pp-320-80-14")).tree(12)


@pytest.mark.parametrize(
    ("make", "limit", "kernel"),
    [
        (lambda: families.named("bb-144-12-12"), 10, "bits"),
        (lambda: families.named("pp-448-112-18"), 11, "bits"),
        (lambda: families.named("q4-j3-l10-p41-d13-w11"), 10, "places"),
        (lambda: families.named("pp-2048-512-24"), 12, "places"),
        (lambda: families.quadratic_residue(71), 4, "bits"),
    ],
)
def test_all_kernels_write_the_same_log(monkeypatch, make, limit, kernel):
    outcomes, used = [], set()
    for tree in on_each_kernel(monkeypatch, planner_of(make()).tree(limit)):
        used.add(tree.engine.kernel)
        log, search = tree.log(tree.roots.paths, NO_CUT, 1 << 24), tree.count(tree.roots.paths)
        assert log.status is search.status is SearchEnding.EXHAUSTED
        outcomes.append((log.log, search.nodes))
    assert used == {kernel, "counters"}
    assert outcomes[0][1] > 100
    assert len(set(outcomes)) == 1


def search_on_each_kernel(monkeypatch, tree, paths):
    """The outcome, which all must share."""
    copies = list(on_each_kernel(monkeypatch, tree))
    outcomes = [copy.count(paths) for copy in copies]
    assert outcomes == outcomes[:1] * len(outcomes)
    assert {copy.search(paths).word for copy in copies} == {outcomes[0].word}
    return outcomes[0]


@pytest.mark.parametrize(
    ("make", "limit", "weight"),
    [
        (lambda: families.named("bb-144-12-12"), 10, 0),
        (lambda: families.named("bb-756-16"), 16, 0),
        (lambda: families.named("pp-320-80-13"), 13, 13),
        (lambda: families.random_lifted_product(3, 4, 47), 11, 0),
        (lambda: families.random_lifted_product(5, 6, 13), 13, 0),
        (lambda: families.random_bicycle(37, 12), 8, 0),
    ],
)
def test_all_kernels_count_the_same_nodes_and_find_the_same_word(monkeypatch, make, limit, weight):
    search = planner_of(make())
    capped = search.tree(limit)
    for tree in (capped, search.likely_tree(limit), replace(capped, engine=search._bare_engine)):
        outcome = search_on_each_kernel(monkeypatch, tree, tree.roots.paths)
        assert len(outcome.word or ()) == weight
        assert outcome.nodes > 100


def random_sets(chance, n, per_column, weight):
    """Each column is in at most `per_column` of them."""
    columns = [column for _ in range(per_column) for column in chance.sample(range(n), n)]
    return [tuple(sorted(set(columns[start : start + weight]))) for start in range(0, len(columns), weight)]


@pytest.mark.parametrize("n", [60, 128, 257, 512, 513, 1100])
@pytest.mark.parametrize(("column", "row"), [(2, 5), (3, 8), (7, 7), (9, 16), (4, 49), (6, 4)])
def test_all_kernels_agree_at_the_edges_of_their_tables(monkeypatch, n, column, row):
    chance = random.Random(n * column * row)
    engine = Engine(n, random_sets(chance, n, column, row), random_sets(chance, n, 2, chance.choice([3, 9, 16])), [])
    engine = engine.with_surcharges(chance.randbytes(n))
    roots = orbit_roots([(column,) for column in (n - 1, 0, n // 2)])
    trees = (Tree(engine, roots, limit) for limit in range(3, 200))
    tree = next(tree for tree in trees if tree.count(roots.paths).nodes > 3000)
    assert search_on_each_kernel(monkeypatch, tree, roots.paths).nodes > 3000


@pytest.mark.parametrize("n", [200, 600])
@pytest.mark.parametrize("light_column", [3, 12])
@pytest.mark.parametrize("heavy_column", [17, 32, 33])
def test_all_kernels_agree_on_heavy_columns_and_more_rows_than_columns(monkeypatch, n, light_column, heavy_column):
    chance = random.Random(n + light_column + heavy_column)
    rows = random_sets(chance, n, light_column, 9) + random_sets(chance, n // 3, heavy_column - light_column, 16)
    engine = Engine(n, rows, random_sets(chance, n, 3, 6), [])
    roots = orbit_roots([(column,) for column in (n - 1, 0, n // 2)])
    trees = (Tree(engine, roots, limit) for limit in range(3, 200))
    tree = next(tree for tree in trees if tree.count(roots.paths).nodes > 3000)
    assert search_on_each_kernel(monkeypatch, tree, roots.paths).nodes > 3000


def nearby_sets(chance, n, count, weights, reach):
    """Sets that overlap much, as the checks and the null words of a circuit do."""
    starts = (chance.randrange(n) for _ in range(count))
    sets = ([(start + step) % n for step in chance.sample(range(reach), chance.choice(weights))] for start in starts)
    return [tuple(sorted(members)) for members in sets]


@pytest.mark.parametrize("highest_surcharge", [0, 3, 65_535])
@pytest.mark.parametrize(("n", "row"), [(300, 12), (300, 48), (3000, 20), (3000, 48), (3000, 49), (3000, 150)])
def test_all_kernels_agree_on_long_rows_and_many_small_caps(monkeypatch, n, row, highest_surcharge):
    chance = random.Random(n + row + highest_surcharge)
    rows = nearby_sets(chance, n, 4 * n // row, [row, row - 5], min(n, 5 * row))
    caps = nearby_sets(chance, n, 3 * n, [2, 3, 4, 4, 4, 4, 5, 6], 3 * row)
    engine = Engine(n, rows, caps, []).with_surcharges(tuple(chance.randint(0, highest_surcharge) for _ in range(n)))
    roots = orbit_roots([(column,) for column in chance.sample(range(n), 20)])
    trees = (Tree(engine, roots, limit) for limit in range(3, 200))
    tree = next(tree for tree in trees if tree.count(roots.paths).nodes > 3000)
    assert search_on_each_kernel(monkeypatch, tree, roots.paths).nodes > 3000
    logs = {copy.log(roots.paths, NO_CUT, 1 << 24).log for copy in on_each_kernel(monkeypatch, tree)}
    assert len(logs) == 1


def test_all_kernels_find_the_same_logical_among_many_small_caps(monkeypatch):
    n, chance = 2500, random.Random(0)
    caps = nearby_sets(chance, n, 3 * n, [3, 4, 4], 60)
    engine = Engine(n, random_sets(chance, n, 3, 45), caps, [tuple(range(0, n, 2))])
    roots = orbit_roots([(column,) for column in range(5)])
    assert search_on_each_kernel(monkeypatch, Tree(engine, roots, 7), roots.paths).status is SearchEnding.FOUND


@pytest.mark.parametrize(("name", "limit"), [("pp-448-112-18", 44), ("pp-2048-512-24", 50)])
def test_all_kernels_agree_where_more_than_32_rows_are_odd(monkeypatch, name, limit):
    tree = planner_of(families.named(name)).tree(limit)
    paths = [(0,)]
    for cut in range(limit - 4, 4, -2):
        below = [subtree.path for subtree in tree.split(paths, cut, 1 << 20).frontier]
        paths = random.Random(cut).sample(below, min(20, len(below)))
    assert search_on_each_kernel(monkeypatch, tree, paths).nodes > 1000


def test_the_certificate_depends_on_neither_kernel_nor_jobs(monkeypatch):
    documents = []
    for jobs, instructions in enumerate(supported_instruction_sets() * 2, 1):
        monkeypatch.setenv("CERTIFY_INSTRUCTIONS", instructions)
        documents.append(certify.prove("pp-320-80-14", jobs=jobs, log_size=30_000).to_json())
    assert documents[0]["distance"]["x"]["lower"] == 14
    assert all(document == documents[0] for document in documents)


def test_an_unknown_instruction_set_is_refused(monkeypatch):
    monkeypatch.setenv("CERTIFY_INSTRUCTIONS", "mmx")
    with pytest.raises(certify.InputError, match="this CPU offers only portable"):
        certify.prove("bb-72-12-6")


def test_subtrees_add_up_to_the_tree(tree):
    cut, paths = find_cut(tree, 500)
    assert len(set(paths)) == len(paths) >= 500
    above = tree.split(tree.roots.paths, cut, 1 << 20)
    assert above.nodes + tree.count(paths).nodes == tree.count(tree.roots.paths).nodes


def test_batches_hold_each_subtree_once(tree):
    batches = make_batches(tree, 2e6).paths
    assert len(batches) == 10
    assert sorted(path for batch in batches for path in batch) == sorted(find_cut(tree, 240)[1])


def test_sampling_estimates_the_tree(tree):
    nodes = tree.count(tree.roots.paths).nodes
    sample = tree.estimate(tree.roots.paths, 40)
    assert sample.estimate == pytest.approx(nodes, rel=0.25)
    assert sample.nodes < nodes / 3
    assert tree.estimate(tree.roots.paths, 10**9).estimate == nodes


def test_a_stopped_search_does_not_pass_for_exhausted(tree):
    assert tree.search(tree.roots.paths, Stop(1)).status is SearchEnding.STOPPED


def walked_nodes(certificate):
    verdict = certify.verify(certificate, jobs=1)
    assert verdict and not verdict.replayed_nodes
    return verdict.logged_nodes


def test_tuned_roots_are_smaller_and_still_verify(retune):
    usual = walked_nodes(certify.prove("pp-320-80-14", jobs=1, log_size="full"))
    retune(least_nodes_for_trials=3e5, least_nodes_for_thorough_trials=3e5, trial_scale=0.03, trial_exponent=1)
    assert walked_nodes(certify.prove("pp-320-80-14", jobs=1, log_size="full")) < usual


@pytest.mark.parametrize("size", [0, 2_000, 20_000, 100_000])
def test_the_log_keeps_to_its_size(certified, size):
    chunks = certified("pp-320-80-13", log_size=size).to_json()["log"]["x"]
    roots_alone = 40
    assert size / 6 < sum(map(len, chunks)) <= max(size, roots_alone)


def test_a_full_log_splits_subtrees_that_outgrow_a_piece(certified, monkeypatch):
    monkeypatch.setattr(proof_log, "MOST_PIECE_BYTES", 3_000)
    monkeypatch.setattr(proof_log, "CHUNK_BYTES", 10_001)
    assert len(certified("pp-320-80-13", log_size="full", replay=False, jobs=2).to_json()["log"]["x"]) > 50
