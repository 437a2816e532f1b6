"""The structure of a problem that has another's checks, perhaps with more after them, and other observables."""

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from operator import xor

from certify.algebra import gf2
from certify.algebra.words import Matrix, Sums, Word, transpose
from certify.distance.context import RunContext
from certify.distance.structure import Structure
from certify.distance.symmetry.finder import Symmetry
from certify.distance.symmetry.permutations import Permutation, compose, few_generators, image, inverse
from certify.problem import Problem

Signature = Callable[[Word], int]


def signature_by(rows: Matrix, width: int) -> Signature:
    """Gives a word a bit for each of the rows that it meets oddly."""
    tags = [gf2.to_bits(column) for column in transpose(rows, width)]
    return lambda word: reduce(xor, map(tags.__getitem__, word), 0)


class DerivedStructure(Structure):
    """It takes its light rows and null words from the parent, and those symmetries that keep the span of some words.

    `signature` tells those words apart, up to what does not matter to the problem.
    """

    def __init__(
        self, problem: Problem, name: str, run: RunContext, parent: Structure, kept: Matrix, signature: Signature
    ) -> None:
        super().__init__(problem, name, parent.label, run)
        self._parent, self._kept, self._signature = parent, kept, signature

    @cached_property
    def check_sums(self) -> Sums:
        return self._parent.check_sums

    @cached_property
    def null_sums(self) -> Sums:
        return self._parent.null_sums

    @cached_property
    def found_null_words(self) -> Matrix:
        return self._parent.found_null_words

    @cached_property
    def symmetry(self) -> Symmetry:
        generators = self._parent.symmetry.generators
        steps_each = len(generators) * (self.problem.width + sum(map(len, self._kept)))
        most_images = 1 + self.tuning.most_steps_for_subgroup // max(1, steps_each)
        return Symmetry(tuple(subgroup_keeping(self._kept, self._signature, generators, most_images)))


def subgroup_keeping(
    words: Matrix, signature: Signature, generators: Sequence[Permutation], most_images: int
) -> list[Permutation]:
    """Generates the symmetries that keep the span of the words' signatures, or some if it has too many images.

    By Schreier's lemma, they are made by going to an image, one step further, and back from there by another way.
    """

    def span_after(permutation: Permutation) -> tuple[int, ...]:
        return tuple(gf2.echelon(signature(image(permutation, word)) for word in words).values())

    if not generators:
        return []
    identity = tuple(range(len(generators[0])))
    ways_there, way_back = [identity], {span_after(identity): identity}
    found = set()
    for way in ways_there:
        for generator in generators:
            further = compose(way, generator)
            if (span := span_after(further)) in way_back:
                found.add(compose(further, way_back[span]))
            elif len(ways_there) < most_images:
                ways_there.append(further)
                way_back[span] = inverse(further)
    return few_generators(sorted(found), len(identity))
