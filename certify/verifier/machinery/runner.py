"""One verification's options, its time limit, and its queue of tasks."""

from __future__ import annotations

import random
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass, field

from ..failures import PULSE, Failure, Item, require
from .workers import AnyTask, Submit, Tally, Workload, local_pool

Feed = Callable[[Callable[[AnyTask], None]], None]  # calls its argument with each task of a workload


@dataclass
class Run:
    jobs: int = 1
    time_limit: float | None = None
    library: str | None = None
    allow_replay: bool = True
    started: float = field(default_factory=time.monotonic)
    abandoned: bool = False
    pulse_due: bool = True  # set now and then by the supervisor, so that most pulses cost next to nothing

    workloads: dict[str, Workload] = field(default_factory=dict)
    feeds: list[Feed] = field(default_factory=list)
    waiting: list[AnyTask] = field(default_factory=list)
    running: dict[Future[Tally], list[AnyTask]] = field(default_factory=dict)
    waiting_bytes: int = 0
    tally: Tally = field(default_factory=Counter)

    tasks_seen: int = 0
    tasks_done: int = 0
    log_fraction: float = 0.0  # how much of the work has been cut into tasks
    next_report: float = 0.0

    WINDOW_BYTES = 32 << 20  # of waiting tasks
    WORKLOAD_NUMBERS = 8 << 20  # held by workloads that wait for the rest of the certificate to be checked
    BATCH_SECONDS = 0.02
    REPORT_SECONDS = 0.2
    POLL_SECONDS = 0.05
    CLEAN_UP_SECONDS = 0.3

    def supervise(self, check: Callable[[], Item]) -> Item:
        """Runs the check on another thread, so that the time limit and Ctrl-C act at once, whatever it is doing."""
        outcome: Future[Item] = Future()

        def work() -> None:
            PULSE.set(self.pulse)
            try:
                outcome.set_result(check())
            except BaseException as error:
                outcome.set_exception(error)

        try:
            threading.Thread(target=work, daemon=True).start()
            while not wait([outcome], self.POLL_SECONDS).done:
                self.stop_if_late()
                self.pulse_due = True
        except BaseException:
            self.abandoned = True  # the thread ends at its next pulse
            self.pulse_due = True
            wait([outcome], self.CLEAN_UP_SECONDS)
            raise
        return outcome.result()

    def stop_if_late(self) -> None:
        in_time = self.time_limit is None or time.monotonic() - self.started < self.time_limit
        require(in_time, "the time limit was reached", Failure)

    def pulse(self) -> None:
        if not self.pulse_due:
            return
        self.pulse_due = False
        if self.abandoned:
            raise Failure("stopped")
        self.stop_if_late()
        elapsed = time.monotonic() - self.started
        if elapsed >= self.next_report:
            self.next_report = elapsed + self.REPORT_SECONDS
            self.report()

    def report(self) -> None:
        """Subclasses show progress here."""

    def fraction_done(self) -> float:
        return self.log_fraction * self.tasks_done / max(self.tasks_seen, 1)

    def pool(self) -> AbstractContextManager[Submit]:
        return local_pool(self.workloads, self.library, self.jobs)

    def add(self, workload: Workload, feed: Feed) -> None:
        """Puts off a long part of a proof, so that quick checks come first. It is checked once `finish` returns."""
        if workload.name in self.workloads:
            raise ValueError(f"two workloads are named {workload.name}")
        self.workloads[workload.name] = workload
        self.feeds.append(feed)
        if sum(held.size for held in self.workloads.values()) > self.WORKLOAD_NUMBERS:
            self.finish()

    def finish(self) -> None:
        """Returns only when every task of every workload has been closed."""
        if not self.feeds:
            return
        generator = random.Random(0)
        began = time.monotonic()
        done_before = self.tasks_done

        def advance() -> None:
            while self.waiting and len(self.running) < 2 * self.jobs:
                tasks_a_second = (self.tasks_done - done_before) / (time.monotonic() - began + 0.001)
                batch = self.draw_batch(tasks_a_second / self.jobs, generator)
                self.running[submit(batch)] = batch
            for future in wait(self.running, self.POLL_SECONDS, FIRST_COMPLETED).done:
                self.tally.update(future.result())  # raises whatever a task raised
                self.tasks_done += len(self.running.pop(future))
            self.pulse()

        def hand_over(task: AnyTask) -> None:
            self.waiting.append(task)
            self.waiting_bytes += self.workloads[task.workload].memory_of(task)
            self.tasks_seen += 1
            while self.waiting_bytes > self.WINDOW_BYTES:
                advance()

        with self.pool() as submit:
            for feed in self.feeds:
                feed(hand_over)
            self.log_fraction = 1.0
            while self.waiting or self.running:
                advance()
        self.workloads = {}
        self.feeds = []

    def draw_batch(self, tasks_a_second: float, generator: random.Random) -> list[AnyTask]:
        """Tasks are drawn at random, so that those done are a fair sample for the progress display."""
        fair_share = len(self.waiting) // (4 * self.jobs + 1)
        batch = []
        for _ in range(1 + int(min(tasks_a_second * self.BATCH_SECONDS, fair_share))):
            index = generator.randrange(len(self.waiting))
            task = self.waiting[index]
            self.waiting[index] = self.waiting[-1]
            self.waiting.pop()
            self.waiting_bytes -= self.workloads[task.workload].memory_of(task)
            batch.append(task)
        return batch
