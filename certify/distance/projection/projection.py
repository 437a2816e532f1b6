"""A problem with its checks replaced by sums of them, and the way back for its logicals."""

from collections.abc import Callable
from functools import cached_property
from itertools import chain

from certify.algebra.words import Matrix, Sums, Word, sum_rows, transpose
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.distance.witness.guesses import WitnessSearch
from certify.problem import Problem


class Projection:
    """Every logical of `original` gives one of `problem` that is no heavier, so a lower bound carries back."""

    def __init__(self, original: Problem, sums: Sums) -> None:
        self.original = original
        self.sums = sums
        project = _column_map(original, sums)
        copies: dict[Word, list[int]] = {}
        for column, rows in enumerate(original.columns):
            copies.setdefault(project(rows), []).append(column)
        copies.pop((), None)
        self._copies = list(copies.values())
        self.problem = Problem.from_columns(tuple(copies), len(sums), len(original.observables), self._null_words())

    def lift(self, logical: Word, tuning: Tuning = DEFAULT_TUNING) -> Word | None:
        """A light logical of the original among the columns that project onto this one's, if there is any."""
        original = self.original
        choices = [self._copies[column] for column in logical]
        plainest = sorted(min(copies, key=lambda column: len(original.columns[column])) for copies in choices)
        if original.is_logical(plainest):
            return tuple(plainest)
        columns = sorted(chain.from_iterable(choices))
        search = WitnessSearch(original.restricted_to(columns), tuning=tuning)
        found = search.run(0, min(tuning.most_lifting_rounds, 1 + int(tuning.lifting_ns / search.round_cost)))
        return None if found is None else tuple(columns[place] for place in found)

    def image(self, word: Word) -> Word:
        return sum_rows(self._images, word)

    @cached_property
    def _images(self) -> list[Word]:
        """Of each column of the original."""
        images: list[Word] = [()] * self.original.width
        for image, copies in enumerate(self._copies):
            for column in copies:
                images[column] = (image,)
        return images

    def _null_words(self) -> Matrix:
        return tuple(filter(None, dict.fromkeys(map(self.image, self.original.null_words))))


def _column_map(original: Problem, sums: Sums) -> Callable[[Word], Word]:
    """From the rows of a column to its rows in the projection."""
    count = len(original.checks)
    targets = [*transpose(sums, count), *((len(sums) + index,) for index in range(len(original.observables)))]
    kept = [terms[0] for terms in sums if len(terms) == 1]
    if len(kept) < len(sums) or kept != sorted(set(kept)):
        return lambda rows: sum_rows(targets, rows)
    # Only dropping checks is the usual case on the largest problems, and much quicker.
    place = [target[0] if target else -1 for target in targets]
    return lambda rows: tuple([place[row] for row in rows if place[row] >= 0])
