"""Says what was read, so that a lost row or an extra qubit shows at a glance."""

import logging
from collections.abc import Iterable

from certify.algebra.words import Matrix
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.pauli import supports
from certify.codes.shown import counted, describe_rows
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.formats.source import Source


def _length(n: int, rows: Matrix, noun: str) -> str:
    idle = n - len({column for row in rows for column in row})
    return counted(n, noun) + f" ({idle:,} in no row)" * bool(idle)


def describe(source: Source) -> str:
    code = source.code
    if isinstance(code, CSSCode):
        parts = [
            _length(code.n, code.hx + code.hz, "qubit"),
            describe_rows(code.hx, "X check"),
            describe_rows(code.hz, "Z check"),
        ]
        parts += [counted(source.basis.k, "logical pair")] if source.basis else []
    elif isinstance(code, StabilizerCode | SubsystemCode):
        paulis, noun = (
            (code.stabilizers, "stabilizer") if isinstance(code, StabilizerCode) else (code.gauge, "gauge generator")
        )
        qubits = supports(code.n, paulis)
        parts = [_length(code.n, qubits, "qubit"), describe_rows(qubits, noun)]
    elif isinstance(code, ClassicalCode):
        rows, noun = (code.generators or (), "generator") if code.checks is None else (code.checks, "parity check")
        parts = [_length(code.n, rows, "bit"), describe_rows(rows, noun)]
    else:
        counts = ((code.detectors, "detector"), (code.observables, "observable"), (len(code.faults), "distinct fault"))
        parts = [counted(count, noun) for count, noun in counts]
    return ", ".join(parts)


def log_notes(source: Source) -> None:
    """For callers in Python. Unlike a warning, a log record shows by default and can never raise."""
    for note in source.notes:
        logging.getLogger("certify").warning("certify: note: %s", note)
    log_warnings(source.warnings)


def log_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        logging.getLogger("certify").warning("certify: WARNING: %s", warning)
