"""Looks for a deterministic parity that the circuit does not declare, and that bears on the witness.

Many circuits leave out detectors on purpose, such as those of the other basis, so the others are not worth a word.
"""

import re
from collections.abc import Sequence
from typing import Any

from certify.circuits.analysis import model_of
from certify.circuits.parities import detector_line, parities_of

# Stim's search takes about 0.6 µs for each pair of a qubit and a measurement. A very low distance earns it more.
MOST_PAIRS = 50_000
MOST_PAIRS_IF_LOW = 2_000_000
LOW_DISTANCE = 2
_MOST_SHOWN = 200


def missing_detector_doubts(circuit: Any, flips: Sequence[str]) -> list[str]:
    """`flips` is what each fault of the witness flips."""
    most = MOST_PAIRS_IF_LOW if len(flips) <= LOW_DISTANCE else MOST_PAIRS
    if circuit.num_qubits * circuit.num_measurements > most or not len(missing := circuit.missing_detectors()):
        return []
    known, whole = circuit.num_detectors, circuit + missing
    model = str(model_of(whole, flatten=True))
    flipped = [_always_flipped(model, each, known) for each in flips]
    # Stim gives a parity only up to observables, so a lone fault may flip none and still be caught by one.
    bearing = min(set().union(*flipped), default=known if len(flips) == 1 else None)
    if bearing is None:
        return []
    detectors, observables, _ = parities_of(whole)
    parity = detectors[bearing]
    if sum(bearing in each for each in flipped) % 2 == 0:
        names = re.findall(r"L(\d+)", " ".join(flips))
        parity ^= observables[int(next(name for name in names if names.count(name) % 2))]
    line = detector_line(_shortened(parity, detectors[:known]), circuit.num_measurements)
    shown = line if len(line) <= _MOST_SHOWN else f"{line[:_MOST_SHOWN].rpartition(' ')[0]} ..."
    return [
        f"a detector may be missing, which lowers d: `{shown}` at the end of the circuit would be deterministic, "
        "and no product of the other detectors"
    ]


def _always_flipped(model: str, flips: str, known: int) -> set[int]:
    """The further detectors that are flipped by every fault which flips just this among the known ones."""
    detectors, observables = ("".join(f" {name}" for name in flips.split() if name[0] == kind) for kind in "DL")
    further = re.findall(rf"\){detectors}((?: D\d+)*){observables}$", model, re.MULTILINE)
    sets = [{int(name[1:]) for name in names.split()} for names in further]
    alike = [each for each in sets if min(each, default=known) >= known]
    return set.intersection(*alike) if alike else set()


def _shortened(parity: set[int], detectors: list[set[int]]) -> set[int]:
    """A parity that differs from this one by declared detectors."""
    while shorter := next((parity ^ each for each in detectors if 2 * len(parity & each) > len(each)), None):
        parity = shorter
    return parity
