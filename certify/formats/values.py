"""Rows that are already Python values, from JSON or from a program: bits, lists of qubits, CSR arrays or strings."""

import sys
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any

from certify.errors import InputError
from certify.formats.contents import Paulis
from certify.formats.json_files.json_text import Document, is_list, whole_number
from certify.formats.matrix import BinaryMatrix, Repeated, check_shape
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_strings import Written
from certify.formats.text import excerpt


def is_numpy_array(value: object) -> bool:
    """Without loading NumPy, which takes longer than a small proof."""
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


def is_csr(value: object) -> bool:
    return isinstance(value, Mapping) and not hasattr(value, "tocoo") and "indptr" in value and "indices" in value


def holds_sides(value: object) -> bool:
    """As in `{"X": ..., "Z": ...}`."""
    return isinstance(value, dict) and bool(value) and {str(key).upper() for key in value} <= {"X", "Z"}


def holds_numbers(value: object) -> bool:
    """A list of lists of numbers, and not of the polynomials of a recipe."""
    rows = value if isinstance(value, list | tuple) else []
    return bool(rows) and all(is_list(row) and all(type(x) is int or isinstance(x, Real) for x in row) for row in rows)


def holds_matrix(value: object) -> bool:
    is_array = isinstance(value, BinaryMatrix) or hasattr(value, "tocoo") or getattr(value, "ndim", None) == 2
    return is_array or is_csr(value) or holds_numbers(value)


def could_hold_bits(value: Any, widths: Collection[int]) -> bool:
    """A matrix of one of these widths, or one such row, with no entry but 0, 1 and -1 as far as is quickly seen."""
    if holds_strings(value):
        return all(len(text) in widths and not str(text).strip("01") for text in value)
    rows = value if holds_numbers(value) else [value] if holds_numbers([value]) else None
    if rows is None:
        return holds_matrix(value)
    return all(len(row) in widths and set(row) <= {-1, 0, 1} for row in rows)


def read_bits(value: Any, repeated: Repeated | None = None) -> BinaryMatrix:
    if isinstance(value, BinaryMatrix):
        return value
    if isinstance(value, InputError):
        raise value
    from certify.formats.matrices.arrays import from_object  # Imports NumPy.

    if holds_strings(value) and not any(str(text).strip("01") for text in value):
        value = [list(map(int, text)) for text in value]
    return _read_csr(value, repeated) if is_csr(value) else from_object(value, repeated)


def _integers(document: Document, key: str) -> list[int]:
    given = document.get(key)
    numbers = [whole_number(item) for item in given] if is_list(given) else [None]
    if any(number is None or abs(number) >> 62 for number in numbers):
        raise InputError(f"{key} must be a list of whole numbers, found {excerpt(given)}")
    return [number or 0 for number in numbers]


def _read_csr(document: Document, repeated: Repeated | None) -> BinaryMatrix:
    import numpy as np

    from certify.formats.matrices.arrays import from_entries

    if str(document.get("format", "csr")).lower() != "csr":
        raise InputError(f"the sparse format is {excerpt(document['format'])}; only CSR is read from JSON")
    shape, starts, columns = (_integers(document, key) for key in ("shape", "indptr", "indices"))
    entries = _integers(document, "data") if "data" in document else [1] * len(columns)
    if len(shape) != 2:
        raise InputError("shape must be the numbers of rows and columns")
    check_shape(*shape)
    in_order = all(start <= end for start, end in pairwise(starts))
    if len(starts) != shape[0] + 1 or starts[0] or starts[-1] != len(columns) or not in_order:
        raise InputError("indptr does not fit the shape and the indices of a CSR matrix")
    rows = np.repeat(np.arange(shape[0]), np.diff(starts))
    return from_entries((shape[0], shape[1]), rows, np.array(columns, np.int64), np.array(entries, np.int64), repeated)


def _is_stim_string(item: object) -> bool:
    return type(item).__name__ == "PauliString" and type(item).__module__.startswith("stim")


def holds_strings(value: Any) -> bool:
    if not isinstance(value, list | tuple) and not (is_numpy_array(value) and value.ndim == 1):
        return False
    return len(value) > 0 and all(isinstance(item, str) or _is_stim_string(item) for item in value)


def holds_paulis(value: Any) -> bool:
    return holds_strings(value) and any(pauli_strings.is_operator(str(item).strip()) for item in value)


def read_paulis(items: Sequence[Any], stated_length: int | None = None, notes: list[str] | None = None) -> Paulis:
    """Each item is one generator. Stim ends a string at its last factor, and takes the rest for the identity."""
    lengths = {len(item) for item in items if _is_stim_string(item)}
    texts = [str(item) + "_" * (max(lengths) - len(item)) if _is_stim_string(item) else item for item in items]
    written = [Written(f"generator {index}", text.strip()) for index, text in enumerate(texts)]
    if len(lengths) > 1 and notes is not None:
        notes.append(f"shorter strings were padded to {max(lengths)} qubits")
    return pauli_strings.read(written, stated_length, notes)
