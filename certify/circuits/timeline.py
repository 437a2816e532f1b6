"""A circuit with its repeat blocks written out, in the forms that explaining a fault needs."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import stim

from certify.circuits.printed_circuits import instructions

_ON_PAULI_PRODUCTS = ("MPP", "SPP", "SPP_DAG")
GATES = stim.gate_data()

Group = tuple[int, ...]
"""The qubits of one gate, reset or measurement."""


class Layer(NamedTuple):
    """Operations of one instruction, on different qubits."""

    offset: int
    name: str
    groups: list[Group]
    by_qubit: dict[int, Group]

    @property
    def is_collapse(self) -> bool:
        """Whether it resets or measures."""
        return not GATES[self.name].is_unitary


def measures_qubits(name: str) -> bool:
    return GATES[name].produces_measurements and not name.startswith(("HERALDED", "MPAD"))


def _is_operation(name: str) -> bool:
    return bool(GATES[name].is_unitary or GATES[name].is_reset or measures_qubits(name))


def spell(name: str, targets: Sequence[Any]) -> str:
    def word(target: Any) -> str:
        if target.qubit_value is None:
            return f"{'sweep' if target.is_sweep_bit_target else 'rec'}[{target.value}]"
        return f"{target.pauli_type.replace('I', '')}{target.qubit_value}"

    separator = "*" if name in _ON_PAULI_PRODUCTS else " "
    return f"{name} {separator.join(word(target) for target in targets if not target.is_combiner)}".strip()


class Timeline:
    """An offset counts the instructions of `circuit`, which has no repeat blocks."""

    def __init__(self, circuit: Any) -> None:
        self.circuit = circuit
        self.lines = list(instructions(str(circuit)))
        self.rounds = self._number_rounds()

    def results_of(self, offset: int) -> list[str]:
        """A name for each result of an instruction, which is the same whenever that thing is measured."""
        name, _, targets = self.lines[offset]
        if not GATES[name].produces_measurements:
            return []
        measured = targets.replace("!", "").split()
        if GATES[name].is_two_qubit_gate:
            return [f"{name} {a} {b}" for a, b in zip(measured[::2], measured[1::2], strict=True)]
        return measured if measures_qubits(name) else [f"{name} {each}" for each in measured]

    def _number_rounds(self) -> list[int]:
        """Stim has no rounds. Here round r ends with the last measurement before some qubit's (r + 1)th."""
        times: Counter[str] = Counter()
        rounds: list[int] = []
        current = 1
        for offset, line in enumerate(self.lines):
            if measures_qubits(line.name):
                measured = self.results_of(offset)
                times.update(measured)
                current = max([current, *(times[each] for each in measured)])
                rounds += [current] * (offset + 1 - len(rounds))
        return rounds + [current] * (len(self.lines) - len(rounds))

    def gate_before(self, offset: int, qubits: set[int]) -> str | None:
        """The last operation on any of these qubits since the last TICK."""
        for earlier in range(offset - 1, -1, -1):
            name = self.lines[earlier].name
            if name == "TICK":
                break
            if _is_operation(name):
                for group in reversed(self.circuit[earlier].target_groups()):
                    if any(target.qubit_value in qubits for target in group):
                        return spell(name, group)
        return None

    @cached_property
    def layers(self) -> list[Layer]:
        """The gates, resets and measurements. A classically controlled gate has a group of one qubit."""
        # Rounds repeat their instructions, so each is taken apart once.
        known: dict[tuple[str, str], list[Layer]] = {}
        layers = []
        for offset, (name, _, targets) in enumerate(self.lines):
            if _is_operation(name):
                if (name, targets) not in known:
                    known[name, targets] = self._split(offset)
                layers += [layer._replace(offset=offset) for layer in known[name, targets]]
        return layers

    def _split(self, offset: int) -> list[Layer]:
        layers: list[Layer] = []
        for targets in self.circuit[offset].target_groups():
            group = tuple(target.qubit_value for target in targets if target.qubit_value is not None)
            if not group or any(target.is_sweep_bit_target for target in targets):
                continue
            if not layers or any(qubit in layers[-1].by_qubit for qubit in group):
                layers.append(Layer(offset, self.lines[offset].name, [], {}))
            layers[-1].groups.append(group)
            layers[-1].by_qubit.update(dict.fromkeys(group, group))
        return layers

    @cached_property
    def results(self) -> list[tuple[str, set[str]]]:
        """For each measurement result, its name and the detectors and observables that hold it."""
        results: list[tuple[str, set[str]]] = []
        detectors = 0
        for offset, (name, arguments, targets) in enumerate(self.lines):
            if name in ("DETECTOR", "OBSERVABLE_INCLUDE"):
                parity = {f"D{detectors}" if name == "DETECTOR" else f"L{arguments}"}
                detectors += name == "DETECTOR"
                for target in targets.split():
                    if target.startswith("rec"):
                        results[int(target[4:-1])][1].symmetric_difference_update(parity)
            else:
                results += [(each, set()) for each in self.results_of(offset)]
        return results
