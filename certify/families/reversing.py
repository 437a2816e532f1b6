"""Lee's pair-partition codes (arXiv:2610.06820): Ĥ_Z is Ĥ_X with its halves exchanged, under z → 1/z."""

from collections.abc import Mapping
from typing import Any

from certify.algebra.terms import Terms, TermsMatrix, starred
from certify.construction.coefficients import nonzero_blocks
from certify.construction.entries import as_plain, read_array, read_coefficient, read_integer, read_pair, shown
from certify.construction.recipe import Recipe
from certify.construction.slips import slips_in
from certify.errors import InputError
from certify.families.circulants import ROW_CHOICES, balancing_scalar, scaled

# The scalar that makes an F4 row expand to these two of its binary rows u, v and u + v.
_SCALAR_FOR_ROWS = {(0, 1): 1, (1, 2): 2, (0, 2): 3}
_MOST_NAMED = 6


def reversing_recipe(size: Any, table: Any, coefficients: Any = None, field: Any = None, rows: Any = None) -> Recipe:
    shifts = read_array(table, "E", read_integer)
    height, width = len(shifts), len(shifts[0])
    if width % 2:
        raise InputError(f"E has {width} columns, but two halves need an even number")
    given = [[1] * width] * height if coefficients is None else coefficients
    scalars = read_array(given, "C", lambda entry, name: read_coefficient(entry, name, 2 if field == 2 else 4))
    if (len(scalars), len(scalars[0])) != (height, width):
        raise InputError(f"C is {len(scalars)} × {len(scalars[0])}, but E is {height} × {width}")
    if field is None:
        field = 4 if max(map(max, scalars)) > 1 else 2
    terms = [[[[c, e]] for c, e in zip(*pair, strict=True)] for pair in zip(scalars, shifts, strict=True)]
    plain = Recipe.from_json({"P": size, "field": field, "HX": terms, "HZ": terms})
    hx = plain.hx if plain.field == 2 else _with_rows(plain.hx, as_plain(rows))
    hz = tuple(tuple(starred(entry, plain.size) for entry in row[width // 2 :] + row[: width // 2]) for row in hx)
    recipe = Recipe(plain.size, plain.field, hx, hz)
    _check_rows_commute(recipe)
    return recipe


def _with_rows(matrix: TermsMatrix, rows: Any) -> TermsMatrix:
    if rows in (None, *ROW_CHOICES):
        scalars = [1 if rows == "raw" else balancing_scalar(row) for row in matrix]
    elif isinstance(rows, list | tuple) and len(rows) == len(matrix):
        scalars = [_read_kept_rows(pair, f"rows[{index}]") for index, pair in enumerate(rows)]
    else:
        raise InputError(f'rows must be "balanced", "raw" or a pair for each row of E, not {shown(rows)}')
    return tuple(tuple(scaled(dict(enumerate(row)), c).values()) for row, c in zip(matrix, scalars, strict=True))


def _read_kept_rows(given: Any, name: str) -> int:
    first, second = sorted(read_pair(given, name))
    if (first, second) not in _SCALAR_FOR_ROWS:
        raise InputError(f"{name} must hold two of 0, 1 and 2, which stand for the binary rows u, v and u + v")
    return _SCALAR_FOR_ROWS[first, second]


def _check_rows_commute(recipe: Recipe) -> None:
    """A recipe's own message would blame entries of Ĥ_Z, which this definition does not have."""
    if remainders := nonzero_blocks(recipe):
        i, j = min(remainders)
        suspects = [entry for row in (i, j) for entry in _slips(recipe, remainders, row)]
        advice = f"check {' and '.join(suspects[:_MOST_NAMED])}" if suspects else "no single entry mends that"
        raise InputError(f"the checks do not commute: the terms of the rows {i} and {j} do not cancel; {advice}")


def _slips(recipe: Recipe, remainders: Mapping[tuple[int, int], Terms], i: int) -> list[str]:
    """A slip in row i is in Ĥ_Z too, where it spoils the blocks (j, i). Any row commutes with itself."""
    if not all(i in block for block in remainders):
        return []
    others = [j for j in range(len(recipe.hz)) if j != i]
    products = [remainders.get((i, j), ()) for j in others]
    return list(slips_in(recipe.hx[i], [recipe.hz[j] for j in others], products, recipe.size, f"E[{i}]", f"C[{i}]"))
