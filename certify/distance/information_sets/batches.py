"""Runs one enumeration on all workers, to its end or to the first batch that refutes its bound."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice

from certify.algebra.words import Word
from certify.distance.checkpoint import fingerprint
from certify.distance.context import RunContext
from certify.distance.information_sets.kernel import WindowBatch
from certify.distance.information_sets.planning import Enumeration
from certify.distance.method import Cost
from certify.distance.tuning import Tuning
from certify.runtime.stop import Stop

LEAST_BATCH_NODES = 1e5
MOST_BATCH_NODES = 2e7
# Past this many, a start is out of reach anyway.
MOST_SHARES = 1 << 16


@dataclass(frozen=True)
class EnumerationResult:
    lightest: Word | None
    is_complete: bool


def enumerate_in_batches(
    enumeration: Enumeration, upper: int, name: str, description: str, run: RunContext
) -> EnumerationResult:
    """Looks only for logicals lighter than `upper`, which must be above the limit."""
    cut, circle = enumeration.cut, enumeration.measured.circle
    starts_each, shares = _batch_size(enumeration, run.tuning)
    count = math.ceil(circle.starts / starts_each) * shares
    # Saved work counts only for the very same batches.
    shape = fingerprint([circle.cycle, circle.starts, cut.head, cut.tail, starts_each, shares])
    tally = run.checkpoint.tally(f"{name}:{cut.limit}:{shape[:32]}")
    nodes_each = math.ceil(cut.nodes / count)

    def is_refuted() -> bool:
        return bool(tally.words) and len(tally.words[-1][1]) <= cut.limit

    def tick() -> None:
        run.checkpoint.save_if_due()
        run.watcher.progress(description, tally.done / count, run.seconds_for(nodes_each * (count - tally.done)))

    if not is_refuted():
        jobs = ((batch, upper) for batch in islice(_batches(enumeration, starts_each, shares), tally.done, None))
        clock = time.monotonic()
        with closing(run.searchers.in_order(enumeration.measured.kernel.scan, jobs, run.stop, tick)) as words:
            for word in words:
                if count > run.searchers.slots:
                    run.timed_nodes += nodes_each
                    run.timed_seconds += time.monotonic() - clock
                    clock = time.monotonic()
                if word and (not tally.words or len(word) < len(tally.words[-1][1])):
                    tally.words.append((tally.done, word))
                tally.nodes += nodes_each
                tally.done += 1
                if is_refuted():
                    break
    return EnumerationResult(tally.words[-1][1] if tally.words else None, tally.done == count)


def rehearse_enumeration(enumeration: Enumeration, seconds: float, run: RunContext) -> Cost | None:
    """Times its first batches, for at most about `seconds`. None if not even one was finished."""
    cut, scan = enumeration.cut, enumeration.measured.kernel.scan
    starts_each, shares = _batch_size(enumeration, run.tuning)
    count = math.ceil(enumeration.measured.circle.starts / starts_each) * shares
    jobs = ((scan, batch, cut.limit + 1) for batch in _batches(enumeration, starts_each, shares))
    with run.stop_within(seconds) as stop:
        times = list(run.searchers.in_order(_timed, jobs, stop))
    return Cost(cut.nodes, sum(times) / len(times) * math.ceil(count / run.searchers.slots)) if times else None


def _timed(scan: Callable[[WindowBatch, int, Stop], object], batch: WindowBatch, upper: int, stop: Stop) -> float:
    start = time.monotonic()
    scan(batch, upper, stop)
    return time.monotonic() - start


def _batches(enumeration: Enumeration, starts_each: int, shares: int) -> Iterator[WindowBatch]:
    cut, starts = enumeration.cut, enumeration.measured.circle.starts
    for first in range(0, starts, starts_each):
        last = min(first + starts_each, starts) - 1
        for share in range(shares):
            yield WindowBatch(cut.limit, cut.head, cut.tail, first, last, share, shares)


def _batch_size(enumeration: Enumeration, tuning: Tuning) -> tuple[int, int]:
    """The starts of a batch, and the shares of a start. One of the two is 1."""
    cut = enumeration.cut
    start_nodes = cut.nodes / enumeration.measured.circle.starts
    wanted = min(max(cut.nodes / tuning.enumeration_batches, LEAST_BATCH_NODES), MOST_BATCH_NODES)
    if start_nodes <= wanted or cut.head == 0:
        return max(1, int(wanted / start_nodes)), 1
    return 1, min(math.ceil(start_nodes / max(wanted, tuning.tables_per_batch * cut.table_nodes)), MOST_SHARES)
