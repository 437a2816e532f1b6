"""Checks and reads the arguments that several public functions share. None always stands for the default."""

from __future__ import annotations

import numbers
import os
from typing import TYPE_CHECKING, Any

from certify.errors import InputError

if TYPE_CHECKING:
    from certify.formats.source import Source


def require_count(name: str, value: object) -> None:
    if value is not None and not (isinstance(value, numbers.Integral) and int(value) > 0):
        raise InputError(f"{name} must be a positive whole number, not {value!r}")


def require_seconds(time_limit: object) -> None:
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and float(time_limit) > 0):
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")


def source_of(code: Any, hz: Any, form: Any, repeated: Any) -> Source:
    # Imported here, so that `verify` loads none of the prover unless it has a code to read.
    from certify.codes.css import CSSCode
    from certify.construction.build import Construction
    from certify.construction.recipe import Recipe
    from certify.formats.load import load_source
    from certify.formats.summary import log_notes
    from certify.prover.certificate import Certificate

    if isinstance(code, Certificate):
        code = code.to_json()
    elif isinstance(code, Construction):
        code = code.recipe
    if hz is None and not isinstance(code, CSSCode | Recipe):
        if _is_pair(code):
            code, hz = code
        elif holds_supports(code):
            hx, hz_rows = (tuple(tuple(sorted(map(int, row))) for row in rows) for rows in (code.hx, code.hz))
            code = CSSCode(int(code.n), hx, hz_rows)
        elif hasattr(code, "hx") and hasattr(code, "hz"):
            code, hz = code.hx, code.hz
    source = load_source(code, hz, repeated=repeated, form=form)
    log_notes(source)
    return source


def _is_pair(code: Any) -> bool:
    """Two matrices or files, as against two Pauli strings or the two rows of one matrix."""
    return isinstance(code, tuple | list) and len(code) == 2 and all(map(_is_matrix, code))


def _is_matrix(given: Any) -> bool:
    if isinstance(given, str | os.PathLike):
        return not isinstance(given, str) or os.path.isfile(given)
    if isinstance(given, tuple | list):
        return all(isinstance(row, tuple | list) or getattr(row, "ndim", None) == 1 for row in given)
    return getattr(given, "ndim", None) == 2


def holds_supports(code: Any) -> bool:
    """Whether a user's own code object has `n`, and holds `hx` and `hz` as lists of qubits and not as matrices.

    A row of n bits repeats a value once n is above 2, and a list of qubits never does.
    """
    if not all(hasattr(code, name) for name in ("n", "hx", "hz")) or not isinstance(code.n, numbers.Integral):
        return False
    if any(hasattr(rows, "tocoo") or isinstance(rows, str) for rows in (code.hx, code.hz)):
        return False
    try:
        rows = [list(row) for matrix in (code.hx, code.hz) for row in matrix]
        if not all(isinstance(entry, numbers.Integral) for row in rows for entry in row):
            return False
    except TypeError:
        return False
    are_bits = all(len(row) == code.n and set(row) <= {0, 1} for row in rows)
    return not are_bits or all(len(set(row)) == len(row) for row in rows)
