"""Connects to a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from certify.errors import InputError

CONNECT_SECONDS = 10


@contextmanager
def connect(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the cluster, and the number of threads that its workers have now (at least 1).

    Dask runs a task again when its worker dies, and a task waits while there is no worker.
    """
    try:
        import dask.distributed
    except ImportError as error:
        raise InputError("--scheduler needs Dask: install this package with its `cluster` extra") from error
    distributed: Any = dask.distributed
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    try:
        yield client.get_executor(pure=False), max(1, sum(client.nthreads().values()))
    finally:
        client.close(timeout=CONNECT_SECONDS)
