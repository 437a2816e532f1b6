"""The Trellis rule. It sweeps the columns in order, and keeps every pattern of parities that a light word can have.

A row is open from its first column on, and a check closes after its last. Each open row has a slot, and a pattern is a
number whose bit in that slot is the row's parity. A set of patterns is an integer, with a bit for each pattern.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ..failures import Unreadable, paced, require
from ..problem import Problem
from ..reading.limits import MAX_TRELLIS_BITS
from ..words import Word, check_permutation


def rule_trellis(problem: Problem, lower: int, order: Word, where: str) -> None:
    check_permutation(order, problem.width, f"{where}: Trellis")
    weights = min(lower, problem.width + 1)  # no word is heavier than the problem is wide
    reached = [1] * weights  # for each weight, the patterns of words that are no heavier and pass all closed checks
    even: list[int] = []  # for each slot, the patterns that are 0 there
    for flipped, closed in trellis_slots(problem, lower, order, where):
        while len(even) <= max(flipped, default=-1):
            size = 1 << len(even)
            even = [patterns | patterns << size for patterns in even] + [(1 << size) - 1]
        for weight in paced(range(weights - 1, 0, -1)):
            patterns = reached[weight - 1]
            for slot in flipped:  # each pattern moves up if it is 0 in this slot, and down if it is 1
                patterns = (patterns & even[slot]) << (1 << slot) | (patterns >> (1 << slot)) & even[slot]
            reached[weight] |= patterns
        for slot in closed:
            for weight in paced(range(weights)):
                reached[weight] &= even[slot]
    # Only observables are still open, so any pattern but 0 is that of a logical.
    require(reached[-1] == 1, f"{where}: Trellis: there is a logical lighter than `lower`")


def trellis_slots(problem: Problem, lower: int, order: Word, where: str) -> Iterator[tuple[list[int], list[int]]]:
    """For each column, the slots of its rows, and those of the checks that it closes."""
    columns_left = [len(row) for row in problem.checks]
    slot_of: dict[int, int] = {}
    for column in paced(order):
        flipped, closing = [], []
        for row in problem.columns[column]:
            if row not in slot_of:
                taken = set(slot_of.values())
                slot_of[row] = next(slot for slot in count() if slot not in taken)
                bits = (lower + len(slot_of)) << len(slot_of)
                require(bits <= MAX_TRELLIS_BITS, f"{where}: Trellis: the sweep is over the limit", Unreadable)
            flipped.append(slot_of[row])
            if row < len(problem.checks):
                columns_left[row] -= 1
                if columns_left[row] == 0:
                    closing.append(row)
        yield flipped, [slot_of.pop(row) for row in closing]
