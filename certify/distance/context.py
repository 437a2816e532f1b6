"""What the steps of one run share: its workers, its clock, its checkpoint and whoever watches it."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from weakref import WeakValueDictionary

from certify.distance.checkpoint import Checkpoint
from certify.distance.search.engine import Tree
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.runtime.progress import Watcher
from certify.runtime.stop import Stop
from certify.runtime.workers import Workers


@dataclass
class RunContext:
    local: Workers
    searchers: Workers
    checkpoint: Checkpoint
    watcher: Watcher
    stop: Stop
    """Set by the deadline or by an interrupt. Every long step polls it."""
    interrupt: Stop
    tuning: Tuning = DEFAULT_TUNING
    deadline: float = math.inf
    """On the monotonic clock."""
    headline: Callable[[], str] = str
    """The bounds so far, for progress."""
    spent_cost: float = 0.0
    """Of all exhaustive steps so far."""
    timed_cost: float = 0.0
    timed_seconds: float = 0.0
    trees: WeakValueDictionary[object, Tree] = field(default_factory=WeakValueDictionary)
    """By problem and plan, those that a planner still holds. The log of a large one need not build it again."""

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def knows_rate(self) -> bool:
        return self.timed_seconds >= self.tuning.seconds_to_trust_rate and self.timed_cost > 0

    def describe(self, activity: str) -> str:
        return f"{self.headline()}: {activity}"

    @contextmanager
    def stop_within(self, seconds: float) -> Iterator[Stop]:
        """A flag for one piece of work, which is set after this long or when the run stops."""
        stop, end = Stop(), time.monotonic() + seconds
        with stop.set_when(lambda: self.stop.is_set or time.monotonic() >= end):
            yield stop

    def seconds_for(self, cost: float) -> float:
        """On all workers, at the rate of the batches so far."""
        if self.knows_rate:
            return cost * self.timed_seconds / self.timed_cost
        return cost / 1e9 / self.searchers.slots

    def has_time_for(self, cost: float) -> bool:
        return self.seconds_for(cost) * self.tuning.time_margin < self.seconds_left
