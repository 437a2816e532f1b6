"""Random solutions of stage 2 with light binary checks. Arrays hold epsilon above delta."""

from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from certify.construction.recipe import Partitions
from certify.discover.congruences import Integers, Solutions, solve
from certify.discover.stages import coefficient_equations, shape, solve_exponents, unknowns

_DRAWS = 128
_DESCENT_SWEEPS = 3
# Large enough that an identity modulo it is no accident, and a multiple of 3 so that it holds for logarithms too.
_GENERIC_MODULUS = 3 * 1009


class Mirror(NamedTuple):
    """E[i][l] = sign · D[rows[i]][columns[l]] in every solution, up to shifts of block rows and columns."""

    sign: int
    rows: tuple[int, ...]
    columns: tuple[int, ...]


def find_mirror(partitions: Partitions) -> Mirror | None:
    """An X/Z exchange that M builds into the exponents, as the paper's arrays do."""
    rows, width = shape(partitions)
    e, d = solve_exponents(partitions, _GENERIC_MODULUS).generators.T.reshape(2, rows, width, -1)

    def signatures(array: Integers, anchor: int) -> list[bytes]:
        array = array - array[:1]
        return [((array[:, column] - array[:, anchor]) % _GENERIC_MODULUS).tobytes() for column in range(width)]

    wanted = signatures(e, 0)
    for sign, order, anchor in product((-1, 1), permutations(range(rows)), range(width)):
        offered = signatures(sign * d[list(order)], anchor)
        if len(set(offered)) == width and set(offered) == set(wanted):
            return Mirror(sign, order, tuple(map(offered.index, wanted)))
    return None


@lru_cache(maxsize=64)
def _space(partitions: Partitions) -> tuple[Solutions, Integers]:
    """The logarithms to draw from, and the scalings of columns that stay among them."""
    rows, width = shape(partitions)
    equations, scalings = coefficient_equations(partitions), np.eye(width, dtype=np.int64)
    # Mirrored coefficients carry the exchange over to the binary code, so that one side's luck is the other's too.
    if mirror := find_mirror(partitions):
        x, z = unknowns(partitions)
        mirrored = x + mirror.sign * z[list(mirror.rows)][:, list(mirror.columns)]
        equations = np.vstack([equations, *mirrored])
        scalings = solve(scalings - mirror.sign * scalings[list(mirror.columns)], 3).generators
    return solve(equations, 3), scalings[:, None] * np.repeat([1, -1], rows)[:, None]


def _counts(logarithms: Integers) -> Integers:
    """How often 1, ω and ω² occur in each row."""
    return np.stack([(logarithms == power).sum(axis=-1) for power in range(3)], axis=-1)


def check_weight(coefficients: Integers) -> int:
    """The heaviest binary check. ρ(ω) and ρ(ω²) each put an extra qubit in one of a symbol row's two checks."""
    return int(coefficients.shape[-1] + _counts(coefficients - 1)[..., 1:].max())


def draw_coefficients(partitions: Partitions, max_check_weight: int, source: np.random.PCG64) -> Integers | None:
    """Each row is scaled to give its lightest checks. None if nothing drawn was light enough."""
    rows, width = shape(partitions)
    solutions, scalings = _space(partitions)
    logarithms = solutions.sample(_DRAWS, source).reshape(-1, 2 * rows, width)

    def excess(arrays: Integers) -> Integers:
        return np.asarray(
            np.maximum(np.sort(_counts(arrays))[..., 1] - min(max_check_weight - width, width), 0).sum(-1)
        )

    # Scaling a column of epsilon up and of delta down keeps the condition, and changes the binary weights.
    for scaling in [*scalings] * _DESCENT_SWEEPS:
        options = np.stack([(logarithms + power * scaling) % 3 for power in range(3)])
        logarithms = options[excess(options).argmin(axis=0), np.arange(_DRAWS)]
    light = logarithms[excess(logarithms) == 0]
    return np.asarray((light[0] - _counts(light[0]).argmax(axis=-1)[:, None]) % 3 + 1) if len(light) else None
