"""Runs the verifier's tasks on Dask workers, which are then part of what a verdict trusts."""

import ctypes
import pickle
import threading
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextvars import Context
from functools import lru_cache
from typing import Any

from certify.verifier import compiled_library
from certify.verifier.verify import Search, Submit, Tally, Task, Worker

POLL_SECONDS = 0.2


def submitter(executor: Executor, searches: dict[str, Search], pure: bool) -> Submit:
    # Every batch carries the tables, so a worker that joins late, or replaces a lost one, needs nothing else.
    tables = zlib.compress(pickle.dumps(searches), 1)

    def submit(tasks: Sequence[Task]) -> Future[Tally]:
        return executor.submit(check_tasks, tables, pure, pickle.dumps(tasks))

    return submit


@lru_cache(maxsize=2)
def _worker(tables: bytes, pure: bool) -> Worker:
    return Worker(pickle.loads(zlib.decompress(tables)), None if pure else compiled_library())


def _cancellation_test() -> Callable[[], bool]:
    """Dask cannot interrupt a running task, so the task has to notice that its result is no longer wanted."""
    import dask.distributed

    distributed: Any = dask.distributed
    worker = distributed.get_worker()
    key = worker.get_current_task()
    return lambda: getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled"


def check_tasks(tables: bytes, pure: bool, tasks: bytes) -> Tally:
    stop, finished, is_cancelled = ctypes.c_int(), threading.Event(), _cancellation_test()

    def watch() -> None:
        while not finished.wait(POLL_SECONDS):
            if is_cancelled():
                stop.value = 1

    threading.Thread(target=watch, daemon=True).start()
    try:
        # A context of its own keeps this batch's pulse from the thread's next batch.
        return Context().run(lambda: _worker(tables, pure).run(pickle.loads(tasks), stop))
    finally:
        finished.set()
