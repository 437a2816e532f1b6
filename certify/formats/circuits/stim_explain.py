"""Says where in a circuit the faults of a witness can happen. No proof rests on this, and the verifier ignores it."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from certify.algebra.words import Word
from certify.codes.error_model import ErrorModel, format_fault
from certify.formats.circuits.stim_circuits import unrolled_size, with_ordinary_probabilities

# Stim explains a circuit one instruction at a time, with no shortcut for repeat blocks.
MAX_TARGETS_TO_EXPLAIN = 4_194_304

_ON_PAULI_PRODUCTS = ("MPP", "SPP", "SPP_DAG")

Explanation = dict[str, Any]


def explain_faults(model: ErrorModel, witness: Word) -> list[Explanation]:
    """One entry for each fault of the witness, as docs/circuits.md describes them.

    Each has `flips`. The other keys are there if the model came from a circuit in which Stim finds the fault.
    """
    flips = [format_fault(model.faults[column], model.detectors) for column in witness]
    places = _places(model.origin, flips)
    return [{"flips": each} | places.get(each, {}) for each in flips]


def _places(origin: Any, flips: Sequence[str]) -> dict[str, Explanation]:
    import stim

    if not isinstance(origin, stim.Circuit):
        return {}
    text = with_ordinary_probabilities(str(origin.without_tags()))
    if unrolled_size(text) > MAX_TARGETS_TO_EXPLAIN:
        return {}
    # Stim would blame the noise of an MPAD on the instruction before it.
    circuit = stim.Circuit(re.sub(r"MPAD\(.*\)", "MPAD", text)).flattened()
    wanted = stim.DetectorErrorModel("\n".join(f"error(1) {each}" for each in flips))
    try:
        found = circuit.explain_detector_error_model_errors(dem_filter=wanted, reduce_to_one_representative_error=True)
    except (ValueError, IndexError):
        # Stim cannot explain every instruction that it can analyse.
        return {}
    timeline = _Timeline(circuit)
    return {
        " ".join(str(term.dem_target) for term in error.dem_error_terms): _describe(location, timeline)
        for error in found
        for location in error.circuit_error_locations[:1]
    }


def _describe(location: Any, timeline: "_Timeline") -> Explanation:
    offset = location.stack_frames[0].instruction_offset
    channel = location.instruction_targets
    targets = [each.gate_target for each in channel.targets_in_range]
    instruction = _spell(channel.gate, targets)
    effects = [_spell("", [each.gate_target for each in location.flipped_pauli_product])]
    if channel.gate.startswith("HERALDED"):
        effects.append("herald")
    elif location.flipped_measurement is not None:
        effects.append("wrong result")
    qubits = {target.qubit_value for target in targets}
    return {
        "error": " and ".join(filter(None, effects)),
        "instruction": instruction,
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
        import stim

        self._circuit, self._gates = circuit, stim.gate_data()
        lines = [line.partition(" ") for line in str(circuit).split("\n")]
        self._names = [head.partition("(")[0] for head, _, _ in lines]
        self.rounds = self._number_rounds([targets for _, _, targets in lines])

    def _measures_qubits(self, name: str) -> bool:
        return self._gates[name].produces_measurements and not name.startswith(("HERALDED", "MPAD"))

    def _number_rounds(self, targets: list[str]) -> list[int]:
        """Stim has no rounds. Here round r ends with the last measurement before some qubit's (r + 1)th."""
        times: Counter[str] = Counter()
        rounds: list[int] = []
        current = 1
        for offset, name in enumerate(self._names):
            if self._measures_qubits(name):
                measured = targets[offset].replace("!", "").split()
                if self._gates[name].is_two_qubit_gate:
                    measured = [f"{name} {a} {b}" for a, b in zip(measured[::2], measured[1::2], strict=True)]
                times.update(measured)
                current = max([current, *(times[each] for each in measured)])
                rounds += [current] * (offset + 1 - len(rounds))
        return rounds + [current] * (len(self._names) - len(rounds))

    def gate_before(self, offset: int, qubits: set[int]) -> str | None:
        """The last operation on any of these qubits since the last TICK."""
        for earlier in range(offset - 1, -1, -1):
            name = self._names[earlier]
            if name == "TICK":
                break
            gate = self._gates[name]
            if gate.is_unitary or gate.is_reset or self._measures_qubits(name):
                for group in reversed(self._circuit[earlier].target_groups()):
                    if any(target.qubit_value in qubits for target in group):
                        return _spell(name, group)
        return None
