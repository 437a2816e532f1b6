"""Codes that are already in memory: lists of Pauli strings, and the objects of Stim and of `qldpc`."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from certify.codes.css import LogicalBasis
from certify.errors import InputError
from certify.formats.contents import Contents, NamedMatrices, Paulis
from certify.formats.matrix import BinaryMatrix, Form, Repeated
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_strings import Written

# `qldpc` finds its logicals by dense elimination, which takes seconds at this length and grows with its cube.
MOST_QUBITS_FOR_NEW_LOGICALS = 4096


def is_numpy_array(value: object) -> bool:
    """Without loading NumPy, which takes longer than a small proof."""
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


def read_matrix(matrix: Any, repeated: Repeated | None = None) -> BinaryMatrix:
    from certify.formats.matrices.arrays import from_object  # Imports NumPy.

    return from_object(matrix, repeated)


def _is_stim_string(item: object) -> bool:
    return type(item).__name__ == "PauliString" and type(item).__module__.startswith("stim")


def holds_strings(value: Any) -> bool:
    if not isinstance(value, list | tuple) and not (is_numpy_array(value) and value.ndim == 1):
        return False
    return len(value) > 0 and all(isinstance(item, str) or _is_stim_string(item) for item in value)


def holds_paulis(value: Any) -> bool:
    return holds_strings(value) and any(pauli_strings.is_operator(str(item).strip()) for item in value)


def read_paulis(items: Sequence[Any], stated_length: int | None = None) -> Paulis:
    """Each item is one generator. Stim ends a string at its last factor, and takes the rest for the identity."""
    lengths = {len(item) for item in items if _is_stim_string(item)}
    texts = [str(item) + "_" * (max(lengths) - len(item)) if _is_stim_string(item) else item for item in items]
    written = [Written(f"generator {index}", text.strip()) for index, text in enumerate(texts)]
    paulis = pauli_strings.read(written, stated_length)
    if len(lengths) > 1:
        return replace(paulis, notes=(*paulis.notes, f"shorter strings were padded to {paulis.n} qubits"))
    return paulis


def is_qldpc_code(code: object) -> bool:
    # The class is asked, since these properties do work.
    return hasattr(type(code), "num_bits") or hasattr(type(code), "is_subsystem_code")


def read_qldpc(code: Any) -> tuple[Contents, Form | None]:
    """Its checks, and what they are."""
    if not hasattr(code, "is_subsystem_code"):
        return read_matrix(code.matrix), "parity-checks"
    if hasattr(code, "matrix_x"):
        sides = NamedMatrices({"hx": read_matrix(code.matrix_x), "hz": read_matrix(code.matrix_z)})
        return sides, "gauge" if code.is_subsystem_code else None
    return read_matrix(code.matrix), "gauge" if code.is_subsystem_code else "symplectic"


def read_qldpc_logicals(code: Any) -> LogicalBasis:
    """The rows of `get_logical_ops()`, as Pauli operators. The object makes and keeps them if it has none yet."""
    if getattr(code, "_logical_ops", None) is None and len(code) > MOST_QUBITS_FOR_NEW_LOGICALS:
        raise InputError("it has none yet, and would be slow to make them; call its get_logical_ops() first")
    try:
        operators = code.get_logical_ops()
    except Exception as error:
        # Whatever another package raises, the checks alone are enough to go on with.
        raise InputError(f"its get_logical_ops() raised {type(error).__name__}: {error}") from error
    rows = read_matrix(operators).rows
    return LogicalBasis(rows[: len(rows) // 2], rows[len(rows) // 2 :])
