"""The codes of the `qldpc` package."""

from typing import Any

from certify.codes.css import LogicalBasis
from certify.errors import InputError
from certify.formats.contents import Part
from certify.formats.labels import Meaning
from certify.formats.values import read_bits

# `qldpc` finds its logicals by dense elimination, which takes seconds at this length and grows with its cube.
MOST_QUBITS_FOR_NEW_LOGICALS = 4096


def is_qldpc_code(code: object) -> bool:
    # The class is asked, since these properties do work.
    return hasattr(type(code), "num_bits") or hasattr(type(code), "is_subsystem_code")


def read_qldpc(code: Any) -> list[Part]:
    if not hasattr(code, "is_subsystem_code"):
        return [Part(read_bits(code.matrix), Meaning("parity-checks"))]
    if not hasattr(code, "matrix_x"):
        return [Part(read_bits(code.matrix), Meaning("gauge" if code.is_subsystem_code else "symplectic"))]
    sides = {"x": code.matrix_x, "z": code.matrix_z}
    kind = Meaning("gauge" if code.is_subsystem_code else "checks")
    return [Part(read_bits(matrix), kind._replace(side=side)) for side, matrix in sides.items()]


def read_qldpc_logicals(code: Any) -> LogicalBasis:
    """The rows of `get_logical_ops()`, as Pauli operators. The object makes and keeps them if it has none yet."""
    if getattr(code, "_logical_ops", None) is None and len(code) > MOST_QUBITS_FOR_NEW_LOGICALS:
        raise InputError("it has none yet, and would be slow to make them; call its get_logical_ops() first")
    try:
        operators = code.get_logical_ops()
    except Exception as error:
        # Whatever another package raises, the checks alone are enough to go on with.
        raise InputError(f"its get_logical_ops() raised {type(error).__name__}: {error}") from error
    rows = read_bits(operators).rows
    return LogicalBasis(rows[: len(rows) // 2], rows[len(rows) // 2 :])
