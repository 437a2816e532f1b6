"""Ends the steps that do not watch the clock themselves, such as reading and eliminating a large input."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from certify.errors import Abandoned
from certify.runtime.stop import Stop

GRACE_SECONDS = 1.5
# Even the shortest limit leaves time to prepare an ordinary input, and so to certify some bounds.
LEAST_SECONDS = 2.5
_ALARM_SECONDS = 0.05
_conditions: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("conditions", default=())


class Overrun:
    """A condition, which comes true a little after the deadline or the interrupt."""

    def __init__(self, deadline: float, interrupt: Stop | None = None) -> None:
        self._end = max(deadline + GRACE_SECONDS, time.monotonic() + LEAST_SECONDS)
        self._interrupt = interrupt

    def __call__(self) -> bool:
        if self._interrupt is not None and self._interrupt.is_set:
            self._end = min(self._end, time.monotonic() + GRACE_SECONDS)
        return time.monotonic() >= self._end


@contextmanager
def giving_up_when(condition: Callable[[], bool]) -> Iterator[None]:
    """Within the block, this thread's wait for a child process raises `Abandoned` as soon as the condition holds."""
    token = _conditions.set((*_conditions.get(), condition))
    try:
        yield
    finally:
        _conditions.reset(token)


def should_give_up() -> bool:
    return any(condition() for condition in _conditions.get())


@contextmanager
def abandoning_when(condition: Callable[[], bool]) -> Iterator[None]:
    """Within the block, `Abandoned` is raised wherever the main thread is, once the condition holds.

    This takes over SIGALRM, so it is for commands and not for the library.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def check(*_: object) -> None:
        # A wait for a child may have given up a moment ago, and a second exception would cut its clean-up short.
        if condition() and not isinstance(sys.exception(), Abandoned):
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise Abandoned

    handler = signal.signal(signal.SIGALRM, check)
    timer = signal.setitimer(signal.ITIMER_REAL, _ALARM_SECONDS, _ALARM_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)
