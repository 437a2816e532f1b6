"""What the steps of one run share: its workers, its clock, its checkpoint and whoever watches it."""

import ctypes
import math
import time
from dataclasses import dataclass

from certify.distance.checkpoint import Checkpoint
from certify.distance.watcher import Watcher
from certify.distance.workers import Workers

# Used to weigh search against other work. A measured figure would make the steps of a run depend on timing.
NOMINAL_NANOSECONDS_PER_NODE = 100
SECONDS_TO_TRUST_RATE = 0.2


@dataclass
class Run:
    local: Workers
    searchers: Workers
    checkpoint: Checkpoint
    watcher: Watcher
    stop: ctypes.c_int
    """Set by the deadline or by an interrupt. Every long step polls it."""
    interrupt: ctypes.c_int
    deadline: float = math.inf
    """On the monotonic clock."""
    timed_nodes: int = 0
    timed_seconds: float = 0.0

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def knows_rate(self) -> bool:
        return self.timed_seconds >= SECONDS_TO_TRUST_RATE and self.timed_nodes > 0

    def seconds_for(self, nodes: float) -> float:
        """At the rate of the searches so far."""
        if self.knows_rate:
            return nodes * self.timed_seconds / self.timed_nodes
        return nodes * NOMINAL_NANOSECONDS_PER_NODE / 1e9 / self.searchers.slots
