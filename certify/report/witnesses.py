"""A witness in the terms of its kind: a Pauli string, some bits, or faults and where a circuit has them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from certify.circuits.fault_notes import WitnessNotes, detectors_of, observables_of, tally, time_remark
from certify.codes.error_model import format_fault
from certify.codes.pauli import dense_string, sparse_string
from certify.codes.pauli_columns import to_pauli
from certify.report.document import PAULI_KINDS, Json
from certify.verifier.verify import kind_of, without_success_word

MOST_ENTRIES = 600
LONGEST_DENSE = 64
_LONGEST_NOTE = 80


class Fault(NamedTuple):
    number: int
    detectors: str
    """Read off the certificate's list of faults."""
    kind: str
    when: str
    what: str
    """These three come from the file's notes, which nobody checks. They are text, and never notation."""


class CircuitWitness:
    def __init__(self, document: Json, witness: Sequence[int]) -> None:
        code = document["code"]
        flips = [format_fault(code["faults"][number], code["detectors"]) for number in witness]
        self.observables = observables_of(flips)
        self.notes = WitnessNotes(document.get("notes", {}), flips)
        self.faults = [
            Fault(
                number,
                listed(detectors_of(flipped).split()),
                str(note),
                _phrase(raw, ", ", round="round ", tick="tick "),
                _phrase(raw, " ", error="", instruction="from ", after="after "),
            )
            for number, flipped, note, raw in zip(
                witness[:MOST_ENTRIES], flips, self.notes.faults, self.notes.raw, strict=False
            )
        ]
        """The first of them."""
        self.has_notes = any(fault.kind or fault.when or fault.what for fault in self.faults)

    @property
    def damage(self) -> str:
        return f"Together the faults flip {listed([f'L{index}' for index in self.observables]) or 'no observable'}."

    @property
    def remarks(self) -> list[str]:
        """From the notes."""
        kinds = tally([note.kind for note in self.notes.faults])
        through_time = f"The witness {time_remark(len(self.notes.faults))}."
        return [f"The witness is {kinds}."] * bool(kinds) + [through_time] * self.notes.through_time


def listed(entries: Sequence[object]) -> str:
    return " ".join(map(str, entries[:MOST_ENTRIES])) + (" …" if len(entries) > MOST_ENTRIES else "")


def pauli_text(n: int, pauli: Sequence[int]) -> str:
    return dense_string(n, tuple(pauli)) if n <= LONGEST_DENSE else listed(sparse_string(n, tuple(pauli)).split())


def witness_text(document: Json, witness: Sequence[int]) -> str:
    """For a code of any kind."""
    n, kind = document["code"]["n"], kind_of(document)
    if kind in PAULI_KINDS:
        return witness_of_whole_text(document, witness)
    if kind == "classical" and n <= LONGEST_DENSE:
        return "".join("1" if bit in witness else "0" for bit in range(n))
    return f"{'bits' if kind == 'classical' else 'qubits'} {listed(witness)}"


def witness_of_whole_text(document: Json, witness: Sequence[int]) -> str:
    """For a quantum code of any kind, and a word with three columns a qubit."""
    n = document["code"]["n"]
    return pauli_text(n, to_pauli(n, witness))


def _phrase(note: dict[str, Any], separator: str, **prefixes: str) -> str:
    words = (prefix + _quoted(note[key]) for key, prefix in prefixes.items() if isinstance(note.get(key), str | int))
    return separator.join(words)


def _quoted(value: str | int) -> str:
    text = str(value)
    return without_success_word(ascii(text[:_LONGEST_NOTE])[1:-1]) + ("…" if len(text) > _LONGEST_NOTE else "")
