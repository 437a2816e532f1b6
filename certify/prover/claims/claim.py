"""The one interface of claims beyond the distance."""

import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from certify.distance.method import Work
from certify.distance.search.method import SearchProof
from certify.distance.solver import Solver
from certify.prover.claims.request import ClaimRequest
from certify.prover.claims.subject import Subject


class WrittenClaim(NamedTuple):
    entry: dict[str, Any]
    """As docs/claims-format.md defines it, but for its name."""
    searches: list[SearchProof]
    """In the order of their logs."""


class ClaimProver(ABC):
    """Making one refuses a request that does not fit the input, so that no search is wasted."""

    name: str
    """In the certificate. It also opens the names of the claim's problems, and so of their work in a checkpoint."""

    def __init__(self, subject: Subject, request: ClaimRequest) -> None:
        self.subject = subject
        self.run = subject.run
        self.finished = False
        """Whether more time would change nothing."""
        self.warnings: list[str] = []
        """Why a finished claim says less than was asked."""

    @abstractmethod
    def solve(self, distance: Solver, most_cost: float = math.inf) -> None:
        """Works until it is finished or stopped, or the next step costs more. `distance` has witnesses."""

    @abstractmethod
    def forecast(self, distance: Solver) -> list[Work]:
        """What is left after `solve`, if the best witnesses are lightest."""

    @abstractmethod
    def write(self, distance: Solver) -> WrittenClaim | None:
        """What has been established, even if `solve` was never reached. None if that is nothing."""
