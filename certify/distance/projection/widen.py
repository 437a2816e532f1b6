"""The Widen rule as a proof method: an observable that reaches several components gains its part in each as another.

A lone Y observable is the sum of an X and a Z one. With those at hand, the Split rule can treat the bases apart.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial

from certify.algebra.words import Matrix, Word
from certify.distance.bounds import Bounds, Methods
from certify.distance.context import RunContext
from certify.distance.method import NO_WAY, Aim, Finding, Method, Proof, Step, Work
from certify.distance.structure import Structure
from certify.problem import Problem


@dataclass(frozen=True)
class WidenProof(Proof):
    observables: Matrix
    inner: Proof


class WidenMethod(Method):
    def __init__(self, structure: Structure, run: RunContext, inner: Methods) -> None:
        super().__init__(structure, run)
        self._inner = inner

    def applies(self) -> bool:
        # A code lists all its logicals, so sums of them serve as well.
        problem, tuning = self.problem, self.tuning
        is_worth_it = problem.width >= tuning.least_columns_to_widen and not problem.lists_kernel
        return tuning.split and is_worth_it and bool(self._parts)

    def plan(self, lower: int, aim: Aim) -> Step | None:
        """None once the wider problem has reached its own distance, which may be the lower."""
        step = self._wider.next_step(aim, known_lower=lower) if self._wider.upper > lower else None
        return step and replace(step, run=partial(self._take, step))

    def forecast(self, lower: int, target: int) -> list[Work]:
        return self._wider.forecast(target) if self._wider.upper >= target else [NO_WAY]

    def look_for_witness(self, cost: float) -> Word | None:
        self._wider.look_for_witness(cost)
        return self._witness()

    @cached_property
    def _parts(self) -> Matrix:
        """Of each observable, all but the last, which is the sum of the whole and the others."""
        components, observables = self.structure.components, self.problem.observables
        reaches = [sorted(components.reached_by(observable)) for observable in observables]
        reached = set().union(*reaches)
        if not 2 <= len(reached) <= self.tuning.most_components_to_widen:
            return ()
        parts = (
            self._part_in(component, observable)
            for observable, reach in zip(observables, reaches, strict=True)
            for component in reach[:-1]
        )
        return tuple(dict.fromkeys(parts))

    def _part_in(self, component: int, observable: Word) -> Word:
        """The columns whose checks in the component are those of a column of the observable that has no others."""
        problem, components = self.problem, self.structure.components
        is_inside = [each == component for each in components.of_check] + [False] * len(problem.observables)

        def inside(column: int) -> Word:
            return tuple([row for row in problem.columns[column] if is_inside[row]])

        flipping = {inside(column) for column in observable if components.of_column[column] == component}
        near = {column for checks in flipping for column in problem.checks[checks[0]]}
        return tuple(sorted(column for column in near if inside(column) in flipping))

    @cached_property
    def _wider(self) -> Bounds:
        problem = self.problem
        wider = Problem(problem.width, problem.checks, problem.observables + self._parts)
        structure = Structure(wider, f"{self.structure.name}/wider", self.structure.label, self.run)
        structure.components = self.structure.components
        return Bounds(structure, self._inner, self.run)

    def _take(self, step: Step) -> Finding:
        self._wider.take(step)
        return Finding(WidenProof(self._wider.lower, self._parts, self._wider.proof), self._witness())

    def _witness(self) -> Word | None:
        witness = self._wider.witness
        return witness if witness is None or self.problem.is_logical(witness) else self.structure.graph_logical
