"""Says where in a circuit the faults of a witness can happen. No proof rests on this, and the verifier ignores it."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import stim

from certify.circuits.faults import Explanation
from certify.circuits.printed_circuits import instructions, unrolled_size

# Stim explains a circuit one instruction at a time, with no shortcut for repeat blocks.
MAX_TARGETS_TO_EXPLAIN = 4_194_304

_ON_PAULI_PRODUCTS = ("MPP", "SPP", "SPP_DAG")


class FaultLocations:
    """Where a printed circuit can have the faults that flip these things."""

    def __init__(self, text: str, flips: Sequence[str]) -> None:
        self.locations: dict[str, list[Any]] = {}
        """Stim's `CircuitErrorLocation`s, by what they flip."""
        self.are_known = False
        if unrolled_size(text) > MAX_TARGETS_TO_EXPLAIN:
            return
        # Stim would blame the noise of an MPAD on the instruction before it.
        self._circuit = stim.Circuit(re.sub(r"MPAD\(.*\)", "MPAD", text)).flattened()
        wanted = stim.DetectorErrorModel("\n".join(f"error(1) {each}" for each in flips))
        try:
            found = self._circuit.explain_detector_error_model_errors(dem_filter=wanted)
        except (ValueError, IndexError):
            # Stim cannot explain every instruction that it can analyse.
            return
        self.are_known = True
        for error in found:
            # Stim lists a correlated error even if its probability is 0.
            possible = [each for each in error.circuit_error_locations if any(each.instruction_targets.args)]
            self.locations[" ".join(str(term.dem_target) for term in error.dem_error_terms)] = possible

    def explanations(self) -> dict[str, Explanation]:
        """The keys that docs/circuits.md describes, for the simplest way in which each fault can happen."""
        found = {flips: min(each, key=_complexity) for flips, each in self.locations.items() if each}
        return {flips: _describe(location, self._timeline) for flips, location in found.items()}

    def application_of(self, location: Any) -> Hashable:
        """What the outcomes that exclude each other share: a channel and its targets, or the start of a chain."""
        offset = location.stack_frames[0].instruction_offset
        if location.instruction_targets.gate not in ("E", "ELSE_CORRELATED_ERROR"):
            return offset, location.instruction_targets.target_range_start
        while self._timeline.names[offset] == "ELSE_CORRELATED_ERROR":
            offset -= 1
        return offset, 0

    @staticmethod
    def channel_of(location: Any) -> str:
        channel = location.instruction_targets
        return _spell(channel.gate, [each.gate_target for each in channel.targets_in_range])

    @cached_property
    def _timeline(self) -> "_Timeline":
        return _Timeline(self._circuit)


def _complexity(location: Any) -> tuple[int, bool, int]:
    return len(location.flipped_pauli_product), location.flipped_measurement is not None, location.tick_offset


def _describe(location: Any, timeline: "_Timeline") -> Explanation:
    offset = location.stack_frames[0].instruction_offset
    channel = location.instruction_targets
    targets = [each.gate_target for each in channel.targets_in_range]
    effects = [_spell("", [each.gate_target for each in location.flipped_pauli_product])]
    if channel.gate.startswith("HERALDED"):
        effects.append("herald")
    elif location.flipped_measurement is not None:
        effects.append("wrong result")
    qubits = {target.qubit_value for target in targets}
    return {
        "error": " and ".join(filter(None, effects)),
        "instruction": FaultLocations.channel_of(location),
        "after": None if effects[-1] == "wrong result" else timeline.gate_before(offset, qubits),
        "tick": location.tick_offset,
        "round": timeline.rounds[offset],
    }


def _spell(name: str, targets: Sequence[Any]) -> str:
    def word(target: Any) -> str:
        if target.qubit_value is None:
            return f"{'sweep' if target.is_sweep_bit_target else 'rec'}[{target.value}]"
        return f"{target.pauli_type.replace('I', '')}{target.qubit_value}"

    separator = "*" if name in _ON_PAULI_PRODUCTS else " "
    return f"{name} {separator.join(word(target) for target in targets if not target.is_combiner)}".strip()


class _Timeline:
    """The instructions of a circuit without repeat blocks."""

    def __init__(self, circuit: Any) -> None:
        self._circuit, self._gates = circuit, stim.gate_data()
        lines = list(instructions(str(circuit)))
        self.names = [line.name for line in lines]
        self.rounds = self._number_rounds([line.targets for line in lines])

    def _measures_qubits(self, name: str) -> bool:
        return self._gates[name].produces_measurements and not name.startswith(("HERALDED", "MPAD"))

    def _number_rounds(self, targets: list[str]) -> list[int]:
        """Stim has no rounds. Here round r ends with the last measurement before some qubit's (r + 1)th."""
        times: Counter[str] = Counter()
        rounds: list[int] = []
        current = 1
        for offset, name in enumerate(self.names):
            if self._measures_qubits(name):
                measured = targets[offset].replace("!", "").split()
                if self._gates[name].is_two_qubit_gate:
                    measured = [f"{name} {a} {b}" for a, b in zip(measured[::2], measured[1::2], strict=True)]
                times.update(measured)
                current = max([current, *(times[each] for each in measured)])
                rounds += [current] * (offset + 1 - len(rounds))
        return rounds + [current] * (len(self.names) - len(rounds))

    def gate_before(self, offset: int, qubits: set[int]) -> str | None:
        """The last operation on any of these qubits since the last TICK."""
        for earlier in range(offset - 1, -1, -1):
            name = self.names[earlier]
            if name == "TICK":
                break
            gate = self._gates[name]
            if gate.is_unitary or gate.is_reset or self._measures_qubits(name):
                for group in reversed(self._circuit[earlier].target_groups()):
                    if any(target.qubit_value in qubits for target in group):
                        return _spell(name, group)
        return None
