"""Lists all lightest logicals of a problem, by orbit. The search to their weight meets an image of each.

Surcharges would leave out the dearer of two tied words, and Project merges columns, so neither is used.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from certify.algebra.words import Word
from certify.distance.checkpoint import BatchTally
from certify.distance.context import RunContext
from certify.distance.method import NO_WAY, Work
from certify.distance.search.engine import MAX_LIMIT, Tree, most_listed
from certify.distance.search.method import SearchMethod, SearchProof
from certify.distance.structure import Structure
from certify.distance.symmetry.permutations import Permutation, all_images
from certify.durations import format_duration


class OrbitList:
    """Logicals of one weight: all images of `representatives` under `symmetries`."""

    def __init__(self, weight: int, symmetries: Iterable[Permutation] = ()) -> None:
        self.weight = weight
        self.symmetries = tuple(symmetries)
        self.representatives: list[Word] = []
        self.words: set[Word] = set()
        self.room = most_listed(weight)
        self.has_overflowed = False

    def add(self, word: Word) -> bool:
        """Whether its orbit is new."""
        if word in self.words or self.has_overflowed:
            return False
        room = self.room - len(self.words)
        orbit = all_images(word, self.symmetries, most=room + 1)
        self.has_overflowed = len(orbit) > room
        if not self.has_overflowed:
            self.representatives.append(word)
            self.words.update(orbit)
        elif room > len(self.words):
            # Most of the list would be lost with this orbit. Without symmetries, a part of it can stay.
            self.words.update(orbit[:room])
            self.symmetries, self.representatives = (), sorted(self.words)
        return True


class ListingSearch(SearchMethod):
    """The problem has no logical lighter than `weight`. `found` holds those of that weight that were met so far."""

    name = "count"
    activity = "listing"

    def __init__(self, structure: Structure, run: RunContext, weight: int) -> None:
        super().__init__(structure, run)
        self.tuning = replace(run.tuning, surcharges=False, parity=False)
        self.weight = weight
        self.found = OrbitList(weight)

    def applies(self) -> bool:
        return super().applies() and self.weight <= MAX_LIMIT

    def work(self) -> Work:
        return self.forecast(self.weight, self.weight + 1)[0] if self.applies() else NO_WAY

    @property
    def was_begun(self) -> bool:
        return self.saved_plan(self.weight) is not None

    def list_all(self) -> SearchProof | None:
        """The proof that `found` is complete. None if the run was stopped, or the list is full."""
        plan = self._plan_for(self.weight)
        if self.run.stop.is_set:
            return None
        self.found = OrbitList(self.weight, plan.symmetries)
        for _, word in self.tally(self.weight).words if self.was_begun else ():
            self.found.add(word)
        seconds = self.run.seconds_for(plan.cost)
        if seconds > min(self.tuning.long_job_seconds, self.run.seconds_left):
            duration = f"about {plan.nodes:.1e} nodes and {format_duration(seconds)}"
            self.run.watcher.notify(
                f"the count of {self.structure.label} needs {duration}. Until then it is 'at least'."
            )
        if not self._search_in_batches(plan) or self.found.has_overflowed:
            return None
        return SearchProof(plan.bound, self.problem, plan, lists_logicals=True)

    def count_batch(self, tally: BatchTally, result: Sequence[int], nodes: int) -> None:
        for start in range(0, len(result), self.weight):
            if self.found.has_overflowed:
                break
            if self.found.add(word := tuple(sorted(result[start : start + self.weight]))):
                tally.words.append((tally.done, word))
        tally.add(None, nodes)

    def is_cut_short(self, limit: int) -> bool:
        return self.found.has_overflowed

    def _as_searched(self, tree: Tree) -> Tree:
        return replace(tree, lists_logicals=True)

    def _job(self, tree: Tree) -> Callable[..., Any]:
        return self._as_searched(tree).all_logicals
