"""Generates arrays M. Most arrays force a 4-cycle into every solution, so these are drawn with structure."""

import numpy as np

from certify.construction.recipe import Partition, Partitions
from certify.discover.stages import allows_girth_six

_ATTEMPTS = 8
# With more rows, a random Latin square has more equations than unknowns.
_MOST_LATIN_ROWS = 3


def _shuffled(count: int, source: np.random.PCG64) -> list[int]:
    return [int(place) for place in np.argsort(np.asarray(source.random_raw(count)), kind="stable")]


def _across(partners: list[int]) -> Partition:
    """Pairs column u of the left half with column `partners[u]` of the right half."""
    return tuple((u, len(partners) + v) for u, v in enumerate(partners))


def _latin_square(rows: int, width: int, source: np.random.PCG64) -> Partitions:
    """J partitions with no pair in common, each once in every row and column, as in the paper's second array."""
    chosen: list[Partition] = []
    while len(chosen) < rows:
        partition = _across(_shuffled(width // 2, source))
        if all(set(partition).isdisjoint(other) for other in chosen):
            chosen.append(partition)
    return tuple(tuple(chosen[(j - i) % rows] for j in range(rows)) for i in range(rows))


def _two_block(rows: int, width: int, source: np.random.PCG64) -> Partitions:
    """The pairs of H_X = (F | G) and H_Z = (Gᵀ | Fᵀ) with block-circulant F and G, which exist for every J and L."""
    half = width // 2
    x_rows, z_rows = _shuffled(half, source)[:rows], _shuffled(half, source)[:rows]
    return tuple(tuple(_across([(i + j - u) % half for u in range(half)]) for j in z_rows) for i in x_rows)


def draw_partitions(rows: int, width: int, size: int, source: np.random.PCG64) -> Partitions:
    """A random J × J array of pair partitions of L > 2J columns."""
    for _ in range(_ATTEMPTS if rows <= _MOST_LATIN_ROWS else 0):
        partitions = _latin_square(rows, width, source)
        if allows_girth_six(partitions, size):
            return partitions
    return _two_block(rows, width, source)
