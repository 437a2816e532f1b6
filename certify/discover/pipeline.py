"""Spreads batches over an executor, and hands them back in order, so that timing never changes what is found."""

import ctypes
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass
from typing import TypeVar

from certify.discover.batches import Batch, Contender, assess, draw_batch
from certify.discover.settings import Settings

T = TypeVar("T")
_PULSE_SECONDS = 0.1
# Past this many classes, new ones are not remembered. In so large a family, repeats are rare.
MAX_KEYS = 2_000_000


@dataclass(frozen=True)
class Assessed:
    batch: Batch | None
    keys: list[int]
    """Of the candidates that are equivalent to no earlier one."""
    passed: int
    contenders: list[Contender]


def _in_order(futures: Iterator[Future[T]], ahead: int, pulse: Callable[[], None]) -> Generator[T, None, None]:
    """The results, with up to `ahead` later tasks under way. `pulse` may raise to end the wait."""
    queue: deque[Future[T]] = deque()

    def first_result() -> T:
        pulse()
        while not wait([queue[0]], _PULSE_SECONDS).done:
            pulse()
        return queue.popleft().result()

    try:
        for future in futures:
            queue.append(future)
            if len(queue) > ahead:
                yield first_result()
        while queue:
            yield first_result()
    finally:
        for future in queue:
            future.cancel()


def _assess(settings: Settings, batch: Batch | None, fresh: dict[int, int], stop: ctypes.c_int) -> Assessed:
    if batch is None:
        return Assessed(None, [], 0, [])
    return Assessed(batch, list(fresh), *assess(settings, batch, list(fresh.values()), stop))


def assess_batches(
    settings: Settings,
    numbers: Iterable[int],
    known_keys: Iterable[int],
    executor: Executor,
    slots: int,
    stop: ctypes.c_int,
    pulse: Callable[[], None],
) -> Generator[Assessed, None, None]:
    seen = set(known_keys)
    # A lone thread that ran ahead would only compete with the proof of what it has just found.
    ahead = 2 * (slots - 1)

    def submit(batch: Batch | None) -> Future[Assessed]:
        fresh: dict[int, int] = {}
        for place, key in enumerate([] if batch is None else batch.screened.keys.tolist()):
            if key not in seen:
                fresh.setdefault(key, place)
        seen.update(list(fresh)[: MAX_KEYS - len(seen)])
        return executor.submit(_assess, settings, batch, fresh, stop)

    batches = _in_order((executor.submit(draw_batch, settings, number) for number in numbers), ahead, pulse)
    try:
        yield from _in_order(map(submit, batches), ahead, pulse)
    finally:
        batches.close()
