"""Reads what a certificate's notes say of a circuit's witness, and puts it in words.

Anyone can edit notes. Only numbers and known words come out of here, and what is malformed is left out.

`notes.faults` has an entry for each fault. It has only `flips` if the input was an error model, if the fault comes from
a noisy MPAD, or if the circuit has over 4,194,304 targets with its repeat blocks written out.

- `flips`: its detectors and observables, as in "D3 D7 L0".
- `kind`: "hook", "data" or "measurement", and `data`: the data qubits that it reaches.
- `at`: the ancilla of a hook, the qubits of a wrong measurement, or those that a fault without a kind strikes.
- `error`, `instruction`, `after`: what goes wrong, the channel that allows it, and the last operation on those qubits
  since the last TICK, or null.
- `tick`: the TICKs before it. `round`: how often the most measured qubit has been measured, once the next measurement
  is made.

`notes.through_time` is true or absent. `notes.layout` lists [qubit, x, y] under `data`, `ancillas` and `others`, with
`has_coordinates`. Of more than MOST_DRAWN qubits, it has only those of the witness.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

HOOK, DATA, MEASUREMENT = "hook", "data", "measurement"
KIND_NOUNS = {HOOK: "hook", DATA: "data fault", MEASUREMENT: "measurement fault"}
ROLES = ("data", "ancillas", "others")
MOST_DRAWN = 4096
FARTHEST = 1e9
"""The largest coordinate."""

_QUBIT_LIMIT = 1 << 24
_MOST_QUBITS_NAMED = 24


class FaultNote(NamedTuple):
    kind: str | None = None
    data: tuple[int, ...] = ()
    at: tuple[int, ...] = ()

    def __str__(self) -> str:
        if self.kind == HOOK:
            return f"hook from {_named('ancilla', self.at)} to {_named('qubit', self.data)}"
        if self.kind is None:
            return ""
        return f"{KIND_NOUNS[self.kind]} on {_named('qubit', self.data if self.kind == DATA else self.at)}"


class PlacedQubit(NamedTuple):
    role: str
    x: float
    y: float


class WitnessNotes:
    """A note is used only if it is about the same detectors and observables as the fault in its place."""

    def __init__(self, notes: Mapping[str, Any], flips: Sequence[str]) -> None:
        listed = notes.get("faults")
        entries = dict(enumerate(listed)) if isinstance(listed, list) else {}
        self.raw: list[dict[str, Any]] = [
            entry if isinstance(entry := entries.get(place), dict) and entry.get("flips") == each else {}
            for place, each in enumerate(flips)
        ]
        """As the file has them, and so not safe to show."""
        self.faults = [_fault_note(entry) for entry in self.raw]
        self.through_time = notes.get("through_time") is True and bool(flips) and all(self.raw)
        layout = notes.get("layout")
        self._layout = layout if isinstance(layout, dict) else {}
        self.has_coordinates = self._layout.get("has_coordinates") is True

    def qubits(self) -> dict[int, PlacedQubit]:
        placed = {}
        for role in ROLES:
            rows = self._layout.get(role)
            for row in rows[:MOST_DRAWN] if isinstance(rows, list) else ():
                if isinstance(row, list) and len(row) == 3 and _is_qubit(row[0]) and all(map(_is_coordinate, row[1:])):
                    placed[row[0]] = PlacedQubit(role, *row[1:])
        return placed


def detectors_of(flips: str) -> str:
    return " ".join(name for name in flips.split() if name[0] == "D") or "no detector"


def observables_of(flips: Iterable[str]) -> tuple[int, ...]:
    """Those that all the faults flip together."""
    times = Counter(int(name[1:]) for each in flips for name in each.split() if name[0] == "L")
    return tuple(sorted(index for index, count in times.items() if count % 2))


def tally(kinds: Sequence[str | None]) -> str:
    """Such as "4 hooks and 6 data faults". It is empty if no kind is known."""
    if not any(kinds):
        return ""
    counts = {noun: kinds.count(kind) for kind, noun in (*KIND_NOUNS.items(), (None, "other fault"))}
    *first, last = (f"{count:,} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count)
    return f"{', '.join(first)} and {last}" if first else last


def time_remark(weight: int) -> str:
    return f"runs through time: {weight:,} is merely the number of rounds that it spans, and more rounds may raise d"


def _fault_note(entry: Mapping[str, Any]) -> FaultNote:
    kind, data, at = entry.get("kind"), _qubits(entry.get("data")), _qubits(entry.get("at"))
    if kind == HOOK and data and at:
        return FaultNote(HOOK, data, at)
    if kind == DATA and data:
        return FaultNote(DATA, data)
    return FaultNote(MEASUREMENT if kind == MEASUREMENT and at else None, at=at)


def _qubits(value: Any) -> tuple[int, ...]:
    return tuple(value) if isinstance(value, list) and len(value) <= MOST_DRAWN and all(map(_is_qubit, value)) else ()


def _is_qubit(value: Any) -> bool:
    return type(value) is int and 0 <= value < _QUBIT_LIMIT


def _is_coordinate(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= FARTHEST


def _named(noun: str, qubits: Sequence[int]) -> str:
    numbers = " ".join(map(str, qubits[:_MOST_QUBITS_NAMED])) + " ..." * (len(qubits) > _MOST_QUBITS_NAMED)
    return f"{noun}{'s' * (len(qubits) > 1)} {numbers}"
