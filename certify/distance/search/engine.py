"""The Python face of the C search in `native/`."""

import ctypes
import hashlib
import mmap
import weakref
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

from certify.algebra.words import Matrix, Word, transpose
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.native.arrays import SparseRows, address
from certify.native.loader import Library
from certify.runtime.stop import Stop

# The format's greatest weight limit, and its price of a column without a surcharge.
MAX_LIMIT = 255
BASE_PRICE = 65_536
# A cut below every slack.
NO_CUT = -1
# The format's limits on a list of logicals.
MOST_LISTED = 1 << 18
MOST_LISTED_ONES = 1 << 22

Path = tuple[int, ...]
"""Names a subtree: a root's number, then the columns taken below the root."""


class SearchEnding(IntEnum):
    EXHAUSTED = 0
    FOUND = 1
    STOPPED = 2
    TOO_LARGE = 3
    NO_MEMORY = 4


class _Mode(IntEnum):
    SEARCH = 0
    SPLIT = 1
    LOG = 2
    SAMPLE = 3
    COUNT = 4


class _Lists(ctypes.Structure):
    _fields_ = (("count", ctypes.c_int32), ("starts", ctypes.c_void_p), ("items", ctypes.c_void_p))


class _EngineInput(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("columns", "observable_count")),
        *((name, ctypes.c_int32) for name in ("may_erase", "may_sign", "may_count_overlaps", "may_pick_kernel")),
        *((name, _Lists) for name in ("rows", "rows_of", "caps", "caps_of", "observables_of")),
        ("prices", ctypes.c_void_p),
        ("kernel", ctypes.c_void_p),
        *((name, ctypes.c_int32) for name in ("heaviest_row", "heaviest_column", "highest_price")),
        ("clashes", ctypes.c_void_p),
        ("budgets", ctypes.c_void_p),
        ("table", ctypes.c_void_p),
        ("signatures", ctypes.c_void_p),
        ("erasure", ctypes.c_void_p),
        ("overlaps", ctypes.c_void_p),
    )


class _Request(ctypes.Structure):
    _fields_ = (
        ("mode", ctypes.c_int32),
        ("limit", ctypes.c_int32),
        *((name, _Lists) for name in ("roots", "bans", "pairs", "paths")),
        ("cut", ctypes.c_int32),
        ("breadth", ctypes.c_int32),
        ("lists_logicals", ctypes.c_int32),
        ("capacity", ctypes.c_int64),
        ("stop", ctypes.POINTER(Stop)),
        ("nodes", ctypes.c_uint64),
        ("estimate", ctypes.c_double),
        ("word", ctypes.c_int32 * MAX_LIMIT),
        ("weight", ctypes.c_int32),
        ("log", ctypes.c_void_p),
        ("frontier", ctypes.c_void_p),
        ("log_size", ctypes.c_int64),
        ("frontier_size", ctypes.c_int64),
    )


class FlatLists(SparseRows):
    """Lists of integers in the layout that C reads. It pickles, and must outlive the structure that points to it."""

    def __bytes__(self) -> bytes:
        return self._starts.tobytes() + self._entries.tobytes()

    @property
    def mean_length(self) -> float:
        return len(self._entries) / max(1, self.count)

    def structure(self) -> _Lists:
        return _Lists(self.count, *self.addresses)


@dataclass(frozen=True)
class Roots:
    """Where the search starts, and what each root rules out for those after it."""

    words: tuple[Word, ...]
    bans: tuple[Word, ...]
    """For a root of one column, its orbit."""
    pairs: tuple[tuple[int, ...], ...]
    """For a root of two columns, its images, end after end."""

    @cached_property
    def flat(self) -> tuple[FlatLists, FlatLists, FlatLists]:
        return FlatLists(self.words), FlatLists(self.bans), FlatLists(self.pairs)

    @cached_property
    def heaviest(self) -> int:
        return max(map(len, self.words))

    @property
    def paths(self) -> list[Path]:
        return [(root,) for root in range(len(self.words))]


class Subtree(NamedTuple):
    path: Path
    place: int
    """Where its records belong in the log of the tree above it."""


@dataclass(frozen=True)
class Outcome:
    status: SearchEnding
    nodes: int
    word: Word | None = None
    log: bytes = b""
    frontier: tuple[Subtree, ...] = ()
    ends: Sequence[int] = ()
    """Where each logged path's records end."""
    estimate: float = 0.0
    logicals: Sequence[int] = ()
    """Those that a listing search met, end after end. Each has `limit` columns, in any order."""


_SEARCH = Library("search", Problem=_EngineInput, Request=_Request)


class _EngineState(NamedTuple):
    width: int
    observable_count: int
    switches: tuple[bool, ...]
    lists: tuple[FlatLists, ...]
    surcharges: tuple[int, ...]


class Engine:
    """Searches one problem. Threads may share it, and it pickles for workers with other CPUs."""

    def __init__(
        self,
        width: int,
        rows: Matrix,
        caps: Matrix,
        observables: Matrix,
        tuning: Tuning = DEFAULT_TUNING,
        surcharges: tuple[int, ...] = (),
    ) -> None:
        # A column's lightest rows come first, and so are packed first: they block the fewest others.
        weights = list(map(len, rows))
        rows_of = [sorted(column, key=weights.__getitem__) for column in transpose(rows, width)]
        lists = tuple(map(FlatLists, (rows, rows_of, caps, transpose(caps, width), transpose(observables, width))))
        switches = tuning.erasure, tuning.signatures, tuning.overlaps, tuning.special_kernels
        self.__setstate__(_EngineState(width, len(observables), switches, lists, surcharges))

    def with_surcharges(self, surcharges: tuple[int, ...]) -> "Engine":
        """The same search, with ties between equal weights broken by a surcharge on each column."""
        return self._with(surcharges=surcharges)

    def _with(self, **changes: Any) -> "Engine":
        engine = object.__new__(Engine)
        engine.__setstate__(self._state._replace(**changes))
        return engine

    @cached_property
    def fingerprint(self) -> str:
        """Of the rows, the caps and the surcharges, which shape the tree. The observables do not."""
        rows, _, caps, *_ = self._state.lists
        surcharges = array("B" if max(self.surcharges, default=0) < 256 else "H", self.surcharges)
        return hashlib.sha256(bytes(rows) + bytes(caps) + surcharges.tobytes()).hexdigest()

    @property
    def mean_row_weight(self) -> float:
        return self._state.lists[0].mean_length

    def __getstate__(self) -> _EngineState:
        return self._state

    def __setstate__(self, state: _EngineState) -> None:
        self._state = state
        self.surcharges: tuple[int, ...] = state.surcharges
        """One for each column, or empty for none."""
        self._prices = array("i", (BASE_PRICE + surcharge for surcharge in state.surcharges or bytes(state.width)))
        numbers = state.width, state.observable_count, *state.switches
        self._problem = _EngineInput(*numbers, *(flat.structure() for flat in state.lists), address(self._prices))
        self._library = library = _SEARCH.load()
        library.search_prepare.restype = ctypes.c_char_p
        kernel = library.search_prepare(ctypes.byref(self._problem))
        weakref.finalize(self, library.search_release, ctypes.byref(self._problem)).atexit = False
        if kernel is None:
            raise MemoryError
        self.kernel: str = kernel.decode()
        self.erases = bool(self._problem.erasure)

    def _run(self, request: _Request) -> SearchEnding:
        return SearchEnding(self._library.search_run(ctypes.byref(self._problem), ctypes.byref(request)))


@dataclass(frozen=True)
class Tree:
    """The search tree that holds a lightest logical, if one weighs at most `limit`."""

    engine: Engine
    roots: Roots
    limit: int
    lists_logicals: bool = False
    """If so, no logical ends a search or a log. None may be lighter than `limit`, or a cut could pass over it."""

    def search(self, paths: Iterable[Path], stop: Stop | None = None) -> Outcome:
        """Finds the first logical of these subtrees. It skips most of their nodes, and counts only those it makes."""
        capacity = (most_listed(self.limit) + 1) * self.limit if self.lists_logicals else 0
        return self._run(_Mode.SEARCH, paths, stop, capacity=capacity)

    def first_logical(self, paths: Iterable[Path], stop: Stop | None = None) -> Word | None:
        return self.search(paths, stop).word

    def all_logicals(self, paths: Iterable[Path], stop: Stop | None = None) -> Sequence[int]:
        """For a tree that lists them. They are cut short once they are more than a list may hold."""
        return self.search(paths, stop).logicals

    def count(self, paths: Iterable[Path], stop: Stop | None = None) -> Outcome:
        """The same, slowly, through every node. The count is the same on every machine."""
        return self._run(_Mode.COUNT, paths, stop)

    def estimate(self, paths: Iterable[Path], breadth: int, stop: Stop | None = None) -> Outcome:
        """An unbiased estimate of the number of nodes, the same on every run. `breadth` buys accuracy."""
        return self._run(_Mode.SAMPLE, paths, stop, breadth=breadth)

    def split(
        self, paths: Iterable[Path], cut: int, capacity: int, stop: Stop | None = None, logged: bool = False
    ) -> Outcome:
        """Walks down to the children whose slack is at most `cut`, and returns those as the frontier."""
        return self._run(_Mode.SPLIT, paths, stop, logged, cut=cut, capacity=capacity)

    def log(self, paths: Iterable[Path], cut: int, capacity: int, stop: Stop | None = None) -> Outcome:
        """The records of these subtrees, with Replay at the children whose slack is at most `cut`."""
        return self._run(_Mode.LOG, paths, stop, True, cut=cut, capacity=capacity)

    def _run(
        self, mode: _Mode, paths: Iterable[Path], stop: Stop | None, logged: bool = False, **options: Any
    ) -> Outcome:
        if not self.roots.heaviest <= self.limit <= MAX_LIMIT:
            raise ValueError(f"the weight limit {self.limit} is out of range")
        ordered = sorted(paths, key=lambda path: path[0])
        lists = (*self.roots.flat, FlatLists(ordered))
        request = _Request(mode, self.limit, *(flat.structure() for flat in lists), **options)
        request.lists_logicals = self.lists_logicals
        is_listing = self.lists_logicals and mode is _Mode.SEARCH
        request.stop = ctypes.pointer(Stop() if stop is None else stop)
        # Unlike a ctypes array, untouched pages of a map cost nothing.
        log = _buffer(request.capacity if logged else 0)
        frontier = _buffer(4 * (request.capacity if mode is _Mode.SPLIT or is_listing else len(ordered)))
        request.log = _address(log) if logged else None
        request.frontier = _address(frontier)
        status = self.engine._run(request)
        if status is SearchEnding.NO_MEMORY:
            raise MemoryError
        if is_listing:
            return Outcome(status, request.nodes, logicals=array("i", frontier[: 4 * request.frontier_size]))
        if status is not SearchEnding.EXHAUSTED:
            return Outcome(status, request.nodes, tuple(sorted(request.word[: request.weight])) or None)
        numbers = array("i", frontier[: 4 * request.frontier_size])
        subtrees, ends = (_read_frontier(tuple(numbers)), ()) if mode is _Mode.SPLIT else ((), numbers)
        return Outcome(status, request.nodes, None, log[: request.log_size], subtrees, ends, request.estimate)


def most_listed(weight: int) -> int:
    return min(MOST_LISTED, MOST_LISTED_ONES // weight)


def _buffer(size: int) -> mmap.mmap:
    return mmap.mmap(-1, max(size, 1), flags=mmap.MAP_PRIVATE)


def _address(buffer: mmap.mmap) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(buffer))


def _read_frontier(numbers: tuple[int, ...]) -> tuple[Subtree, ...]:
    subtrees = []
    start = 0
    while start < len(numbers):
        place, length = numbers[start : start + 2]
        start += 2 + length
        subtrees.append(Subtree(numbers[start - length : start], place))
    return tuple(subtrees)
