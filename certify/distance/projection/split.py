"""The Split rule as a proof method: observables that reach different components are treated apart."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING

from certify.algebra import gf2
from certify.algebra.words import Sums, Word, sum_rows
from certify.distance.bounds import Bounds, Methods
from certify.distance.checkpoint import fingerprint
from certify.distance.context import RunContext
from certify.distance.method import Aim, Finding, Method, Proof, Step, Work
from certify.distance.structure import Structure
from certify.problem import Problem

if TYPE_CHECKING:
    from certify.distance.projection.components import Components

# The format's limit.
MOST_PARTS = 4096
# Each part holds a copy of the columns.
MOST_ONES_IN_ALL_PARTS = 50_000_000
# Unmixing eliminates a dense matrix of this size, in memory.
MOST_BITS_TO_UNMIX = 2_000_000_000


@dataclass(frozen=True)
class SplitProof(Proof):
    parts: list[tuple[Sums, Proof]]
    """For each part its observables, as sums of the checks and then the observables, and its proof."""


class SplitMethod(Method):
    def __init__(self, structure: Structure, run: RunContext, inner: Methods) -> None:
        super().__init__(structure, run)
        self._inner = inner

    def applies(self) -> bool:
        if not self.tuning.split or len(self.problem.observables) < 2 or not self._groups:
            return False
        return not (self.structure.options.search_first and self._symmetry_moves_components())

    def plan(self, lower: int, aim: Aim) -> Step | None:
        behind = [part for part in self._parts if part.lower < aim.target]
        part = min(behind, key=lambda part: (part.lower, part.witness is not None))
        step = part.next_step(replace(aim, problems_waiting=aim.problems_waiting * len(behind)))
        # A part without a logical has no step, since no search would ever settle it. The problem is then left whole.
        return step and replace(step, run=partial(self._take, part, step))

    def forecast(self, lower: int, target: int) -> list[Work]:
        return [work for part in self._parts for work in part.forecast(target)]

    def look_for_witness(self, cost: float) -> Word | None:
        for part in self._parts:
            part.look_for_witness(cost / len(self._parts))
        return self._witness()

    def _symmetry_moves_components(self) -> bool:
        """The search that has begun then does the work of several parts at once."""
        component = self.structure.components.of_column
        moves = (enumerate(generator) for generator in self.structure.symmetry.generators)
        return any(component[column] != component[moved] for column, moved in chain.from_iterable(moves))

    @cached_property
    def _groups(self) -> list[Sums]:
        """Empty unless splitting helps."""
        problem, components = self.problem, self.structure.components
        rows = problem.checks + problem.observables
        groups: defaultdict[frozenset[int], list[Word]] = defaultdict(list)
        for terms in _unmixed_observables(problem, components):
            groups[components.reached_by(sum_rows(rows, terms))].append(terms)
        unreached = groups.pop(frozenset(), [])
        if not 2 <= len(groups) <= min(MOST_PARTS, MOST_ONES_IN_ALL_PARTS // (1 + sum(map(len, rows)))):
            return []
        first, *others = groups.values()
        return [first + unreached, *others]

    @cached_property
    def _parts(self) -> list[Bounds]:
        problem = self.problem
        rows = problem.checks + problem.observables
        parts = []
        for number, group in enumerate(self._groups, 1):
            observables = tuple(sum_rows(rows, terms) for terms in group)
            part = Problem(problem.width, problem.checks, observables, problem.null_words)
            # The basis that the observables come from may differ after a restart, and saved work must not carry over.
            name = f"{self.structure.name}/part-{fingerprint(observables)[:16]}"
            structure = Structure(part, name, f"part {number} of {len(self._groups)}", self.run)
            structure.components = self.structure.components
            parts.append(Bounds(structure, self._inner, self.run))
        return parts

    def _take(self, part: Bounds, step: Step) -> Finding:
        part.take(step)
        proofs = [(group, part.proof) for group, part in zip(self._groups, self._parts, strict=True)]
        proof = SplitProof(min(part.lower for part in self._parts), proofs)
        return Finding(proof, self._witness())

    def _witness(self) -> Word | None:
        return min(filter(None, (part.witness for part in self._parts)), key=len, default=None)


def _unmixed_observables(problem: Problem, components: Components) -> list[Word]:
    """Another basis of the observables, modulo the checks, in which as many as possible reach one component only."""
    checks, count = len(problem.checks), len(problem.observables)
    given: list[Word] = [(checks + index,) for index in range(count)]
    reaches = [components.reached_by(row) for row in problem.observables]
    reached = sorted(frozenset[int]().union(*reaches))
    bits = len(reached) * (checks + count) * (problem.width + checks + count)
    if max(map(len, reaches)) <= 1 or bits > MOST_BITS_TO_UNMIX:
        return given
    unmixed = [terms for part in reached for terms in _sums_within(problem, components, part)]
    span = gf2.Echelon()
    return [terms for terms in [*unmixed, *given] if span.add(gf2.to_bits(terms) >> checks)]


def _sums_within(problem: Problem, components: Components, part: int) -> list[Word]:
    """Sums of rows, each with some observable, that hold no column of any other component."""
    rows = problem.checks + problem.observables
    is_foreign = components.lie_in_another(part)
    # The low bits of a row record which rows it is the sum of.
    space = gf2.Echelon()
    found = []
    for index, row in enumerate(rows):
        foreign = gf2.to_bits(column for column in row if is_foreign[column])
        reduced = space.reduce(foreign << len(rows) | 1 << index)
        if reduced >> len(rows):
            space.add(reduced)
        elif index >= len(problem.checks):
            found.append(gf2.to_word(reduced))
    return found
