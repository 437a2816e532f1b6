"""Homogeneous linear congruences modulo any number, solved by diagonalising as for a Smith form."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]


def random_below(bounds: Integers, count: int, source: np.random.PCG64) -> Integers:
    """`count` rows of numbers below `bounds`. NumPy keeps only the raw stream the same between its releases."""
    raw = np.asarray(source.random_raw(count * len(bounds)), dtype=np.uint64) >> np.uint64(1)
    return raw.astype(np.int64).reshape(count, len(bounds)) % bounds


@dataclass(frozen=True, eq=False)
class Solutions:
    """The direct sum of the cyclic groups that the rows of `generators` span, of the given `orders`.

    An order below the modulus is torsion: such solutions are not reductions of solutions in integers.
    """

    modulus: int
    generators: Integers
    orders: Integers

    @property
    def count(self) -> int:
        return math.prod(map(int, self.orders))

    def sample(self, count: int, source: np.random.PCG64) -> Integers:
        """Uniformly random solutions, one a row."""
        return random_below(self.orders, count, source) @ self.generators % self.modulus

    def forces_zero(self, forms: Integers) -> bool:
        """Whether one of these linear forms vanishes on every solution."""
        return not (forms @ self.generators.T % self.modulus).any(axis=1).all()


def solve(equations: Integers, modulus: int) -> Solutions:
    """Every x with `equations` · x ≡ 0."""
    height, unknowns = equations.shape
    # Column operations act on the identity below the equations too, which records the change of variables.
    work = np.vstack([equations % modulus, np.eye(unknowns, dtype=np.int64)])
    orders = np.full(unknowns, modulus, dtype=np.int64)
    for corner in range(min(height, unknowns)):
        while (rest := work[corner:height, corner:]).any():
            row, column = divmod(int(np.where(rest, rest, modulus).argmin()), rest.shape[1])
            work[[corner, corner + row]] = work[[corner + row, corner]]
            work[:, [corner, corner + column]] = work[:, [corner + column, corner]]
            pivot, below, right = work[corner, corner], slice(corner + 1, height), slice(corner + 1, None)
            work[below] -= np.outer(work[below, corner] // pivot, work[corner])
            work[:, right] -= np.outer(work[:, corner], work[corner, right] // pivot)
            work %= modulus
            if not work[below, corner].any() and not work[corner, right].any():
                orders[corner] = math.gcd(int(pivot), modulus)
                break
    generators = (work[height:] * (modulus // orders)).T % modulus
    return Solutions(modulus, generators[orders > 1], orders[orders > 1])
