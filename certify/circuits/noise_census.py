"""Counts the gates, resets and measurements of a circuit that have no noise.

A channel is *beside* an operation if it acts on its qubit with no other operation on that qubit in between.
- A gate needs a channel beside it on each qubit: after it, or else one before it that covers all its qubits.
- A reset needs one after it.
- A measurement needs a probability of its own, or on one qubit a channel before it.
Pauli gates and classically controlled ones are frame changes, and do not count. Nor does a lack of noise on a qubit
that is never used again.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import stim

from certify.circuits.printed_circuits import Instruction, instructions

_GATES = stim.gate_data()
_UNCOUNTED = ("I", "II", "X", "Y", "Z", "MPAD", "I_ERROR", "II_ERROR")
_CORRELATED = ("E", "ELSE_CORRELATED_ERROR")
_ONLY_QUBITS = str.maketrans("", "", "!XYZ")

Qubits = tuple[str, ...]
Block = list["Instruction | tuple[int, Block]"]


def noiseless_operations(text: str) -> list[str]:
    """The warning, if one is due, for a printed circuit with ordinary probabilities."""
    census = _Census()
    census.run(_block(instructions(text)), 1)
    counts = [
        f"{census.noiseless[kind]:,} of {census.total[kind]:,} {kind}"
        for kind in ("gates", "resets", "measurements")
        if census.noiseless[kind]
    ]
    if not counts:
        return []
    listed = " and ".join(filter(None, [", ".join(counts[:-1]), counts[-1]]))
    return [f"no noise is on {listed}, so their faults are not counted, and with noise on them d may be lower"]


def _block(lines: Iterator[Instruction]) -> Block:
    block: Block = []
    for line in lines:
        if line.name == "}":
            break
        block.append((int(line.targets.split()[0]), _block(lines)) if line.name == "REPEAT" else line)
    return block


def _groups(line: Instruction) -> list[Qubits]:
    """The qubits of each application."""
    words = line.targets.translate(_ONLY_QUBITS).split()
    if line.name in _CORRELATED:
        return [tuple(words)]
    if _GATES[line.name].is_two_qubit_gate:
        return [pair for pair in zip(words[::2], words[1::2], strict=True) if "".join(pair).isdigit()]
    return [tuple(word.split("*")) for word in words]


@dataclass
class _Waiting:
    """An operation that the next channel on each of its qubits would make noisy."""

    kind: str
    is_counted: bool = False


class _Census:
    def __init__(self) -> None:
        self.total: Counter[str] = Counter()
        self.noiseless: Counter[str] = Counter()
        self._waiting: dict[str, _Waiting] = {}
        self._channels: dict[str, list[Qubits]] = {}
        """For each qubit, what the channels since its last operation act on."""

    def run(self, block: Block, times: int) -> None:
        for item in block:
            if not isinstance(item, Instruction):
                repeats, inner = item
                self.run(inner, times)
                if repeats > 1:  # Every later pass begins as the second does.
                    self.run(inner, times * (repeats - 1))
            elif item.name not in _UNCOUNTED:
                self._apply(item, times)

    def _apply(self, line: Instruction, times: int) -> None:
        gate = _GATES[line.name]
        measures = gate.produces_measurements and not line.name.startswith("HERALDED")
        if measures or gate.is_reset or gate.is_unitary:
            for qubits in _groups(line):
                is_covered = any(set(qubits) <= set(each) for each in self._channels.get(qubits[0], ()))
                self._arrive(qubits, times)
                if measures:
                    self.total["measurements"] += times
                    self.noiseless["measurements"] += times * (not (line.can_fail or (is_covered and len(qubits) == 1)))
                if gate.is_reset or gate.is_unitary:
                    kind = "resets" if gate.is_reset else "gates"
                    self.total[kind] += times
                    if gate.is_reset or not is_covered:
                        self._waiting |= dict.fromkeys(qubits, _Waiting(kind))
        elif gate.is_noisy_gate and line.can_fail:
            for qubits in _groups(line):
                for qubit in qubits:
                    self._waiting.pop(qubit, None)
                    self._channels.setdefault(qubit, []).append(qubits)

    def _arrive(self, qubits: Qubits, times: int) -> None:
        """Whatever still waits on these qubits has had no noise."""
        for qubit in qubits:
            self._channels.pop(qubit, None)
            if (earlier := self._waiting.pop(qubit, None)) and not earlier.is_counted:
                earlier.is_counted = True
                self.noiseless[earlier.kind] += times
