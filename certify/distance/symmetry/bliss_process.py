"""Runs `tanner_group` in a child process.

BLISS holds the interpreter lock and has no time limit, so only a process can be abandoned at any moment. The child
also loads igraph without matplotlib, which would take longer than most graphs do. Idle children are kept for reuse.
"""

import atexit
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import IO, cast

from certify.algebra.words import Matrix
from certify.distance.symmetry.permutations import GraphSymmetries

# How soon a stop is noticed.
_POLL_SECONDS = 0.02
# The child finds the modules where its parent does.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; import certify.distance.symmetry.bliss_child as child; child.serve()"
)


class _Child:
    def __init__(self) -> None:
        self.owner = os.getpid()
        # In a session of its own, the child leaves Ctrl-C to its parent.
        self.process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._requests = cast(IO[bytes], self.process.stdin)
        self._answers = cast(IO[bytes], self.process.stdout)

    def ask(self, request: tuple[int, Matrix, Matrix]) -> GraphSymmetries | Exception | None:
        """None if the child ended first."""
        try:
            pickle.dump(request, self._requests)
            self._requests.flush()
            return cast(GraphSymmetries | Exception, pickle.load(self._answers))
        except (OSError, EOFError, pickle.UnpicklingError):
            return None

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._answers.close()
        with suppress(OSError):
            self._requests.close()


_idle: list[_Child] = []


def start_early() -> None:
    """Lets a child load igraph on another core, while this process does other work."""
    _idle.append(_take_idle() or _Child())


def ask_bliss(n: int, first: Matrix, second: Matrix, give_up: Callable[[], bool]) -> GraphSymmetries | None:
    """What `tanner_symmetries` returns; or None if `give_up` comes true first, or the child runs out of memory."""
    child = _take_idle() or _Child()
    answer = None
    try:
        with ThreadPoolExecutor(1) as pool:
            pending = pool.submit(child.ask, (n, first, second))
            try:
                while not wait([pending], _POLL_SECONDS).done:
                    if give_up():
                        return None
                answer = pending.result()
            finally:
                if answer is None:
                    child.process.kill()
    finally:
        if isinstance(answer, tuple):
            _idle.append(child)
        else:
            child.close()
    if isinstance(answer, MemoryError):
        return None
    if isinstance(answer, Exception):
        raise answer
    return answer


def _take_idle() -> _Child | None:
    with suppress(IndexError):
        while child := _idle.pop():
            if child.owner != os.getpid():
                continue  # It was inherited through a fork, and still serves the parent.
            if child.process.poll() is None:
                return child
            child.close()
    return None


@atexit.register
def _close_idle() -> None:
    while child := _take_idle():
        child.close()
