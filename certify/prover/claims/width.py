"""The claim `width`: how light the heaviest row of a complete canonical basis can be.

The upper bound is the certificate's basis. For the lower, take the operators F that commute with all known logicals
below some weight. Every basis has a row that flips F. Either no logical below that weight does, or the search finds
one, which joins the known ones. So the bound ends at the least weight at which the logicals span all.
"""

import math

from certify.algebra.words import Matrix, Word
from certify.codes.pauli import from_parts, swap_parts, weight
from certify.distance.method import Work
from certify.distance.solver import Solver
from certify.distance.spans import LightSpan
from certify.distance.symmetry.permutations import image
from certify.light_words.logicals import LogicalSampler
from certify.prover.claims.claim import ClaimProver, WrittenClaim
from certify.prover.claims.least_weight import LeastWeight, by_distance, flipping_subproblems
from certify.prover.claims.request import ClaimRequest
from certify.prover.claims.subject import Subject

# Of each turn of sampling, for each dimension that the span lacks.
WORDS_SAMPLED = 4
MOST_WORDS_SAMPLED = 2000


class WidthClaim(ClaimProver):
    name = "width"

    def __init__(self, subject: Subject, request: ClaimRequest) -> None:
        super().__init__(subject, request)
        subject.require_kind(("css", "stabilizer"), "a width is only for CSS codes and stabilizer codes")
        self._upper = max(weight(subject.n, row) for row in subject.basis)
        self._spans: dict[str, LightSpan] = {}
        self._turns = 0
        self._best: tuple[Matrix, LeastWeight] | None = None
        self._last: LeastWeight | None = None

    def solve(self, distance: Solver, most_cost: float = math.inf) -> None:
        run = self.run
        while self._lower(distance) < self._upper and not run.stop.is_set:
            self._spans = self._spans or self._first_spans(distance)
            home, span = max(self._spans.items(), key=lambda entry: entry[1].ceiling)
            if self._lower(distance) >= span.ceiling:
                break
            run.watcher.progress(f"{self._lower(distance)} <= width <= {self._upper}: spanning the light logicals")
            observables = span.unreached_observables()
            if span.add(self._sample(home, observables)):
                continue
            if not (found := self._search(distance, home, span, observables, most_cost)):
                break
            span.add(found)
        ceiling = max((span.ceiling for span in self._spans.values()), default=self._upper)
        self.finished = self._lower(distance) >= ceiling

    def forecast(self, distance: Solver) -> list[Work]:
        return [] if self.finished or self._last is None else self._last.solver.forecast()

    def write(self, distance: Solver) -> WrittenClaim:
        operators, (entry, searches) = self.subject.basis[:1], by_distance(distance)
        if self._best is not None:
            operators, (entry, searches) = self._best[0], self._best[1].write_lower()
        return WrittenClaim({"operators": operators, "upper": self._upper} | entry, searches)

    def _lower(self, distance: Solver) -> int:
        return self._best[1].lower if self._best else distance.distance.lower

    def _first_spans(self, distance: Solver) -> dict[str, LightSpan]:
        """If the two sides are alike, one stands for both."""
        hints = [*self.subject.reduced.hints, *(bounds.witness or () for bounds in distance.bounds.values())]
        every = list(distance.bounds.items())
        if exchange := distance.exchange:
            hints += [image(exchange, word) for word in [*hints, *every.pop()[1].problem.logicals]]
        spans = {}
        for home, bounds in every:
            spans[home] = LightSpan(bounds.problem, bounds.structure.symmetry.generators)
            spans[home].add(filter(bounds.problem.is_logical, hints))
        return spans

    def _sample(self, home: str, observables: Matrix) -> list[Word]:
        problem, budget = self.subject.reduced.problems[home], self.run.tuning.span_sampling_ns
        sampler = LogicalSampler(problem.width, problem.checks, observables)
        self._turns += 1
        rounds = min(problem.width, int(budget / sampler.round_cost))
        count = min(WORDS_SAMPLED * len(observables), MOST_WORDS_SAMPLED)
        return sampler.sample(self._turns, rounds, count, self.run.stop) if rounds else []

    def _search(
        self, distance: Solver, home: str, span: LightSpan, observables: Matrix, most_cost: float
    ) -> list[Word]:
        """Logicals below the span's ceiling that flip one of the observables, if the search meets any."""
        operators = self._operators(home, observables)
        subproblems = flipping_subproblems(self.subject, operators)
        least = self._last = LeastWeight(
            self.subject, distance, self.name, subproblems, (span.heaviest(),), span.ceiling
        )
        least.solver.solve(most_cost)
        if least.lower > self._lower(distance):
            self._best = operators, least
        return [word for _, word in least.witnesses() if len(word) < span.ceiling]

    def _operators(self, home: str, observables: Matrix) -> Matrix:
        n = self.subject.n
        if self.subject.kind == "css":
            return swap_parts(n, observables) if home == "x" else observables
        # An operator's X part is where it anticommutes with Z, and its Z part where it does with X.
        x_parts, z_parts = (
            [tuple(column // 3 for column in row if column % 3 == letter) for row in observables] for letter in (2, 0)
        )
        return from_parts(n, x_parts, z_parts)
