"""Writes a memory experiment in Stim's language. The data qubits keep their numbers, and the ancillas follow."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain

from certify.algebra.words import Matrix, Sums
from certify.codes.css import SIDES, Side
from certify.memory.gates import Gates, Layers, depth_of

_RESET = {"x": "RX", "z": "R"}
_MEASURE = {"x": "MX", "z": "M"}
_FLIP = {"x": "Z_ERROR", "z": "X_ERROR"}


class MemoryText:
    """A round resets the ancillas, runs the layers of CNOTs, and measures the ancillas. All of it has noise `p`."""

    def __init__(self, gates: Gates, layers: Layers, rounds: int, p: float) -> None:
        self._gates, self._rounds, self._p = gates, rounds, p
        self._data = range(gates.code.n)
        self._checks = range(len(gates.supports))
        self._columns = math.isqrt(len(self._data) + len(self._checks) - 1) + 1
        self._cnots = list(self._cnot_lines(layers))

    def circuit(self, basis: Side, logicals: Matrix) -> str:
        """Prepares and measures the data in this basis, in which the `logicals` are the observables."""
        count, own = len(self._checks), self._gates.checks_of(basis)
        lines = [f"QUBIT_COORDS({self._place(qubit)}) {qubit}" for qubit in range(len(self._data) + count)]
        lines += self._round(self._reset(basis, self._data), (self._detector(check, [check - count]) for check in own))
        if self._rounds > 1:
            changes = (self._detector(check, [check - count, check - 2 * count]) for check in self._checks)
            lines.append(f"REPEAT {self._rounds - 1} {{")
            lines += (f"    {line}" for line in self._round(self._idle(self._data), changes))
            lines.append("}")
        n = len(self._data)
        lines += _line(f"{_MEASURE[basis]}({self._p})", self._data)
        for check in own:
            lines.append(
                self._detector(check, [*(qubit - n for qubit in self._gates.supports[check]), check - count - n])
            )
        lines += (f"OBSERVABLE_INCLUDE({i}) {_records(qubit - n for qubit in row)}" for i, row in enumerate(logicals))
        return "\n".join(lines) + "\n"

    def detectors_by_check(self, basis: Side) -> Sums:
        """For each check of the basis, the numbers of its detectors in `circuit`."""
        count, own = len(self._checks), self._gates.checks_of(basis)
        last = len(own) + (self._rounds - 1) * count
        return [(place, *range(len(own) + check, last, count), last + place) for place, check in enumerate(own)]

    def _round(self, start_of_data: Iterable[str], detectors: Iterable[str]) -> Iterator[str]:
        ancillas = {side: list(map(self._ancilla, self._gates.checks_of(side))) for side in SIDES}
        yield from start_of_data
        for side in SIDES:
            yield from self._reset(side, ancillas[side])
        yield "TICK"
        yield from self._cnots
        for side in SIDES:
            yield from _line(f"{_MEASURE[side]}({self._p})", ancillas[side])
        yield from self._idle(self._data)
        yield from detectors
        yield "SHIFT_COORDS(0, 0, 1)"
        yield "TICK"

    def _cnot_lines(self, layers: Layers) -> Iterator[str]:
        gates = self._gates
        pairs: list[list[int]] = [[] for _ in range(depth_of(layers))]
        for gate, layer in enumerate(layers):
            ancilla, qubit = self._ancilla(gates.check[gate]), gates.qubit[gate]
            pairs[layer] += (ancilla, qubit) if gates.is_x(gate) else (qubit, ancilla)
        for targets in pairs:
            yield from _line("CX", targets)
            yield from _line(f"DEPOLARIZE2({self._p})", targets)
            yield from self._idle(sorted(set(range(len(self._data) + len(self._checks))).difference(targets)))
            yield "TICK"

    def _reset(self, basis: Side, qubits: Iterable[int]) -> Iterable[str]:
        return chain(_line(_RESET[basis], qubits), _line(f"{_FLIP[basis]}({self._p})", qubits))

    def _idle(self, qubits: Iterable[int]) -> list[str]:
        return _line(f"DEPOLARIZE1({self._p})", qubits)

    def _detector(self, check: int, offsets: Iterable[int]) -> str:
        return f"DETECTOR({self._place(self._ancilla(check))}, 0) {_records(offsets)}"

    def _ancilla(self, check: int) -> int:
        return len(self._data) + check

    def _place(self, qubit: int) -> str:
        """A general code has no geometry, so the qubits fill a square, row by row."""
        return f"{qubit % self._columns}, {qubit // self._columns}"


def _line(name: str, qubits: Iterable[int]) -> list[str]:
    """No line at all if there are no qubits."""
    targets = " ".join(map(str, qubits))
    return [f"{name} {targets}"] if targets else []


def _records(offsets: Iterable[int]) -> str:
    return " ".join(f"rec[{offset}]" for offset in offsets)
