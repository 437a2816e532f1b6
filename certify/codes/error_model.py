"""The faults of a noisy circuit, each held as the detectors and observables that it flips."""

from dataclasses import dataclass, field
from itertools import pairwise

from certify.algebra.words import Matrix, Word
from certify.errors import InputError

MAX_FAULTS = 4_194_304
MAX_DETECTORS = 4_194_304
MAX_OBSERVABLES = 65_536
MAX_FLIPS = 33_554_432


def check_size(count: int, things: str, limit: int) -> None:
    if count > limit:
        raise InputError(f"there are {count:,} {things}; the limit is {limit:,}")


def format_fault(fault: Word, detectors: int) -> str:
    """As Stim writes what it flips: D4 D9 L0."""
    return " ".join(f"D{entry}" if entry < detectors else f"L{entry - detectors}" for entry in fault)


@dataclass(frozen=True, repr=False)
class ErrorModel:
    """A fault is a nonempty word: i stands for detector i, and `detectors` + j for observable j.

    The faults are distinct and sorted, so two models that allow the same symptoms are equal.
    """

    detectors: int
    observables: int
    faults: Matrix
    circuit: str | None = field(default=None, compare=False)
    """The circuit that has these faults, as Stim prints it, if one was read. No proof rests on it."""

    def __post_init__(self) -> None:
        check_size(self.detectors, "detectors", MAX_DETECTORS)
        check_size(self.observables, "observables", MAX_OBSERVABLES)
        check_size(len(self.faults), "faults", MAX_FAULTS)
        check_size(sum(map(len, self.faults)), "flips in all faults together", MAX_FLIPS)
        self._check_faults()

    def __repr__(self) -> str:
        return f"ErrorModel({len(self.faults)} faults, {self.detectors} detectors, {self.observables} observables)"

    def _check_faults(self) -> None:
        size = self.detectors + self.observables
        for index, fault in enumerate(self.faults):
            before = -1
            for entry in fault:
                if entry <= before:
                    before = size
                    break
                before = entry
            if not 0 <= before < size:
                raise InputError(f"fault {index} must list one or more distinct numbers from 0 to {size - 1} in order")
        if any(first >= second for first, second in pairwise(self.faults)):
            raise InputError("the faults must be distinct and sorted")
