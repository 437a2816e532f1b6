"""Strips the faults of a witness of what the observables never see, such as the Z part of a Y in a Z memory."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import stim

from certify.circuits.spread import LETTERS, Pauli

Factor = tuple[int, int]
"""A qubit, and the place of X or Z in LETTERS."""


class PlacedFault(NamedTuple):
    offset: int
    pauli: Pauli
    flips: str

    @property
    def factors(self) -> list[Factor]:
        return [(qubit, bit) for qubit, letter in self.pauli.items() for bit in (1, 2) if letter & bit]


def seen_parts(circuit: Any, faults: Sequence[PlacedFault]) -> list[Pauli]:
    """For each fault, the factors that a chain of shared detectors links to an observable; if none, then all.

    The other factors cancel among themselves, so the witness does the same damage without them.
    """
    parts = [
        (place, factor) for place, fault in enumerate(faults) for factor in fault.factors if len(fault.factors) > 1
    ]
    flips = _simulate(circuit, [(faults[place].offset, factor) for place, factor in parts])
    linked = _linked([*flips, *(fault.flips.split() for fault in faults if len(fault.factors) <= 1)])
    seen: list[Pauli] = [{} for _ in faults]
    for (place, (qubit, bit)), flipped in zip(parts, flips, strict=True):
        if linked.intersection(flipped):
            seen[place][qubit] = seen[place].get(qubit, 0) | bit
    return [pauli or fault.pauli for pauli, fault in zip(seen, faults, strict=True)]


def _simulate(circuit: Any, factors: Sequence[tuple[int, Factor]]) -> list[list[str]]:
    """What each factor flips when it follows the instruction at its offset. One pass serves for all."""
    simulator = stim.FlipSimulator(
        batch_size=len(factors), num_qubits=circuit.num_qubits, disable_stabilizer_randomization=True
    )
    done = 0
    for index, (offset, (qubit, bit)) in sorted(enumerate(factors), key=lambda each: each[1]):
        simulator.do(circuit[done : offset + 1].without_noise())
        simulator.set_pauli_flip(LETTERS[bit], qubit_index=qubit, instance_index=index)
        done = offset + 1
    simulator.do(circuit[done:].without_noise())
    tables = {"D": simulator.get_detector_flips, "L": simulator.get_observable_flips}
    return [
        [f"{letter}{number}" for letter, get in tables.items() for number in get(instance_index=index).nonzero()[0]]
        for index in range(len(factors))
    ]


def _linked(symptoms: Sequence[Sequence[str]]) -> set[str]:
    """The observables, and the detectors that a chain of these symptoms joins to one."""
    neighbours: defaultdict[str, list[Sequence[str]]] = defaultdict(list)
    for symptom in symptoms:
        for name in symptom:
            neighbours[name].append(symptom)
    waiting = [name for name in neighbours if name[0] == "L"]
    linked = set(waiting)
    while waiting:
        new = {name for symptom in neighbours[waiting.pop()] for name in symptom} - linked
        linked |= new
        waiting += new
    return linked
