"""Runs numbered jobs on threads or on a cluster, and hands back their results in order."""

import ctypes
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from certify.distance.cluster import connect

Result = TypeVar("Result")

POLL_SECONDS = 0.05
JOBS_AHEAD_PER_THREAD = 4
# A cluster may grow long after the run starts, so it is given far more than it can start on.
JOBS_AHEAD_ON_CLUSTER = 256
TRIES_ON_CLUSTER = 5


class WorkersLostError(Exception):
    """The cluster can no longer do the work."""


@dataclass(frozen=True)
class Workers:
    executor: Executor
    slots: int
    remote: bool = False

    def in_order(
        self,
        job: Callable[..., Result],
        arguments: Iterable[tuple[Any, ...]],
        stop: ctypes.c_int,
        tick: Callable[[], None] = lambda: None,
    ) -> Generator[Result, None, None]:
        """Yields `job(*each, halt)` in turn until `stop` is set, and calls `tick` while it waits.

        A job on a thread must return soon after `halt` is set, which happens when this generator ends or is closed.
        Only results of jobs that ran unhalted are yielded.
        """
        halt = ctypes.c_int()
        waiting = iter(arguments)
        ahead = JOBS_AHEAD_PER_THREAD * self.slots + self.remote * JOBS_AHEAD_ON_CLUSTER
        running: deque[tuple[Future[Result], tuple[Any, ...]]] = deque()
        failures = 0
        try:
            while not stop.value:
                for each in islice(waiting, ahead - len(running)):
                    running.append((self._submit(job, each, halt), each))
                if not running:
                    return
                future, each = running[0]
                tick()
                if not wait([future], POLL_SECONDS).done and not future.cancelled():
                    continue
                try:
                    result = future.result()
                except (Exception, CancelledError) as error:
                    if not self.remote:
                        raise
                    if (failures := failures + 1) >= TRIES_ON_CLUSTER:
                        raise WorkersLostError(f"a job failed {failures} times: {error!r}") from error
                    running[0] = self._submit(job, each, halt), each
                    continue
                failures = 0
                running.popleft()
                yield result
        finally:
            halt.value = 1
            for future, _ in running:
                future.cancel()

    def _submit(self, job: Callable[..., Result], arguments: tuple[Any, ...], halt: ctypes.c_int) -> Future[Result]:
        if not self.remote:
            return self.executor.submit(job, *arguments, halt)
        try:
            return self.executor.submit(job, *arguments, None)
        except Exception as error:
            raise WorkersLostError(f"the scheduler takes no more jobs: {error!r}") from error


@contextmanager
def threads(count: int) -> Iterator[Workers]:
    with ThreadPoolExecutor(count) as executor:
        yield Workers(executor, count)


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    with connect(address) as (executor, slots):
        yield Workers(executor, slots, remote=True)
