"""What is found out about a problem when a method first asks: components, light rows, null words and symmetries."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from certify.algebra.words import Matrix, Sums, Word, all_sums, column_weights
from certify.distance.context import RunContext
from certify.distance.light_rows import derive_rows, looks_complete
from certify.distance.symmetry.finder import RowSpace, Symmetry, find_problem_symmetry, find_symmetry
from certify.light_words.cycles import shortest_logical
from certify.problem import Problem

if TYPE_CHECKING:
    from certify.distance.projection.components import Components


@dataclass(frozen=True)
class ProofOptions:
    """What a reduction asks of the proof of its problem. Smaller problems that are derived from it are left free."""

    search_first: bool = False
    """Whether the Split and Project rules wait until the steps of the search are no longer small."""
    roots_everywhere: bool = False
    """Whether every orbit gets a root, and not only those that meet an observable."""
    highest_surcharge: float = math.inf


FREE = ProofOptions()


class Structure:
    """`name` keys the problem's work in a checkpoint, and `label` names it to the user, as in "the X side"."""

    def __init__(self, problem: Problem, name: str, label: str, run: RunContext, options: ProofOptions = FREE) -> None:
        self.problem = problem
        self.options = options
        self.name = name
        self.label = label
        self.dual: Structure | None = None
        """The problem whose checks are this one's null words. It shares this one's findings."""
        self._run = run
        self.tuning = run.tuning

    def pair_with(self, dual: Structure) -> None:
        self.dual, dual.dual = dual, self

    @cached_property
    def components(self) -> Components:
        from certify.distance.projection.components import find_components  # Imports NumPy.

        self._run.watcher.progress("finding the checks that belong together")
        return find_components(self.problem)

    @cached_property
    def graph_logical(self) -> Word | None:
        """A lightest logical whose columns each lie in at most two checks, as Stim's graphlike search finds."""
        problem = self.problem
        if not self.tuning.graph_witnesses:
            return None
        weights = column_weights(problem.checks, problem.width)
        if not any(weights[column] <= 2 for observable in problem.observables for column in observable):
            return None
        edges = [column for column, weight in enumerate(weights) if weight <= 2]
        graph = problem.restricted_to(edges)
        cycle = shortest_logical(graph.width, graph.checks, graph.observables)
        return cycle and tuple(edges[place] for place in cycle)

    @cached_property
    def check_sums(self) -> Sums:
        """Sums of checks that are light, and so help to prune. Where null words abound, as in circuits, they do not."""
        problem = self.problem
        if len(self.found_null_words) > problem.width or self._has_tiny_tree():
            return []
        if self._run.stop.is_set or not self.tuning.derived_rows:
            return []
        return derive_rows(problem.checks, problem.width, self.tuning)

    @cached_property
    def null_sums(self) -> Sums:
        """The same for the problem's listed null words."""
        return self.dual.check_sums if self.dual else ()

    @cached_property
    def found_null_words(self) -> Matrix:
        """The lightest null words, where the problem does not list them."""
        if self.problem.lists_kernel or self._run.stop.is_set or not self.tuning.found_null_words:
            return ()
        from certify.distance.null_words import find_null_words  # Imports NumPy.

        return find_null_words(self.problem, self.tuning)

    @property
    def light_null_words(self) -> Matrix:
        """All that are known: those listed, their light sums, and those found."""
        listed = self.problem.null_words
        sums = all_sums(listed, self.null_sums)
        return tuple(filter(None, dict.fromkeys((*listed, *sums, *self.found_null_words))))

    @cached_property
    def symmetry(self) -> Symmetry:
        """Its `exchange`, if any, turns this problem into its dual, and the dual into this one."""
        if self.dual and self.dual.name < self.name:
            return self.dual.symmetry
        run, problem, tuning = self._run, self.problem, self.tuning
        if not tuning.symmetry:
            return Symmetry()
        run.watcher.progress("finding symmetries")
        checks = RowSpace(problem.checks, self.check_sums)
        null_words = RowSpace(problem.null_words, self.null_sums) if self.dual else None
        seconds = run.seconds_left * tuning.symmetry_share_of_time if math.isfinite(run.deadline) else None
        if null_words is None:
            return find_problem_symmetry(problem, checks, seconds, run.stop, tuning)
        return find_symmetry(problem.width, null_words, checks, seconds, run.stop, tuning)

    def _has_tiny_tree(self) -> bool:
        """Whether the search is sure to take less time than more rows would take to find."""
        problem, tuning = self.problem, self.tuning
        if (
            problem.width > tuning.tiny_width
            or not problem.checks
            or max(map(len, problem.checks)) > tuning.tiny_weight
        ):
            return False
        has_light_logical = any(len(word) <= tuning.tiny_weight for word in problem.logicals)
        return has_light_logical and looks_complete(problem.checks, problem.width, tuning)
