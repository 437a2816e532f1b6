"""Shares the work among the symmetries that a schedule may keep: the largest first, and smaller ones when stuck."""

from collections.abc import Iterable

from certify.memory.patterns import Pattern
from certify.memory.tuning import LEAST_PATIENCE_NS


class Relaxation:
    """Half the symmetry makes a proof twice as dear, and so gets half the work."""

    def __init__(self, patterns: Iterable[Pattern], proof_cost: float) -> None:
        self._spent = dict.fromkeys(patterns, max(LEAST_PATIENCE_NS, proof_cost))

    @property
    def is_exhausted(self) -> bool:
        return not self._spent

    def choose(self) -> Pattern:
        return min(self._spent, key=lambda pattern: self._spent[pattern] * len(pattern.leaders))

    def charge(self, pattern: Pattern, cost: float) -> None:
        self._spent[pattern] += cost

    def drop(self, pattern: Pattern) -> None:
        del self._spent[pattern]
