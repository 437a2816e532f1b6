"""A certificate's lightest logical, in the terms of its kind of input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any

from certify.algebra.words import Word
from certify.codes.css import SIDES
from certify.codes.error_model import format_fault
from certify.codes.pauli import dense_string, letters
from certify.codes.pauli_columns import to_pauli

LONGEST_FULL_PAULI = 56
MOST_FAULTS_LISTED = 40


class Witness(tuple[int, ...]):
    """The qubits, bits or faults of a logical, numbered from 0. Its length is its weight."""

    unit = "qubits"
    side: str | None = None
    """For a CSS code, "x" or "z"."""
    operator: tuple[int, Word] | None = None
    """For a quantum code, n and the Pauli as a word below 2n."""
    faults: tuple[str, ...] | None = None
    """For a circuit, what each fault flips, as Stim writes it: "D4 D9 L0"."""
    causes: tuple[str, ...] = ()
    """Where in the circuit each fault can happen, if that is known."""

    @cached_property
    def pauli(self) -> str | None:
        """For a quantum code, one of I, X, Y and Z for each qubit. A long list of witnesses has no room for all."""
        return None if self.operator is None else dense_string(*self.operator)

    def __str__(self) -> str:
        if self.faults is not None:
            return ", ".join(f"({symptom})" for symptom in self.faults)
        if self.pauli is not None and self.side is None:
            is_short = len(self.pauli) <= LONGEST_FULL_PAULI
            return self.pauli if is_short else " ".join(f"{self.pauli[qubit]}{qubit}" for qubit in self)
        places = f"{self._units} {' '.join(map(str, self))}"
        return f"{self.side.upper()} on {places}" if self.side else places

    @property
    def _units(self) -> str:
        return self.unit if len(self) > 1 else self.unit.removesuffix("s")

    def lines(self, title: str) -> list[str]:
        """One line, or for a circuit one for each fault."""
        if self.faults is None:
            return [f"{title}: {self}"]
        faults = [f"  flips {symptom}{cause}" for symptom, cause in zip_longest(self.faults, self.causes, fillvalue="")]
        if len(faults) > MOST_FAULTS_LISTED:
            faults[MOST_FAULTS_LISTED:] = [f"  and {len(faults) - MOST_FAULTS_LISTED:,} more"]
        return [f"{title}: {len(self)} {self._units}", *faults]

    def to_json(self) -> dict[str, Any]:
        named = {"side": self.side, "pauli": self.pauli, "symptoms": self.faults and list(self.faults)}
        return {"weight": len(self), self.unit: list(self)} | {key: value for key, value in named.items() if value}

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))


def lightest_witness(kind: str, document: Mapping[str, Any]) -> Witness:
    """Of a certificate that has a distance."""
    claim, code = document["distance"], document["code"]
    if kind == "css":
        side = min(SIDES, key=lambda side: len(claim[side]["witness"]))
        return witness_of(kind, code, claim[side]["witness"], side)
    if kind == "circuit" and isinstance(code["faults"][0], str):
        return _explained_witness(claim["witness"], document["notes"]["faults"])
    return witness_of(kind, code, claim["witness"])


def witness_of(kind: str, code: Mapping[str, Any], columns: Sequence[int], side: str | None = None) -> Witness:
    """`columns` are those of the side, or else of the whole problem. A circuit's faults must be decoded."""
    if kind == "classical":
        witness = Witness(columns)
        witness.unit = "bits"
    elif kind == "circuit":
        witness = Witness(columns)
        witness.unit = "faults"
        witness.faults = tuple(format_fault(code["faults"][column], code["detectors"]) for column in columns)
    elif side is not None:
        witness = _pauli_witness(code["n"], tuple(qubit + (0 if side == "x" else code["n"]) for qubit in columns))
        witness.side = side
    else:
        witness = _pauli_witness(code["n"], to_pauli(code["n"], columns))
    return witness


def _pauli_witness(n: int, pauli: Word) -> Witness:
    witness = Witness(letters(n, pauli))
    witness.operator = n, pauli
    return witness


def _explained_witness(columns: Sequence[int], explained: Sequence[Mapping[str, Any]]) -> Witness:
    """For notes that the prover has just written. Those of a file are unchecked, even when it verifies."""
    witness = Witness(columns)
    witness.unit = "faults"
    witness.faults = tuple(fault["flips"] for fault in explained)
    witness.causes = tuple(map(_cause, explained))
    return witness


def _cause(fault: Mapping[str, Any]) -> str:
    return f": {fault['error']} in {fault['instruction']}, tick {fault['tick']}" if "error" in fault else ""
