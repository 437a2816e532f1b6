"""Estimates how long a verification has left. No verdict depends on this file."""

from __future__ import annotations

import ctypes
import random
import threading
import time
from collections import Counter
from concurrent.futures import Future
from contextlib import suppress
from contextvars import Context

from .verify import REPLAY, Failure, Node, Reader, Run, Tally, Task, Worker

FAIR_SAMPLE = 50  # finished tasks
TASKS_A_PROBE = 12
BEAM_WIDTH = 24
PREFIX_BYTES = 256
CALIBRATION_SECONDS = 0.02


class _Expander(Reader):
    """Collects the nodes that a replay would go on to search, in place of searching them."""

    def __init__(self, records: bytes = b"") -> None:
        super().__init__([records], Counter())
        self.open_nodes: list[Node] = []
        self.children = 0

    def replay_child(self, parent: Node, qubit: int) -> None:
        self.children += 1
        if child := parent.open_child(qubit):
            self.open_nodes.append(child)


class Forecast:
    """Extrapolates from finished tasks. While those are few, it samples the trees of the others."""

    def __init__(self, run: Run) -> None:
        self._run, self._random = run, random.Random(0)
        self._began: float | None = None
        self._running_since: dict[Future[Tally], float] = {}
        self._probes: list[float] = []  # each estimates the mean number of nodes in a task that is not done
        self._probed_at = -1
        self._probing_seconds = 0.0
        self._nodes_a_second: float | None = None

    def seconds_left(self) -> float | None:
        run, now = self._run, time.monotonic()
        if not run.running:
            return None
        self._began = self._began or now
        self._running_since = {future: self._running_since.get(future, now) for future in run.running}
        elapsed, longest = now - self._began, now - min(self._running_since.values())
        extrapolated = elapsed * (1 / run.fraction_done() - 1) if run.tasks_done >= FAIR_SAMPLE else 0.0
        if extrapolated and longest <= max(2.0, elapsed / 5):
            return extrapolated
        return max(extrapolated, self._seconds_by_probing(now, elapsed)) or None

    def _seconds_by_probing(self, now: float, elapsed: float) -> float:
        """Zero while nothing is known."""
        run = self._run
        if self._probing_seconds < min(0.3 * elapsed - 0.1, 0.5 + 0.01 * elapsed):
            self._probe()
            self._probing_seconds += time.monotonic() - now
        if not self._probes or self._nodes_a_second is None:
            return 0.0
        tasks_left = run.tasks_seen / run.log_fraction - run.tasks_done
        spent = sum(now - since for since in sorted(self._running_since.values())[: run.jobs])
        work = sum(self._probes) / len(self._probes) * tasks_left / self._nodes_a_second - spent
        return max(0.0, work / min(run.jobs, tasks_left))

    def _probe(self) -> None:
        run = self._run
        tasks = [*run.waiting, *(task for batch in run.running.values() for task in batch)]
        if run.tasks_done - self._probed_at > len(tasks) // 4:
            self._probes, self._probed_at = [], run.tasks_done
        sample = self._random.sample(tasks, min(len(tasks), TASKS_A_PROBE))
        # An empty context has no pulse, which would lead back here.
        self._probes.append(Context().run(self._count_nodes, sample) / len(sample))

    def _count_nodes(self, tasks: list[Task]) -> float:
        """Follows a few nodes of each level, each of which stands for a number of others."""
        total, level, path = 0.0, [], []
        for task in tasks:
            reader = _Expander(task.records[:PREFIX_BYTES])
            with suppress(Failure):
                reader.close_from_log(task.node(self._run.searches[task.side]))
            weight = max(1.0, len(task.records) / PREFIX_BYTES)
            total += weight * (reader.children + reader.offset / 2)
            level += [(node, weight) for node in reader.open_nodes]
        while level:
            if len(level) > BEAM_WIDTH:
                nodes, weights = zip(*level, strict=True)
                level = [
                    (node, sum(weights) / BEAM_WIDTH) for node in self._random.choices(nodes, weights, k=BEAM_WIDTH)
                ]
            path.append([_replay_task(node) for node, _ in level])
            following = []
            for node, weight in level:
                reader = _Expander()
                with suppress(Failure):
                    reader.rule_replay(node)
                total += weight * reader.children
                following += [(child, weight) for child in reader.open_nodes]
            level = following
        if self._nodes_a_second is None:
            self._calibrate([task for tasks in reversed(path) for task in tasks] or tasks)
        return total

    def _calibrate(self, tasks: list[Task]) -> None:
        """Times this machine on subtrees, the smallest first."""
        worker, stop = Worker(self._run.searches, self._run.library), ctypes.c_int()
        alarm = threading.Timer(10 * CALIBRATION_SECONDS, setattr, (stop, "value", 1))
        alarm.start()
        try:
            with suppress(Failure):
                for task in tasks:
                    began = time.thread_time()
                    nodes = worker.run([task], stop).total()
                    seconds = max(time.thread_time() - began, 1e-6)
                    self._nodes_a_second = max(self._nodes_a_second or 0.0, nodes / seconds)
                    if seconds > CALIBRATION_SECONDS:
                        break
        finally:
            alarm.cancel()


def _replay_task(node: Node) -> Task:
    return Task(node.search.side, node.root, node.taken, list(node.banned), list(node.packed), bytes([REPLAY]), 0)
