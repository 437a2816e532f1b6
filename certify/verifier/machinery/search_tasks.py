"""Spreads a search over cores: each piece or replay of the log becomes a task, for Python or for replay.c."""

from __future__ import annotations

import ctypes
import io
import itertools
from array import array
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..failures import Failure, Rejected, Unreadable, paced, require
from ..reading.text import ChunkedFile, ChunkStream
from ..rules.search import REPLAY, LogFault, Node, Reader, Search, follow_log, log_fault
from ..words import Matrix, Word
from .runner import Run
from .workers import AnyTask, Closer, Tally, Workload

# In the order of `enum Event` in replay.c.
EVENTS = ("stabilizer", "replay", "closing pack", "closing branch", "pack", "branch", "replayed node")
C_HEAD = 12  # HEAD in replay.c
C_BUDGET = 1 << 30  # fits in 32 bits, and bans as little as any larger budget: W + 1 columns cost far less


class Task(NamedTuple):
    """A node, and the records that must close it."""

    workload: str
    root: int
    taken: Word
    banned: Word
    packed: Word
    records: bytes
    offset: int  # of the records in the log, for messages

    def node(self, search: Search) -> Node:
        node = Node(search, self.root)
        for column in paced(self.taken):
            node = node.take(column)
        node.ban(self.banned)
        for row in self.packed:
            node.rule_pack(row)
        return node


def task_of(workload: str, node: Node, records: bytes, offset: int) -> Task:
    return Task(workload, node.root, node.taken, array("i", node.banned), list(node.packed), records, offset)


class TaskCutter(Reader):
    """Reads what lies outside pieces, and hands over each piece and each replay with the node that it must close."""

    def __init__(self, read: Callable[[int], bytes], workload: str, hand_over: Callable[[Task], None]) -> None:
        super().__init__(read)
        self.workload = workload
        self.hand_over = hand_over

    def close_piece(self, node: Node, records: bytes) -> None:
        self.hand_over(task_of(self.workload, node, records, self.offset - len(records)))

    def close_by_replay(self, node: Node) -> None:
        self.close_piece(node, bytes([REPLAY]))


class SearchWorkload(Workload):
    def __init__(self, search: Search, log: str, side: str) -> None:
        self.search = search
        self.name = log
        self.side = side
        self.size = search.size()

    def memory_of(self, task: Task) -> int:
        return 500 + len(task.records) + 4 * len(task.banned)

    def closer(self, library: ctypes.CDLL | None) -> Closer:
        if library is None:
            return self.close_in_python
        is_new_enough = not self.search.listed or hasattr(library, "replay_reads_lists")
        require(is_new_enough, "the library was built from an older replay.c", Unreadable)
        return partial(self.close_in_c, library, c_tables(self.search))

    def add_events(self, reader: Reader, tally: Tally) -> None:
        for (event, weight), count in reader.events.items():
            tally[self.side, event, weight] += count

    def close_in_python(self, task: Task, tally: Tally, stop: ctypes.c_int) -> None:
        reader = Reader(io.BytesIO().read)
        reader.offset = task.offset + len(task.records)
        try:
            reader.close_piece(task.node(self.search), task.records)
        except Rejected as error:
            raise log_fault(self.name, task.root, reader.offset, error) from None
        self.add_events(reader, tally)

    def close_in_c(self, library: ctypes.CDLL, tables: list[Any], task: Task, tally: Tally, stop: ctypes.c_int) -> None:
        counts = (ctypes.c_uint64 * (len(EVENTS) * (self.search.limit + 1)))()
        offset = ctypes.c_int32()
        reason = ctypes.c_char_p()
        results = (counts, ctypes.byref(offset), ctypes.byref(reason))
        status = library.close_task(*tables, c_node(task), task.records, ctypes.byref(stop), *results)
        text = (reason.value or b"").decode()
        require(status in (0, 1), text, Failure)
        require(status == 0, str(log_fault(self.name, task.root, task.offset + offset.value, text)), LogFault)
        for index, count in enumerate(counts[:]):
            if count:
                weight, event = divmod(index, len(EVENTS))
                tally[self.side, EVENTS[event], weight] += count


def queue_search(run: Run, workload: SearchWorkload, source: ChunkedFile, chunks: list[str], chunk_count: int) -> None:
    """The log is read when the run finishes. `chunk_count` is that of the whole file, for the progress display."""

    def feed(hand_over: Callable[[AnyTask], None]) -> None:
        def note_progress(task: AnyTask) -> None:
            run.log_fraction = source.chunks_read / chunk_count
            hand_over(task)

        reader = TaskCutter(ChunkStream(source.chunks(chunks, "log")).read, workload.name, note_progress)
        follow_log(workload.search, reader, workload.name)
        workload.add_events(reader, run.tally)

    run.add(workload, feed)


def c_lists(lists: Matrix) -> ctypes.Array[ctypes.c_int32]:
    """One array a, in which list i runs from a[a[i]] to just before a[a[i + 1]]."""
    flat = array("i", itertools.accumulate(map(len, lists), initial=len(lists) + 1))
    for entries in lists:
        flat.extend(entries)
    return (ctypes.c_int32 * len(flat)).from_buffer(flat)


def c_node(task: Task) -> ctypes.Array[ctypes.c_int32]:
    return c_lists([[task.root, len(task.records)], task.taken, task.banned, task.packed])


def c_tables(search: Search) -> list[ctypes.Array[ctypes.c_int32]]:
    """The first six arguments of `close_task` in replay.c."""
    longest_row = max(map(len, search.rows), default=0)
    heaviest_column = max(map(len, search.rows_of), default=0)
    most_odd_rows = min(len(search.rows), search.limit * heaviest_column)
    sizes = [search.width, len(search.rows), len(search.caps), search.observable_count, search.limit]
    sizes += [longest_row, most_odd_rows, search.allow_replay, search.highest_price]
    heads: list[int] = []
    for row in paced(search.rows):
        heads += row[:C_HEAD]
        heads += [search.width] * (C_HEAD - len(row))
    tails = [row[C_HEAD:] for row in search.rows]
    budgets = [min(budget, C_BUDGET) for budget in search.budgets]
    listed = [column for word in paced(sorted(search.listed)) for column in word]
    vectors = [sizes, search.last_root, search.caps_in_force, budgets, heads, search.prices, listed]
    tables: list[Matrix] = [vectors, tails, search.rows_of, search.caps, search.caps_of, search.observables_of]
    return [c_lists(table) for table in paced(tables)]
