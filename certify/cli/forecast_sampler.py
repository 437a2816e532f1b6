"""Estimates the seconds of a search's tasks by sampling their trees. It runs apart from the verifier, untrusted."""

from __future__ import annotations

import ctypes
import io
import random
import threading
import time
from collections import Counter, defaultdict
from contextlib import suppress
from contextvars import Context
from operator import itemgetter

from certify.verifier.verify import (
    REPLAY,
    Failure,
    Node,
    Reader,
    Search,
    SearchWorkload,
    Task,
    Worker,
    Workload,
    task_of,
)

TASKS_A_SLACK = 4
BEAM_WIDTH = 24
PREFIX_BYTES = 256
CALIBRATION_SECONDS = 0.02


class _Expander(Reader):
    """Collects the nodes that a replay would go on to search, in place of searching them."""

    def __init__(self, records: bytes = b"") -> None:
        super().__init__(io.BytesIO(records).read, in_piece=True)
        self.open_nodes: list[Node] = []
        self.children = 0

    def replay_child(self, parent: Node, column: int) -> None:
        self.children += 1
        if child := parent.open_child(column):
            self.open_nodes.append(child)


class _Sampler:
    def __init__(self) -> None:
        self._random = random.Random(0)
        self._workloads: dict[str, Workload] = {}
        self._workload_names: dict[Search, str] = {}
        self._nodes_a_second: float | None = None

    def mean_seconds(self, workloads: dict[str, Workload], library: str | None, tasks: list[Task]) -> float:
        """Zero if nothing could be timed."""
        self._workloads |= workloads
        nodes, subtrees = self._count_nodes(tasks)
        if self._nodes_a_second is None:
            self._calibrate([*subtrees, *tasks], library)
        return nodes / len(tasks) / self._nodes_a_second if self._nodes_a_second else 0.0

    def _count_nodes(self, tasks: list[Task]) -> tuple[float, list[Task]]:
        """Follows a few nodes of each level, each of which stands for a number of others.

        Also gives a few of those nodes for each slack, which predicts the size of a subtree. The smallest come first.
        """
        total, level = 0.0, []
        by_slack: defaultdict[int, list[Task]] = defaultdict(list)
        for task in tasks:
            workload = self._workloads[task.workload]
            if not isinstance(workload, SearchWorkload):
                continue
            self._workload_names[workload.search] = workload.name
            reader = _Expander(task.records[:PREFIX_BYTES])
            with suppress(Failure):
                reader.close_from_log(task.node(workload.search))
            weight = max(1.0, len(task.records) / PREFIX_BYTES)
            total += weight * (reader.children + reader.offset / 2)
            level += [(node, weight) for node in reader.open_nodes]
        while level:
            if len(level) > BEAM_WIDTH:
                nodes, weights = zip(*level, strict=True)
                # A replay changes its node, so one that is drawn twice is followed once, with twice the weight.
                drawn = Counter(self._random.choices(range(len(nodes)), weights, k=BEAM_WIDTH))
                level = [(nodes[index], times * sum(weights) / BEAM_WIDTH) for index, times in drawn.items()]
            following = []
            for node, weight in level:
                by_slack[node.search.limit - len(node.taken) - len(node.packed)].append(self._replay_task(node))
                reader = _Expander()
                with suppress(Failure):
                    reader.rule_replay(node)
                total += weight * reader.children
                following += [(child, weight) for child in reader.open_nodes]
            level = following
        return total, [task for slack in sorted(by_slack) for task in by_slack[slack][:TASKS_A_SLACK]]

    def _calibrate(self, tasks: list[Task], library: str | None) -> None:
        """Times this machine on subtrees, the smallest first.

        The nodes of the longest are estimated like all others, since replay.c closes most of them without counting.
        """
        needed = {task.workload: self._workloads[task.workload] for task in tasks}
        worker, stop = Worker(needed, library), ctypes.c_int()
        timed: list[tuple[float, Task]] = []
        alarm = threading.Timer(10 * CALIBRATION_SECONDS, setattr, (stop, "value", 1))
        alarm.start()
        try:
            with suppress(Failure):
                for task in tasks:
                    began = time.thread_time()
                    Context().run(worker.run, [task], stop)  # its pulse watches `stop`, which must not end the counting
                    timed.append((max(time.thread_time() - began, 1e-6), task))
                    if timed[-1][0] > CALIBRATION_SECONDS:
                        break
        finally:
            alarm.cancel()
        if timed:
            longest = sorted(timed, key=itemgetter(0))[-TASKS_A_SLACK:]
            self._nodes_a_second = max(max(self._count_nodes([task])[0], 1.0) / seconds for seconds, task in longest)

    def _replay_task(self, node: Node) -> Task:
        return task_of(self._workload_names[node.search], node, bytes([REPLAY]), 0)


# What a `Forecast` calls. Its child lives for one verification, and so does this sampler.
mean_seconds = _Sampler().mean_seconds
