"""Logical operators as a user names them: rows of the basis, a circuit's observables, or Pauli strings."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from certify.algebra.words import Matrix, Word, sum_rows
from certify.codes.pauli import from_parts
from certify.errors import InputError
from certify.formats.locating.detect import read_plain_text
from certify.formats.matrix import naming
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_strings import Written
from certify.formats.text import content_lines, excerpt

_ROW = re.compile(r"([XYZL])_?([0-9]{1,9})", re.IGNORECASE)
_RUN = r"[0-9]{1,9}(?:-[0-9]{1,9})?"
_ON_QUBITS = re.compile(rf"([XYZ])\[({_RUN}(?:,{_RUN})*)\]", re.IGNORECASE)
_ITEM = re.compile(r"(?:\[[^\]]*\]|[^\s,;])+")
_DENSE = re.compile(r"[+-]?[IXYZ_]+")
# One name in front, which is too short or has too many other letters to be an operator.
_LABEL = re.compile(r"^(?![IXYZ_]{3}|[XYZ][0-9]+ *[*XYZ])[\w ]+[:=]", re.IGNORECASE)
_EXAMPLES = (
    "a row of the basis such as X3, a product such as X0*Z1, an observable such as L0, or a file of Pauli strings"
)


class NamedOperator(NamedTuple):
    label: str
    """How a message names it."""
    word: Word
    """A Pauli, or for a circuit its observables."""


class OperatorText(NamedTuple):
    """One operator before its code is known. In a file, X3 acts on qubit 3, and elsewhere it is a row of the basis."""

    label: str
    text: str
    is_pauli_string: bool

    def on_code(self, n: int, basis: Matrix) -> NamedOperator:
        """`basis` is the Paulis of L_X and then of L_Z."""
        if self.is_pauli_string:
            with naming(self.label):
                return NamedOperator(self.label, _pauli_of_string(self.text, n))
        factors = [_pauli_of_factor(factor, n, basis) for factor in self.text.split("*")]
        return NamedOperator(self.label, sum_rows(factors, range(len(factors))))

    def on_circuit(self, observables: int) -> NamedOperator:
        factors = []
        for factor in re.split(r"[*\s]+", self.text):
            if not (match := _ROW.fullmatch(factor)) or match[1].upper() != "L":
                raise InputError(f"{self.label} is no observable: a circuit has {_names('L', observables)}")
            if int(match[2]) >= observables:
                raise InputError(f"there is no observable {factor}: the circuit has {_names('L', observables)}")
            factors.append((int(match[2]),))
        return NamedOperator(self.label, sum_rows(factors, range(len(factors))))


def read_operators(given: Any) -> list[OperatorText]:
    """From text such as "Z0,Z3", a file's path, a `stim.PauliString`, or a list of those."""
    if isinstance(given, list | tuple):
        found = [operator for item in given for operator in read_operators(item)]
    elif type(given).__name__ == "PauliString":
        found = [OperatorText(excerpt(str(given)), str(given), True)]
    elif isinstance(given, str) and (named := _named_in(given)) is not None:
        found = named
    elif isinstance(given, str | os.PathLike):
        if not os.path.lexists(given):
            raise InputError(f"{excerpt(os.fspath(given))} is no file, and names no operator: give {_EXAMPLES}")
        with naming(Path(given)):
            found = list(_in_file(Path(given)))
    else:
        raise InputError(f"an operator cannot be a {type(given).__name__}: give {_EXAMPLES}")
    if not found:
        raise InputError(f"no operator is named: give {_EXAMPLES}")
    return found


def _named_in(text: str) -> list[OperatorText] | None:
    """None unless all of it is operators. A file such as `XZ` is the likelier meaning if there is one."""
    found = []
    for item in _ITEM.findall(re.sub(r"\s*\*\s*", "*", text)):
        if all(_ROW.fullmatch(factor) or _ON_QUBITS.fullmatch(factor) for factor in item.split("*")):
            found.append(OperatorText(item if len(item) <= 40 else excerpt(item), item, False))
        elif _DENSE.fullmatch(item) and not os.path.isfile(text):
            found.append(OperatorText(excerpt(item), item, True))
        else:
            return None
    return found


def _in_file(path: Path) -> Iterator[OperatorText]:
    """Any line but a comment is operators, perhaps after a label. None is skipped, since each changes the claim."""
    operators = [
        (number, text)
        for number, line in content_lines(read_plain_text(path))
        for text in pauli_strings.split(_LABEL.sub("", line))
    ]
    if not operators:
        raise InputError("the file holds no Pauli string")
    for number, text in operators:
        if not pauli_strings.is_operator(text) and not re.fullmatch(r"(?:L[0-9]+[* ]*)+", text):
            raise InputError(f"line {number}: {excerpt(text)} is no Pauli string; put # before a title")
        yield OperatorText(f"line {number} of {path}", text, True)


def _names(letter: str, count: int) -> str:
    return f"only {letter}0" if count == 1 else f"{letter}0 to {letter}{count - 1}"


def _pauli_of_factor(factor: str, n: int, basis: Matrix) -> Word:
    if on_qubits := _ON_QUBITS.fullmatch(factor):
        letter, qubits = on_qubits[1].upper(), _qubits_of(on_qubits[2], n)
        return from_parts(n, [qubits if letter in "XY" else ()], [qubits if letter in "YZ" else ()])[0]
    letter, row, k = factor[0].upper(), int(factor[1:].lstrip("_")), len(basis) // 2
    if letter == "L" or row >= k:
        raise InputError(f"the basis has no row {factor}: it has {_names('X', k)} and {_names('Z', k)}")
    return sum_rows(basis, {"X": [row], "Y": [row, k + row], "Z": [k + row]}[letter])


def _qubits_of(runs: str, n: int) -> Word:
    qubits: list[int] = []
    for run in runs.split(","):
        first, last = int(run.partition("-")[0]), int(run.rpartition("-")[2])
        if not (qubits[-1] if qubits else -1) < first <= last < n:
            raise InputError(f"the qubits [{excerpt(runs)}] must increase, from 0 to at most {n - 1}")
        qubits += range(first, last + 1)
    return tuple(qubits)


def _pauli_of_string(text: str, n: int) -> Word:
    if pauli_strings.is_sparse(text):
        # A lone operator seldom shows where its qubits are counted from, so nothing is guessed.
        paulis = pauli_strings.read([Written("it", text), Written("it", "I0")], n)
    else:
        paulis = pauli_strings.read([Written("it", text)])
    if paulis.n != n:
        raise InputError(f"the string acts on {paulis.n} qubits, but the code has {n}")
    return from_parts(n, paulis.x_parts, paulis.z_parts)[0]
