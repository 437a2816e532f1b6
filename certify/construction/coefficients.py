"""Stage 2: coefficients. The two columns of each pair also give one coefficient, so that their terms cancel."""

from collections import Counter
from itertools import product

from certify.algebra.terms import COEFFICIENT_NAMES, PRODUCT, Terms, collect, format_terms, starred
from certify.construction.pair_partitions import blocks, check_shifts, pair_equal_values, shifts
from certify.construction.recipe import Partitions, Recipe
from certify.construction.slips import slips_in
from certify.errors import InputError

_MOST_NAMED = 8


def products(recipe: Recipe, i: int, j: int) -> list[int]:
    """epsilon[i][l] · delta[j][l], for each block column l of a monomial recipe."""
    return [PRODUCT[x[0][0]][z[0][0]] for x, z in zip(recipe.hx[i], recipe.hz[j], strict=True)]


def check_coefficients(recipe: Recipe, partitions: Partitions) -> None:
    for i, j, partition in blocks(partitions):
        value = products(recipe, i, j)
        for u, v in partition:
            if value[u] != value[v]:
                raise InputError(
                    f"the pair [{u}, {v}] of M[{i}][{j}] breaks the coefficient condition: "
                    f"epsilon[{i}][{u}]·delta[{j}][{u}] is {COEFFICIENT_NAMES[value[u]]}, "
                    f"but epsilon[{i}][{v}]·delta[{j}][{v}] is {COEFFICIENT_NAMES[value[v]]}"
                )


def find_partitions(recipe: Recipe) -> Partitions | None:
    """The recipe's M, or one that meets both conditions. Checks can commute without any, as 1 + ω + ω² = 0."""
    if recipe.partitions is not None or not recipe.is_monomial:
        return recipe.partitions
    partitions = []
    for i in range(len(recipe.hx)):
        row = []
        for j in range(len(recipe.hz)):
            partition = pair_equal_values(zip(shifts(recipe, i, j), products(recipe, i, j), strict=True))
            if partition is None:
                return None
            row.append(partition)
        partitions.append(tuple(row))
    return tuple(partitions)


def check_commutation(recipe: Recipe) -> None:
    """Ĥ_X Ĥ_Z† = 0, and a given M meets the conditions of stages 1 and 2."""
    if recipe.partitions is not None:
        check_shifts(recipe, recipe.partitions)
        check_coefficients(recipe, recipe.partitions)
    elif remainders := nonzero_blocks(recipe):
        raise InputError(f"the checks do not commute: {_explain(recipe, remainders)}")


def nonzero_blocks(recipe: Recipe) -> dict[tuple[int, int], Terms]:
    """Of Ĥ_X Ĥ_Z†."""
    z_columns = [[(j, entry) for j, entry in enumerate(column) if entry] for column in zip(*recipe.hz, strict=True)]
    remainders = {}
    for i, row in enumerate(recipe.hx):
        sums: dict[int, dict[int, int]] = {}
        for x_entry, z_column in zip(row, z_columns, strict=True):
            for (x, e), (j, z_entry) in product(x_entry, z_column):
                total = sums.setdefault(j, {})
                for z, d in z_entry:
                    total[e - d] = total.get(e - d, 0) ^ PRODUCT[x][z]
        for j, total in sorted(sums.items()):
            if remainder := collect(((c, exponent) for exponent, c in total.items()), recipe.size):
                remainders[i, j] = remainder
    return remainders


def _explain(recipe: Recipe, remainders: dict[tuple[int, int], Terms]) -> str:
    (i, j), remainder = next(iter(remainders.items()))
    if not recipe.is_monomial:
        total = format_terms(remainder, _MOST_NAMED)
        return f"the sum of HX[{i}][l]·HZ[{j}][l]* over the block columns l is {total}, not 0"
    shift = shifts(recipe, i, j)
    if pair_equal_values(shift) is None:
        keys, condition = ("E", "D"), f"shift condition, an equal D[{j}][l] − E[{i}][l] (mod {recipe.size})"
    else:
        keys, condition = ("epsilon", "delta"), f"coefficient condition, an equal epsilon[{i}][l]·delta[{j}][l]"
    suspects = _slips(recipe, remainders) or _suspects(recipe, remainders, keys)
    return (
        f"in rows {keys[0]}[{i}] and {keys[1]}[{j}], the columns l = "
        f"{', '.join(map(str, _unpaired(recipe, i, j)[:_MOST_NAMED]))} find no partner that meets the {condition}; "
        f"check {' and '.join(suspects[:_MOST_NAMED])}"
    )


def _unpaired(recipe: Recipe, i: int, j: int) -> list[int]:
    """The columns whose term in block (i, j) occurs an odd number of times."""
    terms = list(zip(shifts(recipe, i, j), products(recipe, i, j), strict=True))
    counts = Counter(terms)
    return [column for column, term in enumerate(terms) if counts[term] % 2]


def _slips(recipe: Recipe, remainders: dict[tuple[int, int], Terms]) -> list[str]:
    """The entries whose change alone would make the checks commute."""
    (i, j), size = next(iter(remainders)), recipe.size
    named: list[str] = []
    if all(block[0] == i for block in remainders):
        in_row = [remainders.get((i, other), ()) for other in range(len(recipe.hz))]
        named += slips_in(recipe.hx[i], recipe.hz, in_row, size, f"E[{i}]", f"epsilon[{i}]")
    if all(block[1] == j for block in remainders):
        in_row = [starred(remainders.get((other, j), ()), size) for other in range(len(recipe.hx))]
        named += slips_in(recipe.hz[j], recipe.hx, in_row, size, f"D[{j}]", f"delta[{j}]")
    return named


def _suspects(recipe: Recipe, remainders: dict[tuple[int, int], Terms], keys: tuple[str, str]) -> list[str]:
    """The entries that take part in the most faulty blocks, for when several are mistyped."""
    blame: Counter[str] = Counter()
    for i, j in remainders:
        for column in _unpaired(recipe, i, j):
            blame.update((f"{keys[0]}[{i}][{column}]", f"{keys[1]}[{j}][{column}]"))
    most = max(blame.values())
    return [entry for entry, count in blame.items() if count == most]
