"""Classical quasi-cyclic codes from one table of shifts."""

from typing import Any

from certify.codes.classical import ClassicalCode
from certify.construction.entries import read_array, read_integer
from certify.construction.expansion import expand
from certify.errors import InputError
from certify.families.sizes import check_definition_fits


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
