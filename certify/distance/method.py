"""The one interface of proof methods: does it apply, what will it cost, run it, give its evidence.

Costs are nominal nanoseconds of one core. They are counted and never timed, so that the steps of a run, and with them
its certificate, are the same on every machine.
"""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from certify.algebra.words import Word
from certify.distance.context import RunContext
from certify.distance.structure import Structure


@dataclass(frozen=True)
class Proof:
    """Evidence that no logical is lighter than `lower`. Each rule has a subclass, and a writer in `prover/rules.py`."""

    lower: int


@dataclass(frozen=True)
class TrivialProof(Proof):
    lower: int = 1


@dataclass(frozen=True)
class Finding:
    """What a step found: a proof, a logical, both, or nothing new."""

    proof: Proof | None = None
    logical: Word | None = None


@dataclass(frozen=True)
class Aim:
    target: int
    """The lower bound that is wanted. No step needs to prove more."""
    most_cost: float = math.inf
    """No step that costs more is run."""
    problems_waiting: int = 1
    """How many problems like this one must reach the target in the time that is left."""
    upper: int = sys.maxsize
    """The weight of the lightest logical known. It is never below the target."""
    cost_to_beat: float = math.inf
    """A method whose next weight costs more than this will not be chosen, and need not plan."""


@dataclass(frozen=True)
class Step:
    limit: int
    """The step proves that no logical weighs this much or less, or else it finds one. 0 if it proves nothing."""
    cost: float
    run: Callable[[], Finding | None]
    """Gives None if it was stopped and has nothing to show."""
    is_last: bool = False
    """Whether it reaches the target."""
    finds_witnesses: bool = False
    """Whether it is likely to meet the lightest logicals above its limit too."""
    saved_share: float | None = None
    """How much of it an earlier run has done. None for a method that saves no work."""


class Timing(NamedTuple):
    """What the user is told of some work."""

    nodes: float
    seconds: float


class Work(NamedTuple):
    """A last step that is still to come."""

    cost: float
    """Infinite if there is no such step."""
    nodes: float
    rehearse: Callable[[float], Timing | None] | None = None
    """Times a part of the step for at most about so many seconds, and tells what all of it will cost."""


NO_WAY = Work(math.inf, math.inf)


def cost_of(forecast: list[Work]) -> float:
    return sum(work.cost for work in forecast)


class Method(ABC):
    """One way to raise the lower bound of one problem. Making one is cheap; the work starts with `plan`."""

    def __init__(self, structure: Structure, run: RunContext) -> None:
        self.structure = structure
        self.problem = structure.problem
        self.run = run
        self.tuning = run.tuning

    @abstractmethod
    def applies(self) -> bool:
        """Whether the method can prove anything about this problem."""

    def setup_cost(self) -> float:
        """A step of another method that costs less than this is not worth setting this one up for."""
        return 0

    def free_proof(self) -> Proof:
        """What it proves with no work to speak of."""
        return TrivialProof()

    def look_for_witness(self, cost: float) -> Word | None:
        """For a method that works on smaller problems: a logical from this much witness search on those."""
        return None

    def nodes_for(self, cost: float) -> float:
        """Work that has no nodes is shown as that many of the same cost."""
        return cost / self.tuning.node_ns

    def saved_steps(self, lower: int, aim: Aim) -> list[Step]:
        """Those that an earlier run began or finished, and that would raise the bound towards the target."""
        return []

    @abstractmethod
    def plan(self, lower: int, aim: Aim) -> Step | None:
        """The next step from the bound `lower`, which any method may have proved; None if it can prove no more."""

    @abstractmethod
    def forecast(self, lower: int, target: int) -> list[Work]:
        """What it takes to reach the target, if no logical is lighter."""
