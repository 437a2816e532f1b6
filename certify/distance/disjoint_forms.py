"""The Disjoint forms rule as a proof method.

A *form* of an observable is that row plus a sum of checks. A logical that flips the observable meets every form, so
it is no lighter than the number of disjoint ones. The forms are the words that meet all null words evenly. When those
make a graph, forms are its cycles: the strings that cross every membrane of a three-dimensional toric code.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word, transpose
from certify.distance.method import NO_WAY, Aim, Finding, Method, Proof, Step, Work
from certify.distance.projection.split import SplitProof
from certify.light_words.cycles import is_graphlike, logicals_by_source
from certify.problem import Problem


@dataclass(frozen=True)
class DisjointFormsProof(Proof):
    forms: Matrix


class DisjointFormsMethod(Method):
    def applies(self) -> bool:
        problem, tuning = self.problem, self.tuning
        if not tuning.disjoint_forms:
            return False
        if problem.width > tuning.widest_for_forms or len(problem.observables) > tuning.most_observables_for_forms:
            return False
        return problem.lists_kernel and bool(problem.null_words) and is_graphlike(problem.null_words)

    def plan(self, lower: int, aim: Aim) -> Step | None:
        least_gain = 1 if aim.cost_to_beat > self.tuning.quick_step_ns else self.tuning.long_climb
        if aim.target < lower + least_gain or self._bound < lower + least_gain:
            return None
        return Step(min(self._bound, aim.target) - 1, 0, self._settle, is_last=self._bound >= aim.target)

    def forecast(self, lower: int, target: int) -> list[Work]:
        cost = self.tuning.quick_step_ns
        return [Work(cost, self.nodes_for(cost)) if self._bound >= target else NO_WAY]

    @property
    def _bound(self) -> int:
        return min((len(forms) for _, forms in self._basis), default=1)

    @cached_property
    def _basis(self) -> list[tuple[Word, Matrix]]:
        """Independent sums of observables with many disjoint forms each. Empty unless they span all observables."""
        problem = self.problem
        self.run.watcher.progress(self.run.describe(f"packing disjoint forms of {self.structure.label}"))
        # Two words are forms of the same observable when they meet the same listed logicals oddly.
        by_label: defaultdict[int, set[Word]] = defaultdict(set)
        for cycles in logicals_by_source(problem.width, problem.null_words, problem.logicals):
            if self.run.stop.is_set:
                return []
            for label, form in cycles:
                by_label[label].add(form)
        packings = {label: _pack(forms) for label, forms in by_label.items()}
        span = gf2.Echelon()
        labels = [label for label in sorted(packings, key=lambda label: -len(packings[label])) if span.add(label)]
        if len(labels) != len(problem.observables):
            return []
        return list(zip(_observables_with(problem, labels), map(packings.__getitem__, labels), strict=True))

    def _settle(self) -> Finding:
        first, bound = len(self.problem.checks), self._bound
        parts = [
            ([tuple(first + term for term in terms)], DisjointFormsProof(bound, forms[:bound]))
            for terms, forms in self._basis
        ]
        # If the bound is exact, a lightest logical has no column outside the forms of some observable.
        columns = sorted(chain.from_iterable(self._basis[-1][1]))
        logical = self.problem.restricted_to(columns).any_logical()
        return Finding(SplitProof(bound, [*parts]), logical and tuple(columns[place] for place in logical))


def _pack(forms: Iterable[Word]) -> Matrix:
    """Disjoint ones, chosen greedily from the lightest."""
    taken: set[int] = set()
    packed = []
    for form in sorted(forms, key=lambda form: (len(form), form)):
        if taken.isdisjoint(form):
            taken.update(form)
            packed.append(form)
    return tuple(packed)


def _observables_with(problem: Problem, labels: list[int]) -> list[Word]:
    """For each label, the observables whose sum meets just those of the listed logicals oddly."""
    count = len(problem.observables)
    label_of_column = [gf2.to_bits(logicals) for logicals in transpose(problem.logicals, problem.width)]
    # The low bits of a row record which observables it is the sum of.
    space = gf2.Echelon()
    for index, observable in enumerate(problem.observables):
        label = 0
        for column in observable:
            label ^= label_of_column[column]
        space.add(label << count | 1 << index)
    return [gf2.to_word(space.reduce(label << count)) for label in labels]
