"""How a job travels to a Dask worker, and how it runs there.

Dask is only ever asked to call `pickle.loads` on some bytes, and gets bytes back. So the scheduler needs no `certify`,
and a worker opens a job only after it has found that its own `certify` is the same as the sender's.
"""

import hashlib
import os
import pickle
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from certify.runtime.stop import Stop
from certify.version import VERSION

# The first entry of a reply. Every release must understand these, and keep `answer` where it is.
RETURNED, RAISED, ABANDONED, OTHER_RELEASE = "returned", "raised", "abandoned", "other release"


@cache
def release() -> str:
    """The version, with a hash of the source, since two checkouts can differ under one number."""
    return f"{VERSION} (source {source_hash(Path(__file__).parents[1])[:8]})"


def source_hash(package: Path) -> str:
    """Leaves out hidden files and folders: Lean writes C files of its own into `.lake`."""
    digest = hashlib.sha256()
    for folder, subfolders, names in os.walk(package):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        for name in sorted(names):
            if name.endswith((".py", ".c", ".h")) and not name.startswith("."):
                digest.update(hashlib.sha256(Path(folder, name).read_bytes()).digest())
    return digest.hexdigest()


@dataclass(frozen=True)
class _Envelope:
    job: bytes | None

    def __reduce__(self) -> tuple[Any, ...]:
        return answer, (release(), self.job)


def greeting() -> bytes:
    """A request that only compares releases."""
    return pickle.dumps(_Envelope(None))


def request(job: Callable[..., Any], arguments: tuple[Any, ...]) -> bytes:
    """Bytes that run the job when they are unpickled, and then stand for the pickled reply."""
    return pickle.dumps(_Envelope(zlib.compress(pickle.dumps((job, arguments)), 1)))


def answer(sender: str, job: bytes | None) -> bytes:
    if sender != release():
        return pickle.dumps((OTHER_RELEASE, release()))
    return pickle.dumps((RETURNED, None) if job is None else _run(job))


def _run(packed: bytes) -> tuple[str, Any]:
    stop = Stop()
    with stop.set_when(_test_for_cancellation()):
        try:
            job, arguments = pickle.loads(zlib.decompress(packed))
            reply = RETURNED, job(*(stop if isinstance(each, Stop) else each for each in arguments))
        except Exception as error:
            reply = RAISED, error
    # Dask can want a cancelled task again, and half of a search must not pass for the whole.
    return (ABANDONED, None) if stop.is_set else reply


def _test_for_cancellation() -> Callable[[], bool]:
    """Dask cannot interrupt a running task, so the task has to notice that its result is no longer wanted."""
    import dask.distributed

    distributed: Any = dask.distributed
    worker = distributed.get_worker()
    key = worker.get_current_task()

    def is_cancelled() -> bool:
        state = getattr(worker.state.tasks.get(key), "state", "cancelled")
        return state == "cancelled" or worker.status.name in ("closing", "closed")

    return is_cancelled
