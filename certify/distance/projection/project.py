"""The Project rule as a proof method: prove the bound on a smaller problem, and lift its logicals."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from certify.algebra import gf2
from certify.algebra.words import Sums, Word, column_weights
from certify.distance.bounds import Bounds, Methods
from certify.distance.context import RunContext
from certify.distance.method import NO_WAY, Aim, Finding, Method, Proof, Step, Work
from certify.distance.projection.projection import Projection
from certify.distance.structure import Structure
from certify.light_words.cycles import is_graphlike


@dataclass(frozen=True)
class ProjectProof(Proof):
    checks: Sums
    inner: Proof


@dataclass(frozen=True)
class Candidate:
    name: str
    label: str
    list_checks: Callable[[], Sums]


@dataclass
class _Attempt:
    projection: Projection
    bounds: Bounds
    lifted: Word | None = None
    """The last of the projection's witnesses that was lifted, or failed to lift."""


class ProjectMethod(Method):
    """Works through its candidates in order. A light logical of a projection only means that it can prove no more."""

    def __init__(self, structure: Structure, run: RunContext, inner: Methods) -> None:
        super().__init__(structure, run)
        self._inner = inner
        self._attempts: dict[int, _Attempt] = {}
        self._current = 0

    @abstractmethod
    def candidates(self) -> Iterator[Candidate]:
        """The smallest first."""

    def applies(self) -> bool:
        return bool(self._candidates)

    def plan(self, lower: int, aim: Aim) -> Step | None:
        while self._current < len(self._candidates):
            attempt = self._attempt(self._current)
            if attempt.bounds.upper > lower:
                step = attempt.bounds.next_step(aim, known_lower=lower)
                if step is not None:
                    return replace(step, run=partial(self._take, attempt, step))
            del self._attempts[self._current]
            self._current += 1
        return None

    def forecast(self, lower: int, target: int) -> list[Work]:
        for index in range(self._current, len(self._candidates)):
            bounds = self._attempt(index).bounds
            if bounds.upper >= target:
                return bounds.forecast(target)
        return [NO_WAY]

    def look_for_witness(self, cost: float) -> Word | None:
        attempt = self._attempts.get(self._current)
        if attempt is None:
            return None
        attempt.bounds.look_for_witness(cost)
        return self._lift_new_witness(attempt)

    @cached_property
    def _candidates(self) -> list[Candidate]:
        return list(self.candidates())

    def _attempt(self, index: int) -> _Attempt:
        if index not in self._attempts:
            candidate = self._candidates[index]
            projection = Projection(self.problem, candidate.list_checks())
            name = f"{self.structure.name}/{candidate.name}"
            structure = Structure(projection.problem, name, candidate.label, self.run)
            self._attempts[index] = _Attempt(projection, Bounds(structure, self._inner, self.run))
        return self._attempts[index]

    def _take(self, attempt: _Attempt, step: Step) -> Finding:
        attempt.bounds.take(step)
        inner = attempt.bounds.proof
        proof = ProjectProof(inner.lower, attempt.projection.sums, inner)
        return Finding(proof, self._lift_new_witness(attempt))

    def _lift_new_witness(self, attempt: _Attempt) -> Word | None:
        witness = attempt.bounds.witness
        if witness is None or witness == attempt.lifted:
            return None
        attempt.lifted = witness
        lifted = attempt.projection.lift(witness, self.tuning)
        if lifted and len(lifted) <= len(witness):
            return lifted
        return min(filter(None, (lifted, self.structure.graph_logical)), key=len, default=None)


class KeepReachedChecks(ProjectMethod):
    """Keeps only the components that reach an observable: in a memory circuit, the detectors of its own basis."""

    def candidates(self) -> Iterator[Candidate]:
        if not self.tuning.one_basis:
            return
        components = self.structure.components
        reached = frozenset[int]().union(*map(components.reached_by, self.problem.observables))
        kept = components.checks_in(reached)
        if 0 < len(kept) < sum(map(bool, self.problem.checks)):
            yield Candidate("basis", f"one basis of {self.structure.label}", lambda: [(check,) for check in kept])


class DropRedundantChecks(ProjectMethod):
    """For a problem that is a graph but for some checks that are copies or sums of others."""

    def candidates(self) -> Iterator[Candidate]:
        checks = self.problem.checks
        if not self.tuning.cycles:
            return
        kept = sorted(
            {check: index for index, check in enumerate(checks)}.values(), key=lambda index: len(checks[index])
        )
        if self._may_hide_a_graph(kept):
            kept = [kept[place] for place in gf2.pivots(gf2.to_bits(checks[index]) for index in kept)[0]]
        if len(kept) < len(checks) and is_graphlike(tuple(checks[index] for index in kept)):
            yield Candidate("graph", self.structure.label, lambda: [(index,) for index in sorted(kept)])

    def _may_hide_a_graph(self, kept: list[int]) -> bool:
        """A circuit's heavy columns are faults, and not the work of redundant checks."""
        problem = self.problem
        if not problem.lists_kernel or len(kept) > self.tuning.most_checks_to_thin:
            return False
        weights = column_weights([problem.checks[index] for index in kept], problem.width)
        return 0 < sum(weight > 2 for weight in weights) <= problem.width / 2
