"""Stage 1: pair partitions. The two columns of each pair of M[i][j] give one shift in block (i, j) of H_X H_Zᵀ."""

from collections.abc import Hashable, Iterable, Iterator

from certify.construction.recipe import Partition, Partitions, Recipe
from certify.errors import InputError


def shifts(recipe: Recipe, i: int, j: int) -> list[int]:
    """D[j][l] − E[i][l] modulo P, for each block column l of a monomial recipe."""
    return [(z[0][1] - x[0][1]) % recipe.size for x, z in zip(recipe.hx[i], recipe.hz[j], strict=True)]


def blocks(partitions: Partitions) -> Iterator[tuple[int, int, Partition]]:
    return ((i, j, partition) for i, row in enumerate(partitions) for j, partition in enumerate(row))


def pair_equal_values(values: Iterable[Hashable]) -> Partition | None:
    """A partition of the places into pairs that hold equal values, if there is one."""
    waiting: dict[Hashable, int] = {}
    pairs = []
    for place, value in enumerate(values):
        if value in waiting:
            pairs.append((waiting.pop(value), place))
        else:
            waiting[value] = place
    return None if waiting else tuple(sorted(pairs))


def check_shifts(recipe: Recipe, partitions: Partitions) -> None:
    """Each M[i][j] is a partition into pairs, and each pair meets the shift condition."""
    if len(partitions) != len(recipe.hx) or any(len(row) != len(recipe.hz) for row in partitions):
        raise InputError(f"M must be a {len(recipe.hx)} × {len(recipe.hz)} array of partitions, one for each block")
    for i, j, partition in blocks(partitions):
        _check_partition(partition, f"M[{i}][{j}]", recipe.width)
        shift = shifts(recipe, i, j)
        for u, v in partition:
            if shift[u] != shift[v]:
                raise InputError(
                    f"the pair [{u}, {v}] of M[{i}][{j}] breaks the shift condition: D[{j}][{u}] − E[{i}][{u}] is "
                    f"{shift[u]}, but D[{j}][{v}] − E[{i}][{v}] is {shift[v]} (mod {recipe.size})"
                )


def _check_partition(partition: Partition, name: str, width: int) -> None:
    unused = set(range(width))
    for column in (column for pair in partition for column in pair):
        if column not in unused:
            fault = " twice" if 0 <= column < width else f", but block columns run from 0 to {width - 1}"
            raise InputError(f"{name} is no partition: it holds column {column}{fault}")
        unused.remove(column)
    if unused:
        raise InputError(f"{name} is no partition: it lacks column {min(unused)}")
