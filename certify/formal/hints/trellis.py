"""The hint of `lean/Certify/Rules/Trellis.lean`."""

from __future__ import annotations

import heapq

from ...verifier.verify import MAX_TRELLIS_BITS, Json, Problem, paced
from ..encoding import Value


def trellis_hint(problem: Problem, lower: int, proof: Json) -> Value:
    """Each row takes the lowest free slot at its first column, and a check frees it after its last."""
    columns_left = [len(row) for row in problem.checks]
    slot_of: dict[int, int] = {}
    freed: list[int] = []
    steps = []
    for column in paced(proof["order"]):
        rows = problem.columns[column] if column < problem.width else []
        for row in rows:
            if row not in slot_of:
                slot_of[row] = heapq.heappop(freed) if freed else len(slot_of)
        flipped = [slot_of[row] for row in rows]
        closed = []
        for check in (row for row in rows if row < len(problem.checks)):
            columns_left[check] -= 1
            if columns_left[check] == 0:
                closed.append((slot_of[check], check))
                heapq.heappush(freed, slot_of.pop(check))
        steps.append((column, flipped, closed))
    slots = len(slot_of) + len(freed)
    if (lower + slots) << slots > MAX_TRELLIS_BITS:
        raise ValueError("Trellis: the sweep is over the limit")
    return slots, steps
