"""Picks the layout of a tree's roots by trial searches."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from functools import cache, partial
from typing import NamedTuple

from certify.algebra.words import Word
from certify.distance.search.engine import SearchEnding, Tree
from certify.distance.search.roots import RootChooser
from certify.distance.tuning import Tuning
from certify.runtime.stop import Stop
from certify.runtime.workers import Workers


class Layout(NamedTuple):
    orbits: tuple[Word, ...]
    row_choice: int = 0
    """Which row of its column splits each root."""


Move = Callable[[Layout], Layout]


def count_nodes(tree: Tree, stop: Stop | None) -> float:
    """Infinite unless the tree was walked to its end."""
    outcome = tree.count(tree.roots.paths, stop)
    return outcome.nodes if outcome.status is SearchEnding.EXHAUSTED else math.inf


def moves_from(start: Layout, chooser: RootChooser, thorough: bool, tuning: Tuning) -> Iterator[Move]:
    """These vary the first orbit and the row choice, and if `thorough`, the next few orbits too."""
    leading = cache(lambda orbit: Layout(tuple(chooser.row_by_row([orbit]))))
    rooted = chooser.rooted(start.orbits)
    for orbit in rooted[:: -(-len(rooted) // tuning.orbits_tried)][1:]:
        yield partial(lambda orbit, _: leading(orbit), orbit)
    for choice in range(1, tuning.row_choices):
        yield partial(Layout._replace, row_choice=choice)
    for early in range(1, tuning.leading_orbits) if thorough else ():
        for late in range(early + 1, min(len(rooted), tuning.orbits_tried)):
            yield partial(_swapped, early, late)


def _swapped(early: int, late: int, layout: Layout) -> Layout:
    orbits = list(layout.orbits)
    orbits[early], orbits[late] = orbits[late], orbits[early]
    return Layout(tuple(orbits), layout.row_choice)


def climb(
    best: Layout,
    size: float,
    moves: list[Move],
    tree_of: Callable[[Layout], Tree],
    workers: Workers,
    stop: Stop,
) -> tuple[Layout, float]:
    """Keeps each move in turn that shrinks the tree. Spare threads try later moves early, to the same result."""
    sizes: dict[Layout, Future[float]] = {}
    for index, move in enumerate(moves):
        if stop.is_set:
            break
        for layout in (ahead(best) for ahead in moves[index : index + workers.slots]):
            if layout not in sizes:
                sizes[layout] = workers.executor.submit(lambda layout: count_nodes(tree_of(layout), stop), layout)
        if (found := sizes[move(best)].result()) < size:
            best, size = move(best), found
    return best, size
