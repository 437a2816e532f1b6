"""Says where in a circuit the faults of a witness can happen. No proof rests on this, and the verifier ignores it."""

import re
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import stim

from certify.circuits.faults import Explanation
from certify.circuits.layout import layout_note
from certify.circuits.printed_circuits import unrolled_size
from certify.circuits.roles import Roles, find_roles
from certify.circuits.seen_parts import PlacedFault, seen_parts
from certify.circuits.spread import Effect, Spread, pauli_of
from certify.circuits.through_time import runs_through_time
from certify.circuits.timeline import Timeline, spell

# Stim explains a circuit one instruction at a time, with no shortcut for repeat blocks.
MAX_TARGETS_TO_EXPLAIN = 4_194_304
_MOST_PLACES_TRIED = 32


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

    def notes(self, flips: Sequence[str]) -> dict[str, Any]:
        """The notes that fault_notes.py describes, for the simplest way in which each fault can happen."""
        if not any(self.locations.values()):
            return {}
        timeline = self._timeline
        roles = find_roles(timeline)
        faults: list[Explanation] = [{"flips": each} for each in flips]
        placed = [fault for fault in faults if self.locations.get(fault["flips"])]
        causes = self._causes([fault["flips"] for fault in placed], roles)
        for fault, (location, effect) in zip(placed, causes, strict=True):
            fault |= _describe(location, timeline) | _classify(location, effect)
        struck = {qubit for fault in faults for key in ("data", "at") for qubit in fault.get(key, ())}
        notes: dict[str, Any] = {"faults": faults, "layout": layout_note(timeline, roles, struck)}
        if len(placed) == len(faults) and runs_through_time(timeline, faults):
            notes["through_time"] = True
        return notes

    def _causes(self, flips: Sequence[str], roles: Roles) -> list[tuple[Any, Effect | None]]:
        spread = Spread(self._timeline, roles)
        causes = [_simplest(self.locations[each], roles, spread) for each in flips]
        faults = [
            PlacedFault(_offset(location), pauli_of(location), each)
            for (location, _), each in zip(causes, flips, strict=True)
        ]
        # What spreads may be only a part of the fault that the observables never see.
        doubtful = [
            place
            for place, (_, effect) in enumerate(causes)
            if effect and len(effect.data) > 1 and len(faults[place].factors) > 1
        ]
        seen = seen_parts(self._circuit, faults) if doubtful else []
        for place in doubtful:
            causes[place] = causes[place][0], spread.of_pauli(faults[place].offset, seen[place])
        return causes

    def application_of(self, location: Any) -> Hashable:
        """What the outcomes that exclude each other share: a channel and its targets, or the start of a chain."""
        offset = _offset(location)
        if location.instruction_targets.gate not in ("E", "ELSE_CORRELATED_ERROR"):
            return offset, location.instruction_targets.target_range_start
        while self._timeline.lines[offset].name == "ELSE_CORRELATED_ERROR":
            offset -= 1
        return offset, 0

    @staticmethod
    def channel_of(location: Any) -> str:
        channel = location.instruction_targets
        return spell(channel.gate, [each.gate_target for each in channel.targets_in_range])

    @cached_property
    def _timeline(self) -> Timeline:
        return Timeline(self._circuit)


def _offset(location: Any) -> int:
    return int(location.stack_frames[0].instruction_offset)


def _qubits_of_channel(location: Any) -> tuple[int, ...]:
    qubits = {each.gate_target.qubit_value for each in location.instruction_targets.targets_in_range}
    return tuple(sorted(qubits - {None}))


def _is_wrong_result(location: Any) -> bool:
    return location.flipped_measurement is not None and not location.instruction_targets.gate.startswith("HERALDED")


def _simplest(locations: Sequence[Any], roles: Roles, spread: Spread) -> tuple[Any, Effect | None]:
    """The place that reaches the fewest data qubits. So a fault is a hook only if nothing plainer has its flips."""

    def complexity(location: Any) -> tuple[int, bool, bool, int]:
        pauli = pauli_of(location)
        is_on_ancilla = not roles.ancillas.isdisjoint(pauli)
        return len(pauli), location.flipped_measurement is not None, is_on_ancilla, location.tick_offset

    ordered = sorted(locations, key=complexity)
    wide = []
    for location in ordered[:_MOST_PLACES_TRIED] if roles.data else ():
        if _is_wrong_result(location):
            effect = spread.of_wrong_result(_offset(location), _qubits_of_channel(location))
        else:
            effect = spread.of_pauli(_offset(location), pauli_of(location))
        if effect and len(effect.data) <= 1:
            return location, effect
        if effect:
            wide.append((location, effect))
    return min(wide, key=lambda each: len(each[1].data), default=(ordered[0], None))


def _classify(location: Any, effect: Effect | None) -> Explanation:
    if effect is None:
        return {"at": sorted(pauli_of(location) or _qubits_of_channel(location))}
    qubits = {"data": list(effect.data), "at": list(effect.at)}
    return {"kind": effect.kind} | {key: value for key, value in qubits.items() if value}


def _describe(location: Any, timeline: Timeline) -> Explanation:
    offset = _offset(location)
    effects = [spell("", [each.gate_target for each in location.flipped_pauli_product])]
    if location.instruction_targets.gate.startswith("HERALDED"):
        effects.append("herald")
    elif _is_wrong_result(location):
        effects.append("wrong result")
    return {
        "error": " and ".join(filter(None, effects)),
        "instruction": FaultLocations.channel_of(location),
        "after": None
        if _is_wrong_result(location)
        else timeline.gate_before(offset, set(_qubits_of_channel(location))),
        "tick": location.tick_offset,
        "round": timeline.rounds[offset],
    }
