"""A witness in the terms of its kind: a Pauli string, some bits, or faults and where a circuit has them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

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
    flips: str
    """Read off the certificate's list of faults."""
    when: str = ""
    what: str = ""
    """These two come from the file's notes, which nobody checks. They are text, and never notation."""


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


def witness_faults(document: Json, witness: Sequence[int]) -> Iterator[Fault]:
    """A note is used only if it is about the same detectors and observables as the fault in its place."""
    code, notes = document["code"], document.get("notes", {}).get("faults")
    for place, number in enumerate(witness[:MOST_ENTRIES]):
        names = format_fault(code["faults"][number], code["detectors"]).split()
        note = notes[place] if isinstance(notes, list) and place < len(notes) else None
        if isinstance(note, dict) and note.get("flips") == " ".join(names):
            when = _phrase(note, ", ", round="round ", tick="tick ")
            yield Fault(number, listed(names), when, _phrase(note, " ", error="", instruction="from ", after="after "))
        else:
            yield Fault(number, listed(names))


def _phrase(note: dict[str, Any], separator: str, **prefixes: str) -> str:
    words = (prefix + _quoted(note[key]) for key, prefix in prefixes.items() if isinstance(note.get(key), str | int))
    return separator.join(words)


def _quoted(value: str | int) -> str:
    text = str(value)
    return without_success_word(ascii(text[:_LONGEST_NOTE])[1:-1]) + ("…" if len(text) > _LONGEST_NOTE else "")
