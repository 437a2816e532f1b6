"""What a witness shows about a circuit's distance: whether one run can have all its faults, and what would see them."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import stim

from certify.circuits.explain import FaultLocations
from certify.circuits.faults import Examination
from certify.circuits.missing_detectors import missing_detector_doubts

# In DEPOLARIZE1 and DEPOLARIZE2 the product of two outcomes is a third, so no lightest witness needs two.
_EXCLUSIVE = re.compile("ELSE_CORRELATED_ERROR|HERALDED_|PAULI_CHANNEL_")
_MEANING = "the lower bound holds, but the circuit's true distance may be larger, or it may have no such failure at all"


def examine_witness(text: str, flips: Sequence[str], wants_places: bool) -> Examination:
    """`text` is a printed circuit with ordinary probabilities, and `flips` is what each fault of the witness flips."""
    doubts = missing_detector_doubts(stim.Circuit(text), flips)
    may_clash = len(flips) > 1 and _EXCLUSIVE.search(text) is not None
    if not wants_places and not may_clash:
        return Examination({}, tuple(doubts))
    found = FaultLocations(text, flips)
    if may_clash and not found.are_known:
        doubts.append(f"the witness may need outcomes of one channel that exclude each other; if so, {_MEANING}")
    elif may_clash and (clash := _clash(found, flips)):
        doubts.append(f"no run attains the witness, which needs exclusive outcomes of {clash}: {_MEANING}")
    return Examination(found.notes(flips) if wants_places else {}, tuple(doubts))


def _clash(found: FaultLocations, flips: Sequence[str]) -> str | None:
    """Matches each fault to an application of a channel of its own. If that fails, names a channel that two need."""
    holders: dict[Hashable, str] = {}

    def place(fault: str, tried: set[Hashable]) -> bool:
        for location in found.locations[fault]:
            if (application := found.application_of(location)) not in tried:
                tried.add(application)
                if application not in holders or place(holders[application], tried):
                    holders[application] = fault
                    return True
        return False

    # A fault without a location comes from an MPAD, which has only one outcome.
    unplaced: Any = next((each for each in flips if found.locations.get(each) and not place(each, set())), None)
    return unplaced and f"`{found.channel_of(found.locations[unplaced][0])}`"
