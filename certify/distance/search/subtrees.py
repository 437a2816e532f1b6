"""Cuts a search tree into subtrees: the units for threads, checkpoints, clusters and the log's pieces."""

import random

from certify.distance.search.engine import Path, SearchEnding, Tree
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


def make_batches(
    tree: Tree, nodes: float, stop: Stop | None = None, tuning: Tuning = DEFAULT_TUNING
) -> list[list[Path]]:
    """Subtrees dealt out at random, so that batches are of like size and those done are a fair sample of the rest."""
    count = max(
        1,
        min(nodes / tuning.least_batch_nodes, tuning.batches_for_balance),
        min(nodes / tuning.usual_batch_nodes, tuning.most_batches),
    )
    if count < 2:
        return [tree.roots.paths]
    _, paths = find_cut(tree, min(int(count) * tuning.subtrees_per_batch, MOST_SUBTREES), stop)
    # Unlike shuffle(), random() is promised to stay the same across Python versions, as checkpoints need.
    chance = random.Random(0)
    paths.sort(key=lambda _: chance.random())
    batches = min(int(count), len(paths))
    return [paths[start::batches] for start in range(batches)]
