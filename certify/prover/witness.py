"""A certificate's lightest logical, in the terms of its kind of input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from certify.algebra.words import Word
from certify.circuits.fault_notes import FaultNote, WitnessNotes, detectors_of, observables_of, tally, time_remark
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
    through_time: bool = False
    """Whether a circuit's witness has a fault in each round, so that its weight is merely their number."""
    _notes: tuple[FaultNote, ...] = ()

    @property
    def observables(self) -> tuple[int, ...] | None:
        """For a circuit, those that the faults flip together."""
        return None if self.faults is None else observables_of(self.faults)

    @property
    def kinds(self) -> tuple[str | None, ...] | None:
        """For each fault of a circuit: "hook", "data", "measurement", or None where it cannot be told."""
        return None if self.faults is None else tuple(note.kind for note in self._fault_notes)

    @property
    def data_qubits(self) -> tuple[Word | None, ...] | None:
        """For each fault of a circuit, the data qubits that it reaches, or None if it has no kind."""
        return None if self.faults is None else tuple(note.data if note.kind else None for note in self._fault_notes)

    @property
    def _fault_notes(self) -> tuple[FaultNote, ...]:
        return self._notes or (FaultNote(),) * len(self)

    @cached_property
    def pauli(self) -> str | None:
        """For a quantum code, one of I, X, Y and Z for each qubit. A long list of witnesses has no room for all."""
        return None if self.operator is None else dense_string(*self.operator)

    def __str__(self) -> str:
        if self.faults is not None:
            detectors = ", ".join(f"({detectors_of(symptom)})" for symptom in self.faults)
            return f"{self._headline}: {detectors}" + f"; it {time_remark(len(self))}" * self.through_time
        if self.pauli is not None and self.side is None:
            is_short = len(self.pauli) <= LONGEST_FULL_PAULI
            return self.pauli if is_short else " ".join(f"{self.pauli[qubit]}{qubit}" for qubit in self)
        places = f"{self._units} {' '.join(map(str, self))}"
        return f"{self.side.upper()} on {places}" if self.side else places

    @property
    def _units(self) -> str:
        return self.unit if len(self) > 1 else self.unit.removesuffix("s")

    @property
    def _headline(self) -> str:
        """Of a circuit's witness."""
        flipped = " ".join(f"L{index}" for index in self.observables or ())
        return f"{tally(self.kinds or ()) or f'{len(self)} {self._units}'}, flipping {flipped or 'no observable'}"

    def lines(self, title: str) -> list[str]:
        """One line, or for a circuit one for each fault."""
        if self.faults is None:
            return [f"{title}: {self}"]
        faults = [
            f"  {f'{note} ' if note.kind else ''}flips {detectors_of(symptom)}{cause}"
            for note, symptom, cause in zip(
                self._fault_notes, self.faults, self.causes or [""] * len(self), strict=True
            )
        ]
        if len(faults) > MOST_FAULTS_LISTED:
            faults[MOST_FAULTS_LISTED:] = [f"  and {len(faults) - MOST_FAULTS_LISTED:,} more"]
        return [f"{title}: {self._headline}", *faults] + [f"the witness {time_remark(len(self))}"] * self.through_time

    def to_json(self) -> dict[str, Any]:
        named: dict[str, Any] = {"side": self.side, "pauli": self.pauli, "symptoms": self.faults and list(self.faults)}
        named |= {"observables": list(self.observables or ()), "through_time": self.through_time}
        if self.kinds and any(self.kinds):
            reached = [None if qubits is None else list(qubits) for qubits in self.data_qubits or ()]
            named |= {"kinds": list(self.kinds), "data_qubits": reached}
        return {"weight": len(self), self.unit: list(self)} | {key: value for key, value in named.items() if value}

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))


def lightest_witness(kind: str, document: Mapping[str, Any]) -> Witness:
    """Of a certificate that has a distance."""
    claim, code = document["distance"], document["code"]
    if kind == "css":
        side = min(SIDES, key=lambda side: len(claim[side]["witness"]))
        return witness_of(kind, code, claim[side]["witness"], side)
    if kind != "circuit":
        return witness_of(kind, code, claim["witness"])
    if isinstance(code["faults"][0], str):
        witness = _explained_witness(claim["witness"], document["notes"]["faults"])
    else:
        witness = witness_of(kind, code, claim["witness"])
    notes = WitnessNotes(document["notes"], witness.faults or ())
    witness._notes, witness.through_time = tuple(notes.faults), notes.through_time
    return witness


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
