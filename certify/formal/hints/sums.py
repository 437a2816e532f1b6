"""Finds the terms that `isSumOf` of `lean/Certify/Sums.lean` adds up."""

from __future__ import annotations

from functools import cached_property

from ...verifier.verify import Matrix, Word, add_words, paced, to_bits, to_word


def sum_of(rows: Matrix, terms: Word) -> list[int]:
    """As in Lean, a term that names no row adds nothing."""
    return add_words(rows[term] for term in terms if term < len(rows))


class Span:
    """Writes words as sums of some rows."""

    def __init__(self, rows: Matrix) -> None:
        self.rows = rows
        self.index_of = {tuple(row): index for index, row in enumerate(rows)}

    @cached_property
    def pivots(self) -> dict[int, tuple[int, int]]:
        """A basis, each vector filed under its length in bits, with the rows that add up to it."""
        pivots: dict[int, tuple[int, int]] = {}
        for index, row in enumerate(paced(self.rows)):
            bits, terms = _reduce(pivots, to_bits(row), 1 << index)
            if bits:
                pivots[bits.bit_length()] = bits, terms
        return pivots

    def terms_of(self, word: Word) -> list[int]:
        """The indices of rows that add up to the increasing word. If there are none, Lean will reject the answer."""
        if tuple(word) in self.index_of:
            return [self.index_of[tuple(word)]]
        _, terms = _reduce(self.pivots, to_bits(word), 0)
        return to_word(terms)


def _reduce(pivots: dict[int, tuple[int, int]], bits: int, terms: int) -> tuple[int, int]:
    while bits.bit_length() in pivots:
        pivot, pivot_terms = pivots[bits.bit_length()]
        bits ^= pivot
        terms ^= pivot_terms
    return bits, terms
