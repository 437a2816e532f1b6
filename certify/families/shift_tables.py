"""Quasi-cyclic codes from one table of shifts."""

from typing import Any

from certify.algebra.terms import TermsMatrix
from certify.codes.classical import ClassicalCode
from certify.construction.entries import as_plain, read_array, read_coefficient, read_integer, read_pair, shown
from certify.construction.expansion import expand
from certify.construction.recipe import Recipe
from certify.errors import InputError
from certify.families.circulants import ROW_CHOICES, balancing_scalar, scaled, starred
from certify.families.sizes import check_definition_fits

# The scalar that makes an F4 row expand to these two of its binary rows u, v and u + v.
_SCALAR_FOR_ROWS = {(0, 1): 1, (1, 2): 2, (0, 2): 3}


def classical_code(given_size: Any, table: Any) -> ClassicalCode:
    """Check s of the shift e meets position s − e, which in block l is bit lP + s − e. Both -1 and None are zeros."""
    if (size := read_integer(given_size, "P")) < 1:
        raise InputError(f"P, the size of a circulant, must be positive, not {size}")
    shifts = read_array(table, "E", _read_shift)
    n, terms = len(shifts[0]) * size, sum(shift >= 0 for row in shifts for shift in row)
    check_definition_fits(f"E, with P = {size:,},", n, len(shifts) * size, terms * size)
    entries = tuple(tuple(((1, shift % size),) * (shift >= 0) for shift in row) for row in shifts)
    return ClassicalCode(n, expand(entries, size, 2))


def _read_shift(given: Any, name: str) -> int:
    if (shift := -1 if given is None else read_integer(given, name)) < -1:
        raise InputError(f"{name} must be a shift, or -1 for a block of zeros, found {shift}")
    return shift


def reversing_recipe(size: Any, table: Any, coefficients: Any = None, field: Any = None, rows: Any = None) -> Recipe:
    """Lee's pair-partition codes (arXiv:2610.06820): Ĥ_Z is Ĥ_X with its halves exchanged, under z → 1/z."""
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
    return Recipe(plain.size, plain.field, hx, hz)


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
