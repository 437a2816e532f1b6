"""Whether a witness runs through time, so that its weight is merely a number of rounds."""

from collections import defaultdict
from collections.abc import Sequence

from certify.circuits.fault_notes import MEASUREMENT
from certify.circuits.faults import Explanation
from certify.circuits.timeline import Timeline


def runs_through_time(timeline: Timeline, faults: Sequence[Explanation]) -> bool:
    """`faults` are those of the witness, each with its round.

    The kinds of the faults cannot decide this. A data fault in the middle of a round is a step in both space and time,
    and a lightest witness may consist of such steps in a memory as well as in a stability experiment. Only in the
    second does a check that is wrong in as many rounds on end do the same damage.
    """
    if not _has_one_a_round(timeline, faults):
        return False
    by_check = defaultdict(list)
    for name, parities in timeline.results:
        by_check[name].append(parities)
    return any(_has_unseen_run(results, len(faults)) for results in by_check.values())


def _has_one_a_round(timeline: Timeline, faults: Sequence[Explanation]) -> bool:
    if len(faults) == 1:
        # A lone wrong readout of a data qubit would pass for a run of one round.
        return timeline.rounds[-1] == 1 and faults[0].get("kind") == MEASUREMENT
    # Where rounds overlap, two neighbouring faults may be counted to the same one.
    return len({fault["round"] for fault in faults}) >= max(len(faults) - 1, 2)


def _has_unseen_run(results: Sequence[set[str]], length: int) -> bool:
    """Whether so many wrong results in a row flip an observable and no detector."""
    flipped: set[str] = set()
    for place, parities in enumerate(results):
        flipped ^= parities
        if place >= length:
            flipped ^= results[place - length]
        if place + 1 >= length and flipped and all(name[0] == "L" for name in flipped):
            return True
    return False
