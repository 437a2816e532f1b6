"""Estimates how long a verification has left. It only counts tasks: their trees are sampled in another process."""

from __future__ import annotations

import queue
import random
import threading
import time
from concurrent.futures import Future
from contextlib import closing, suppress

from certify.errors import Abandoned
from certify.runtime.overruns import giving_up_when
from certify.verifier.verify import Run, Tally, Task, Workload

FAIR_SAMPLE = 50  # finished tasks
TASKS_A_PROBE = 12
SECONDS_BEFORE_PROBING = 0.5  # a shorter search does not pay for starting a process


_Question = tuple[dict[str, Workload], str | None, list[Task]]  # workloads not sent before, replay.c, and a sample


class Forecast:
    """Extrapolates from finished tasks. While those are few, it has the trees of the others sampled."""

    def __init__(self, run: Run) -> None:
        self._run, self._random = run, random.Random(0)
        self._began: float | None = None
        self._running_since: dict[Future[Tally], float] = {}
        self._probes: list[float] = []  # each estimates the mean seconds of a task that is not done
        self._probed_at = -1
        self._probing_seconds = 0.0
        self._is_probing = False
        self._sent: set[str] = set()
        self._questions: queue.SimpleQueue[_Question | None] | None = None
        self._is_closed = False

    def close(self) -> None:
        self._is_closed = True
        if self._questions is not None:
            self._questions.put(None)

    def seconds_left(self) -> float | None:
        run, now = self._run, time.monotonic()
        if not run.running:
            return None
        self._began = self._began or now
        self._running_since = {future: self._running_since.get(future, now) for future in run.running}
        elapsed, longest = now - self._began, now - min(self._running_since.values())
        extrapolated = (
            elapsed * (1 / run.fraction_done() - 1) if run.tasks_done >= FAIR_SAMPLE and run.log_fraction else 0.0
        )
        if extrapolated and longest <= max(2.0, elapsed / 5):
            return extrapolated
        return max(extrapolated, self._seconds_by_probing(now, elapsed)) or None

    def _seconds_by_probing(self, now: float, elapsed: float) -> float:
        """Zero while nothing is known."""
        run = self._run
        allowance = min(0.3 * (elapsed - SECONDS_BEFORE_PROBING), 1 + 0.01 * elapsed)
        if not self._is_probing and self._probing_seconds < allowance:
            self._probe()
        probes = self._probes
        if not probes or not run.log_fraction:
            return 0.0
        tasks_left = run.tasks_seen / run.log_fraction - run.tasks_done
        spent = sum(now - since for since in sorted(self._running_since.values())[: run.jobs])
        work = sum(probes) / len(probes) * tasks_left - spent
        return max(0.0, work / min(run.jobs, tasks_left))

    def _probe(self) -> None:
        run = self._run
        unfinished = [*run.waiting, *(task for batch in run.running.values() for task in batch)]
        tasks = [task for task in unfinished if isinstance(task, Task)]
        if not tasks:
            return
        sample = self._random.sample(tasks, min(len(tasks), TASKS_A_PROBE))
        unsent = {task.workload: run.workloads[task.workload] for task in sample if task.workload not in self._sent}
        self._sent.update(unsent)
        if run.tasks_done - self._probed_at > len(tasks) // 4:
            self._probes, self._probed_at = [], run.tasks_done
        self._is_probing = True
        self._questions = self._questions or self._start_sampler()
        self._questions.put((unsent, run.library, sample))

    def _start_sampler(self) -> queue.SimpleQueue[_Question | None]:
        questions: queue.SimpleQueue[_Question | None] = queue.SimpleQueue()
        threading.Thread(target=self._converse, args=(questions,), daemon=True).start()
        return questions

    def _converse(self, questions: queue.SimpleQueue[_Question | None]) -> None:
        """All that comes back is a number. If the sampler fails, no more is asked: the verdict needs no forecast."""
        from certify.runtime.processes import Child

        with (
            suppress(Exception, Abandoned),
            closing(Child("certify.cli.forecast_sampler", trusted=False)) as sampler,
            giving_up_when(lambda: self._is_closed),
        ):
            for question in iter(questions.get, None):
                began = time.monotonic()
                if 0 < (seconds := float(sampler.call("mean_seconds", *question))) < float("inf"):
                    self._probes = [*self._probes, seconds]
                self._probing_seconds += time.monotonic() - began
                self._is_probing = False
