"""A certificate's lightest logical, in the terms of its kind of input."""

from __future__ import annotations

from collections.abc import Mapping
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
    pauli: str | None = None
    """For a quantum code, one of I, X, Y and Z for each qubit."""
    faults: tuple[str, ...] | None = None
    """For a circuit, what each fault flips, as Stim writes it: "D4 D9 L0"."""
    causes: tuple[str, ...] = ()
    """Where in the circuit each fault can happen, if that is known."""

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
    claim, n = document["distance"], document["code"].get("n")
    if kind == "css":
        side = min(SIDES, key=lambda side: len(claim[side]["witness"]))
        offset = 0 if side == "x" else n
        witness = _pauli_witness(n, tuple(offset + qubit for qubit in claim[side]["witness"]))
        witness.side = side
    elif kind == "classical":
        witness = Witness(claim["witness"])
        witness.unit = "bits"
    elif kind == "circuit":
        witness = _circuit_witness(document)
    else:
        witness = _pauli_witness(n, to_pauli(n, claim["witness"]))
    return witness


def _pauli_witness(n: int, pauli: Word) -> Witness:
    witness = Witness(letters(n, pauli))
    witness.pauli = dense_string(n, pauli)
    return witness


def _circuit_witness(document: Mapping[str, Any]) -> Witness:
    witness, code = Witness(document["distance"]["witness"]), document["code"]
    witness.unit = "faults"
    if isinstance(code["faults"][0], str):
        # The faults are still packed, so the prover has just written this, notes included.
        explained = document["notes"]["faults"]
        witness.faults = tuple(fault["flips"] for fault in explained)
        witness.causes = tuple(map(_cause, explained))
    else:
        # A file's notes are unchecked even when it verifies.
        witness.faults = tuple(format_fault(code["faults"][column], code["detectors"]) for column in witness)
    return witness


def _cause(fault: Mapping[str, Any]) -> str:
    return f": {fault['error']} in {fault['instruction']}, tick {fault['tick']}" if "error" in fault else ""
