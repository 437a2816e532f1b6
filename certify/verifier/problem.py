"""The one problem behind every distance: the least weight of a word v with H·v = 0 and L·v ≠ 0.

The rows of H are the checks, and those of L the observables. Such a v is a logical. A word with H·v = 0 and L·v = 0 is
a null word.
"""

from __future__ import annotations

from functools import cached_property

from .failures import Json, paced, require
from .words import Matrix, RowSpace, Word, add_words, count_ones, image_of, to_bits, to_word, transpose

BITS_FOR_A_ONE = 256  # a matrix that is no sparser than this has its columns added as integers, which is quicker


class Problem:
    def __init__(self, width: int, checks: Matrix, observables: Matrix) -> None:
        self.width = width
        self.checks = checks
        self.observables = observables
        self.rows = [*checks, *observables]
        self.check_space = RowSpace(checks)
        self.row_space = RowSpace(self.rows)

    @cached_property
    def columns(self) -> Matrix:
        """For each column, the rows that hold it: checks, and numbered after them, observables."""
        return transpose(self.rows, self.width)

    @cached_property
    def dense_columns(self) -> list[int] | None:
        if self.width * len(self.rows) > BITS_FOR_A_ONE * count_ones(self.rows):
            return None
        return [to_bits(column) for column in paced(self.columns)]

    def odd_rows(self, word: Word) -> list[int]:
        """The rows that meet the word oddly, numbered as in `columns`."""
        dense_columns = self.dense_columns
        if dense_columns is None:
            return add_words(self.columns[column] for column in word)
        total = 0
        for column in word:
            total ^= dense_columns[column]
        return to_word(total)

    def passes_checks(self, word: Word) -> bool:
        return all(row >= len(self.checks) for row in self.odd_rows(word))

    def is_null(self, word: Word) -> bool:
        return not self.odd_rows(word)

    def is_sum_of_checks(self, word: Word) -> bool:
        return self.check_space.contains(word)

    def is_symmetry(self, permutation: Word) -> bool:
        """Whether a permutation of the columns keeps the row space of H, and that of H with L."""
        if not all(self.is_sum_of_checks(image_of(row, permutation)) for row in paced(self.checks)):
            return False
        return all(self.row_space.contains(image_of(row, permutation)) for row in paced(self.observables))


def check_witness(problem: Problem, bound: Json, where: str) -> None:
    """The witness is a logical of weight `upper`."""
    witness = bound["witness"]
    require(len(witness) == bound["upper"], f"{where}: the weight of the witness is not `upper`")
    require(bound["lower"] <= bound["upper"], f"{where}: `lower` is above `upper`")
    members = set(witness)
    odd_checks = [row for row in paced(problem.checks) if len(members.intersection(row)) % 2]
    odd_observables = [row for row in paced(problem.observables) if len(members.intersection(row)) % 2]
    require(not odd_checks, f"{where}: the witness violates a check")
    require(odd_observables, f"{where}: the witness is a stabilizer: it flips no observable")
