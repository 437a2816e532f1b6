"""Cuts an enumeration into batches, and times the first of them."""

import math
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from certify.distance.context import RunContext
from certify.distance.information_sets.kernel import WindowBatch
from certify.distance.information_sets.planning import Enumeration
from certify.distance.tuning import Tuning
from certify.runtime.stop import Stop

# Past this many, a start is out of reach anyway.
MOST_SHARES = 1 << 16


class BatchSize(NamedTuple):
    """One of the two is 1."""

    starts: int
    shares: int
    """Of one start."""

    def count_of(self, enumeration: Enumeration) -> int:
        return math.ceil(enumeration.measured.order.starts / self.starts) * self.shares


def rehearse_enumeration(enumeration: Enumeration, seconds: float, run: RunContext) -> float | None:
    """The seconds that it will take, from its first batches. None if not even one was finished in `seconds`."""
    cut, scan = enumeration.cut, enumeration.measured.kernel.scan
    size = batch_size(enumeration, run.tuning)
    count = size.count_of(enumeration)
    jobs = ((scan, batch, cut.limit + 1) for batch in batches_of(enumeration, size))
    with run.stop_within(seconds) as stop:
        times = list(run.searchers.in_order(_timed, jobs, stop))
    return sum(times) / len(times) * math.ceil(count / run.searchers.slots) if times else None


def _timed(scan: Callable[[WindowBatch, int, Stop], object], batch: WindowBatch, upper: int, stop: Stop) -> float:
    start = time.monotonic()
    scan(batch, upper, stop)
    return time.monotonic() - start


def batches_of(enumeration: Enumeration, size: BatchSize) -> Iterator[WindowBatch]:
    cut, starts = enumeration.cut, enumeration.measured.order.starts
    for first in range(0, starts, size.starts):
        last = min(first + size.starts, starts) - 1
        for share in range(size.shares):
            yield WindowBatch(cut.limit, cut.head, cut.tail, first, last, share, size.shares)


def batch_size(enumeration: Enumeration, tuning: Tuning) -> BatchSize:
    cut = enumeration.cut
    start_cost = cut.cost / enumeration.measured.order.starts
    for_balance = max(cut.cost / tuning.enumeration_batches, tuning.least_enumeration_batch_ns)
    wanted = min(for_balance, tuning.longest_enumeration_batch_ns)
    if start_cost <= wanted or cut.head == 0:
        return BatchSize(max(1, int(wanted / start_cost)), 1)
    shares = math.ceil(start_cost / max(wanted, tuning.tables_per_batch * cut.table_cost))
    return BatchSize(1, min(shares, MOST_SHARES))
