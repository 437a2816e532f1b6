"""Matrices in JSON: rows of bits, rows as lists of qubits, or the arrays of a CSR matrix."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from certify.errors import InputError
from certify.formats.contents import NamedMatrices, unread_notes
from certify.formats.json_files.json_text import Document, lookup, supports, whole_number
from certify.formats.json_files.stated import claims_of
from certify.formats.matrix import BinaryMatrix, Repeated, Role, check_shape, larger_field, naming
from certify.formats.objects import is_numpy_array, read_matrix
from certify.formats.text import excerpt

_LENGTH_KEYS = ("n", "num_qubits", "n_qubits", "physical_qubit_count")


def stated_length(document: Document) -> int | None:
    return whole_number(lookup(document, *_LENGTH_KEYS))


def is_csr(value: object) -> bool:
    return isinstance(value, Mapping) and "indptr" in value and "indices" in value


def holds_numbers(value: object) -> bool:
    """A list of lists of numbers, and not of the polynomials of a recipe."""
    rows = value if isinstance(value, list) else []
    return bool(rows) and all(isinstance(row, list) and all(isinstance(x, int | float) for x in row) for row in rows)


def holds_matrix(value: object) -> bool:
    return holds_numbers(value) or is_csr(value)


def _integers(document: Document, key: str) -> list[int]:
    given = document.get(key)
    numbers = [whole_number(item) for item in given] if isinstance(given, list | tuple) else [None]
    if any(number is None or abs(number) >> 62 for number in numbers):
        raise InputError(f"{key} must be a list of whole numbers, found {excerpt(given)}")
    return [number or 0 for number in numbers]


def read_csr(document: Document, repeated: Repeated | None) -> BinaryMatrix:
    import numpy as np

    from certify.formats.matrices.arrays import from_entries

    if str(document.get("format", "csr")).lower() != "csr":
        raise InputError(f"the sparse format is {excerpt(document['format'])}; only CSR is read from JSON")
    shape, starts, columns = (_integers(document, key) for key in ("shape", "indptr", "indices"))
    values = _integers(document, "data") if "data" in document else [1] * len(columns)
    if len(shape) != 2:
        raise InputError("shape must be the numbers of rows and columns")
    check_shape(*shape)
    in_order = all(start <= end for start, end in pairwise(starts))
    if len(starts) != shape[0] + 1 or starts[0] or starts[-1] != len(columns) or not in_order:
        raise InputError("indptr does not fit the shape and the indices of a CSR matrix")
    rows = np.repeat(np.arange(shape[0]), np.diff(starts))
    return from_entries((shape[0], shape[1]), rows, np.array(columns, np.int64), np.array(values, np.int64), repeated)


def _lists_qubits(matrix: Any) -> bool:
    """An entry beyond 1, and rows that name no qubit twice, as most rows of a table over a larger field would."""
    if not holds_numbers(matrix) or not any(entry > 1 for row in matrix for entry in row):
        return False
    return len(set(map(len, matrix))) > 1 or 2 * sum(len(set(row)) == len(row) for row in matrix) > len(matrix)


def _read_supports(
    document: Document, lists: dict[str, list[list[Any]]], repeated: Repeated | None
) -> tuple[dict[str, BinaryMatrix], str]:
    n, size = stated_length(document), whole_number(document.get("P"))
    entries = {entry for matrix in lists.values() for row in matrix for entry in row}
    if n is None:
        raise InputError('the rows hold numbers beyond 1: if they list qubits, add "n", the number of qubits')
    if size is not None and max(entries) < size < n:
        raise InputError(f"the rows hold numbers below P = {size}, as exponents do: a recipe calls them E and D")
    first = int(0 not in entries and max(entries) == n)
    matrices = {
        key: BinaryMatrix(supports([[entry - first for entry in row] for row in matrix], n, key, repeated), n)
        for key, matrix in lists.items()
    }
    return matrices, f"rows were read as lists of qubits, counting from {first}"


def _check_binary_field(document: Document) -> None:
    for key in ("field", "q"):
        stated = lookup(document, key, kind=(int, str))
        if isinstance(stated, int | str) and str(stated).strip("GFgf_() ") not in ("2", "binary", "Binary"):
            raise larger_field("the code", excerpt(stated))


def read_keys(
    document: Document, keys: list[str], repeated: Repeated | None
) -> tuple[dict[str, BinaryMatrix], tuple[str, ...]]:
    """The matrices, and notes. If one lists qubits then all do, since `[0, 1]` alone may be bits or qubits."""
    arrays = [key for key, value in document.items() if holds_matrix(value) or is_numpy_array(value)]
    notes = unread_notes(arrays, keys)
    matrices: dict[str, BinaryMatrix] = {}
    if any(_lists_qubits(document[key]) for key in keys):
        _check_binary_field(document)
        lists = {key: document[key] for key in keys if holds_numbers(document[key])}
        matrices, note = _read_supports(document, lists, repeated)
        notes += (note,)
    for key in keys:
        if key not in matrices:
            with naming(key):
                matrices[key] = (read_csr if is_csr(document[key]) else read_matrix)(document[key], repeated)
    return matrices, notes


def read(document: Document, keys: dict[Role, str], repeated: Repeated | None) -> NamedMatrices:
    keys = {role: key for role, key in keys.items() if document[key] is not None}
    matrices, notes = read_keys(document, list(keys.values()), repeated)
    return NamedMatrices({role: matrices[key] for role, key in keys.items()}, claims_of(document), notes)
