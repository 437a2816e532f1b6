"""How much of a problem's logicals the light ones span.

Every basis has a row outside that span, until it is full. So the observables that the span leaves even bound a basis.
"""

from collections.abc import Iterable, Sequence

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word, sum_rows
from certify.distance.derived import signature_by
from certify.distance.symmetry.permutations import Permutation, image
from certify.problem import Problem


class LightSpan:
    """The problem's listed logicals span all. Each logical that is added stands for its images too."""

    def __init__(self, problem: Problem, generators: Sequence[Permutation]) -> None:
        self._problem, self._generators = problem, generators
        self._signature = signature_by(problem.observables, problem.width)
        self._spanning: list[tuple[Word, int]] = []
        """A lightest basis of those that are known, lightest first, with their signatures."""
        self.add(problem.logicals)

    @property
    def ceiling(self) -> int:
        """The weight at which the span is full. Its heaviest row bounds no basis more than that."""
        return len(self._spanning[-1][0])

    def add(self, logicals: Iterable[Word]) -> bool:
        """Whether they made the span lighter."""
        before = [len(word) for word, _ in self._spanning]
        span, spanning = gf2.Echelon(), []
        for logical in sorted([*(word for word, _ in self._spanning), *logicals], key=len):
            reached = [logical]
            for word in reached:
                if span.add(signature := self._signature(word)):
                    spanning.append((word, signature))
                    reached += [image(generator, word) for generator in self._generators]
        self._spanning = spanning
        return [len(word) for word, _ in spanning] != before

    def unreached_observables(self) -> Matrix:
        """A basis of the sums of observables that no known logical below the ceiling flips."""
        observables = self._problem.observables
        lighter = (signature for word, signature in self._spanning if len(word) < self.ceiling)
        return tuple(sum_rows(observables, gf2.to_word(terms)) for terms in gf2.kernel(lighter, len(observables)))

    def heaviest(self) -> Word:
        """A logical that flips one of the unreached observables."""
        return self._spanning[-1][0]
