"""Finds an order of the columns that keeps few rows open, from the matrix alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.problem import Problem

# The table has an entry for each pattern, and the format allows about this many.
MOST_SLOTS = 26


class Stage(NamedTuple):
    """What one column does to the patterns, in which each open row has a bit, its *slot*."""

    column: int
    slots: int
    """All open rows have slots below this."""
    flipped: int
    closed: tuple[int, ...]


@dataclass(frozen=True)
class Sweep:
    stages: list[Stage]

    @property
    def slots(self) -> int:
        return max((stage.slots for stage in self.stages), default=0)

    @property
    def patterns(self) -> int:
        return sum(1 << stage.slots for stage in self.stages)


def narrowest_sweep(problem: Problem, tuning: Tuning = DEFAULT_TUNING) -> Sweep | None:
    """The best of some waves that spread from light checks, which lie at the corners and edges of a lattice.

    The given order and that of block after block are tried too, since they suit concatenated codes.
    """
    count = tuning.trellis_starts
    lightest = sorted(range(len(problem.checks)), key=lambda check: len(problem.checks[check]))
    starts = sorted(lightest[: 8 * count], key=lambda check: len(_neighbours(problem, check)))[:count]
    sweeps = []
    for order in (*(_wave(problem, start) for start in starts or [0]), range(problem.width), _blocks(problem)):
        if sweep := sweep_in(problem, order):
            sweeps += [sweep, sweep_in(problem, (stage.column for stage in reversed(sweep.stages))) or sweep]
    return min(sweeps, key=lambda sweep: sweep.patterns, default=None)


def sweep_in(problem: Problem, order: Iterable[int]) -> Sweep | None:
    """None as soon as too many rows are open. Slots are given out as the verifier gives them, the lowest first."""
    free = list(range(MOST_SLOTS))
    slot_of: dict[int, int] = {}
    swept = [0] * len(problem.checks)
    stages = []
    for column in order:
        rows = problem.columns[column]
        for row in rows:
            if row not in slot_of:
                if not free:
                    return None
                slot_of[row] = heappop(free)
        slots, flipped = max(slot_of.values(), default=-1) + 1, sum(1 << slot_of[row] for row in rows)
        closed = []
        for check in _checks_of(problem, column):
            swept[check] += 1
            if swept[check] == len(problem.checks[check]):
                closed.append(slot_of.pop(check))
                heappush(free, closed[-1])
        stages.append(Stage(column, slots, flipped, tuple(closed)))
    return Sweep(stages)


def _wave(problem: Problem, start: int) -> Iterator[int]:
    """Closes one check at a time: the one that opens the fewest others, and of those the oldest."""
    checks = problem.checks
    unswept = dict.fromkeys(range(problem.width))
    unseen = dict.fromkeys(range(len(checks)))
    front: dict[int, set[int]] = {}  # For each open check, its neighbours that are not yet open.

    def open_check(check: int) -> None:
        del unseen[check]
        front[check] = {other for other in _neighbours(problem, check) if other in unseen}
        for waiting in front.values():
            waiting.discard(check)

    while unseen or front:
        if not front:
            open_check(start if start in unseen else next(iter(unseen)))
        closing = min(front, key=lambda check: len(front[check]))
        while ready := [column for column in checks[closing] if column in unswept]:
            column = min(ready, key=lambda column: sum(row in unseen for row in problem.columns[column]))
            del unswept[column]
            yield column
            for check in _checks_of(problem, column):
                if check in unseen:
                    open_check(check)
        del front[closing]
    yield from unswept


def _blocks(problem: Problem) -> Iterator[int]:
    """Finishes the lightest open check first, and so an inner block before the next is begun."""
    checks = problem.checks
    unswept = dict.fromkeys(range(problem.width))
    left: dict[int, int] = {}  # For each open check, its columns that are not swept.
    while unswept:
        ready = checks[min(left, key=lambda check: len(checks[check]))] if left else [next(iter(unswept))]
        column = min(
            (column for column in ready if column in unswept),
            key=lambda column: sum(row not in left for row in _checks_of(problem, column)),
        )
        del unswept[column]
        yield column
        for check in _checks_of(problem, column):
            left[check] = left.get(check, len(checks[check])) - 1
            if not left[check]:
                del left[check]


def _checks_of(problem: Problem, column: int) -> list[int]:
    return [row for row in problem.columns[column] if row < len(problem.checks)]


def _neighbours(problem: Problem, check: int) -> set[int]:
    return {other for column in problem.checks[check] for other in _checks_of(problem, column)}
