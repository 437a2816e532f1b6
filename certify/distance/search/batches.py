"""Cuts a search tree into subtrees: the units for threads, checkpoints, clusters and the log's pieces.

A timed sample of them tells how long the whole search will take.
"""

import random
import time
from typing import NamedTuple

from certify.distance.context import RunContext
from certify.distance.method import Timing
from certify.distance.search.engine import Path, SearchEnding, Tree
from certify.distance.search.planning import search_cost
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.runtime.stop import Stop

# The memory for the paths of one cut.
FRONTIER_NUMBERS = 8_000_000
MOST_SUBTREES = 100_000


def find_cut(tree: Tree, wanted: int, stop: Stop | None = None) -> tuple[int | None, list[Path]]:
    """The highest slack at which the tree falls into `wanted` subtrees, or else as many as it can, and their paths.

    The slack is None when the roots themselves are the subtrees.
    """
    roots = tree.roots.paths
    best: tuple[int | None, list[Path]] = None, roots
    for cut in reversed(range(tree.limit)):
        if len(best[1]) >= wanted:
            break
        outcome = tree.split(roots, cut, FRONTIER_NUMBERS, stop)
        # A logical above the cut is left for the search to meet again.
        if outcome.status is not SearchEnding.EXHAUSTED:
            break
        if len(outcome.frontier) > len(best[1]):
            best = cut, [subtree.path for subtree in outcome.frontier]
    return best


class Batches(NamedTuple):
    """Subtrees dealt out at random, so that batches are of like size and those done are a fair sample of the rest."""

    cut: int | None
    paths: list[list[Path]]


def make_batches(tree: Tree, nodes: float, stop: Stop | None = None, tuning: Tuning = DEFAULT_TUNING) -> Batches:
    for_balance = min(nodes / tuning.least_batch_nodes, tuning.batches_for_balance)
    count = int(max(for_balance, min(nodes / tuning.usual_batch_nodes, tuning.most_batches)))
    if count < 2:
        return Batches(None, [tree.roots.paths])
    cut, paths = find_cut(tree, min(count * tuning.subtrees_per_batch, MOST_SUBTREES), stop)
    return Batches(cut, _deal(paths, min(count, len(paths))))


def remake_batches(tree: Tree, cut: int | None, count: int, stop: Stop) -> Batches:
    """Those that `make_batches` gave, if the engine still walks the tree in the same way."""
    paths = tree.roots.paths
    if cut is not None:
        paths = [subtree.path for subtree in tree.split(paths, cut, FRONTIER_NUMBERS, stop).frontier]
    return Batches(cut, _deal(paths, min(count, len(paths))))


def _deal(paths: list[Path], count: int) -> list[list[Path]]:
    if count == 1:
        return [paths]
    # Unlike shuffle(), random() is promised to stay the same across Python versions, as checkpoints need.
    chance = random.Random(0)
    paths = sorted(paths, key=lambda _: chance.random())
    return [paths[start::count] for start in range(count)]


def rehearse_search(tree: Tree, rough_nodes: float, seconds: float, run: RunContext) -> Timing | None:
    """Takes at most about `seconds`, and gives None if that was too short to time anything."""
    tuning = run.tuning
    each, (cutting, searching) = tuning.rehearsed_subtrees_per_job, tuning.rehearsal_shares
    core_seconds = run.seconds_for(search_cost(tree.engine, rough_nodes, tuning)) * run.searchers.slots
    pieces = core_seconds / tuning.seconds_per_rehearsed_subtree
    with run.stop_within(cutting * seconds) as stop:
        paths = _random_subtrees(tree, pieces, tuning.rehearsed_subtrees, stop)
    jobs = [(tree, paths[start : start + each]) for start in range(0, len(paths), each)]
    with run.stop_within(searching * seconds) as stop:
        times = list(run.searchers.in_order(_timed, jobs, stop))
    searched = [path for (_, group), taken in zip(jobs, times, strict=False) if taken is not None for path in group]
    if not searched:
        return None
    # A few subtrees hold much of a tree. The sampler of nodes allows for that, so only the rate comes from the timing.
    with run.stop_within((1 - cutting - searching) * seconds) as stop:
        timed_nodes = tree.estimate(searched, tuning.rehearsal_breadth, stop).estimate
        nodes = tree.estimate(tree.roots.paths, tuning.rehearsal_breadth, stop).estimate or rough_nodes
    return Timing(nodes, sum(filter(None, times)) * nodes / timed_nodes / run.searchers.slots) if timed_nodes else None


def _random_subtrees(tree: Tree, pieces: float, kept: int, stop: Stop) -> list[Path]:
    """Some of the subtrees at a cut that makes about so many `pieces` of the tree, in a random order."""
    chance = random.Random(0)
    paths, share_kept = tree.roots.paths, 1.0
    for cut in reversed(range(tree.limit)):
        if len(paths) >= pieces * share_kept:
            break
        below = [subtree.path for subtree in tree.split(paths, cut, FRONTIER_NUMBERS, stop).frontier]
        if not below:
            break
        paths = chance.sample(below, min(len(below), kept))
        share_kept *= len(paths) / len(below)
    return paths


def _timed(tree: Tree, paths: list[Path], stop: Stop) -> float | None:
    """The seconds of their search; None if a logical cut it short."""
    start = time.monotonic()
    outcome = tree.search(paths, stop)
    return time.monotonic() - start if outcome.status is SearchEnding.EXHAUSTED else None
