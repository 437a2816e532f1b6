"""The conditions of stages 1 and 2 as linear congruences. The unknowns are the 2J rows of E and D, or of their
coefficients' logarithms to base ω."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from certify.construction.pair_partitions import blocks
from certify.construction.recipe import Partitions
from certify.discover.congruences import Integers, Solutions, solve


def shape(partitions: Partitions) -> tuple[int, int]:
    """J and L."""
    return len(partitions), 2 * len(partitions[0][0])


def unknowns(partitions: Partitions) -> tuple[Integers, Integers]:
    """The linear form of each entry of the X array, and of the Z array."""
    rows, width = shape(partitions)
    x, z = np.eye(2 * rows * width, dtype=np.int64).reshape(2, rows, width, -1)
    return x, z


@lru_cache(maxsize=64)
def solve_exponents(partitions: Partitions, size: int) -> Solutions:
    """Every E and D that meet the shift condition, up to shifts of block rows and columns.

    Those shifts only renumber qubits and checks, so row 0 of E and column 0 of both arrays are set to zero.
    """
    e, d = unknowns(partitions)
    pairs = [d[j, u] - e[i, u] - d[j, v] + e[i, v] for i, j, partition in blocks(partitions) for u, v in partition]
    return solve(np.vstack([*pairs, e[0], e[1:, 0], d[:, 0]]), size)


def allows_girth_six(partitions: Partitions, size: int) -> bool:
    """False when some 4-cycle is in every solution."""
    cycles = [
        upper[u] - upper[v] - lower[u] + lower[v]
        for array in unknowns(partitions)
        for upper, lower in combinations(array, 2)
        for u, v in combinations(range(len(upper)), 2)
    ]
    return not solve_exponents(partitions, size).forces_zero(np.array(cycles))


def coefficient_equations(partitions: Partitions) -> Integers:
    """The coefficient condition, modulo 3."""
    x, z = unknowns(partitions)
    return np.array([x[i, u] + z[j, u] - x[i, v] - z[j, v] for i, j, pairs in blocks(partitions) for u, v in pairs])
