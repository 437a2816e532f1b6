"""Fuses detectors that are random by themselves into the products of them that are deterministic.

Stim reports each source of randomness as an error of probability one half: a *gauge*, which flips some detectors at no
cost. A product of detectors is deterministic exactly when it meets every gauge evenly.
"""

from typing import Any

import stim

from certify.circuits.parities import detector_line, parities_of
from certify.errors import InputError


def with_fused_detectors(circuit: Any) -> tuple[Any, str]:
    """The circuit with a basis of those products, and a warning. A detector that is used up stays, but empty."""
    partners = _partners(_gauges(circuit))
    if alone := [detector for detector, others in partners.items() if not others]:
        raise InputError(
            f"detector D{alone[0]} is non-deterministic: its value is random even without noise, and so is every "
            "product of detectors that holds it. Stim's `circuit.detector_error_model()` shows which reset or "
            "measurement makes it so"
        )
    detectors, _, rest = parities_of(circuit)
    for detector, others in partners.items():
        for other in others:
            detectors[other] ^= detectors[detector]
        detectors[detector] = set()
    measured = rest.num_measurements
    count = len(partners.keys() | set().union(*partners.values()))
    doubt = (
        f"{count:,} detectors, such as D{min(partners)}, are random even without noise, so they were fused into the "
        "products that are not; unless they are meant to be gauge detectors, the circuit has a mistake"
    )
    return rest + stim.Circuit("\n".join(detector_line(each, measured) for each in detectors)), doubt


def _gauges(circuit: Any) -> list[set[int]]:
    model = circuit.without_noise().detector_error_model(allow_gauge_detectors=True, flatten_loops=True)
    return [{target.val for target in each.targets_copy()} for each in model.flattened() if each.type == "error"]


def _partners(gauges: list[set[int]]) -> dict[int, set[int]]:
    """The reduced echelon form: for each pivot, the other detectors of its gauge, none of which is a pivot."""
    by_pivot: dict[int, set[int]] = {}
    for gauge in gauges:
        while gauge and max(gauge) in by_pivot:
            gauge ^= by_pivot[max(gauge)]
        if gauge:
            by_pivot[max(gauge)] = gauge
    for pivot in sorted(by_pivot):
        for lower in [detector for detector in by_pivot[pivot] if detector < pivot and detector in by_pivot]:
            by_pivot[pivot] ^= by_pivot[lower]
    return {pivot: by_pivot[pivot] - {pivot} for pivot in sorted(by_pivot)}
