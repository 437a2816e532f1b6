"""Spreads the Information sets rule over cores: each share of each start is a task, for Python or for replay.c."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from ..failures import Failure, Unreadable, paced, require
from ..rules.information_sets import LIGHT_LOGICAL, Window, Windows, count_patterns, rule_window
from .runner import Run
from .workers import AnyTask, Closer, Tally, Workload

HEADS_IN_A_SHARE = 1 << 20
HEADS_FOR_A_TAIL = 16  # in a share, since each share lists all tails again


class WindowTask(NamedTuple):
    workload: str
    start: int
    share: int
    shares: int


class WindowWorkload(Workload):
    def __init__(self, windows: Windows, name: str) -> None:
        self.windows = windows
        self.name = name
        self.size = 3 * len(windows.symbols) * windows.bits // 64

    def feed(self, hand_over: Callable[[AnyTask], None]) -> None:
        windows = self.windows
        sites = windows.symbols[: windows.size]
        heads = count_patterns(sites, windows.earliest[: windows.head])
        tails = count_patterns(sites, windows.earliest[windows.head : -1])
        shares = 1 + min(heads // max(HEADS_IN_A_SHARE, HEADS_FOR_A_TAIL * tails), windows.size // 2)
        for start in paced(range(windows.starts)):
            for share in range(shares):
                hand_over(WindowTask(self.name, start, share, shares))

    def closer(self, library: ctypes.CDLL | None) -> Closer:
        if library is None:
            return self.close_in_python
        require(hasattr(library, "close_window"), "the library was built from an older replay.c", Unreadable)
        return partial(self.close_in_c, library)

    def close_in_python(self, task: WindowTask, tally: Tally, stop: ctypes.c_int) -> None:
        rule_window(Window(self.windows, task.start), task.share, task.shares)

    def close_in_c(self, library: ctypes.CDLL, task: WindowTask, tally: Tally, stop: ctypes.c_int) -> None:
        windows = self.windows
        window = Window(windows, task.start)
        # In the order that `close_window` of replay.c reads them.
        sizes = [windows.bits // 64, windows.plane_bits // 64, windows.key_shift // 64, windows.limit, windows.size]
        sizes += [windows.head, windows.tail, len(window.seeds), window.tail_count, max(map(len, windows.symbols)) > 1]
        first_symbol = itertools.accumulate(map(len, window.symbols), initial=0)
        numbers = [c_numbers(each) for each in (sizes, windows.earliest, first_symbol)]
        terms = c_words(itertools.chain(*window.symbols, window.seeds), windows.bits)
        status = library.close_window(*numbers, terms, task.share, task.shares, ctypes.byref(stop))
        require(status in (0, 1), "Information sets: stopped, or out of memory", Failure)
        require(status == 0, f"{windows.where}: {LIGHT_LOGICAL}")


def queue_windows(run: Run, windows: Windows) -> None:
    workload = WindowWorkload(windows, f"windows of {windows.where}")
    run.add(workload, workload.feed)


def c_numbers(numbers: Iterable[int]) -> Any:
    listed = list(numbers)
    return (ctypes.c_int32 * len(listed))(*listed)


def c_words(words: Iterable[int], bits: int) -> Any:
    """Each word as 64-bit numbers, the lowest first. The order of bytes within a number does not matter."""
    data = b"".join(word.to_bytes(bits // 8, "little") for word in words)
    return (ctypes.c_uint64 * (len(data) // 8)).from_buffer_copy(data)
