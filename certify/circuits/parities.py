"""Detectors and observables as sets of measurements, which are numbered from the start of the circuit."""

from collections import defaultdict
from typing import Any, NamedTuple

import stim


class DeclaredParities(NamedTuple):
    detectors: list[set[int]]
    observables: dict[int, set[int]]
    rest: Any
    """The circuit without its detectors, and with its repeat blocks written out."""


def parities_of(circuit: Any) -> DeclaredParities:
    parities, measured = DeclaredParities([], defaultdict(set), stim.Circuit()), 0
    for instruction in circuit.flattened():
        if instruction.name == "DETECTOR":
            parities.detectors.append(_measurements(instruction, measured))
            continue
        if instruction.name == "OBSERVABLE_INCLUDE":
            parities.observables[int(instruction.gate_args_copy()[0])] ^= _measurements(instruction, measured)
        parities.rest.append(instruction)
        measured += instruction.num_measurements
    return parities


def _measurements(instruction: Any, measured: int) -> set[int]:
    odd: set[int] = set()
    for target in instruction.targets_copy():
        if target.is_measurement_record_target:
            odd ^= {measured + target.value}
    return odd


def detector_line(measurements: set[int], measured: int) -> str:
    """The instruction, for the place where this many results are known."""
    return " ".join(["DETECTOR", *(f"rec[{each - measured}]" for each in sorted(measurements, reverse=True))])
