"""Linear algebra over GF(2). A word is the increasing list of the places where a vector is 1."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from functools import cached_property

from .failures import Json, Unreadable, paced, require
from .reading.limits import MAX_ONES, MAX_PIVOT_BITS

Word = Sequence[int]
Matrix = Sequence[Word]


def count_ones(rows: Iterable[Word]) -> int:
    return sum(map(len, rows))


def transpose(rows: Iterable[Word], width: int) -> Matrix:
    """The empty columns are all one list, so that they take next to no memory."""
    columns: list[list[int]] = [[]] * width
    for index, row in enumerate(paced(rows)):
        for column in row:
            if columns[column]:
                columns[column].append(index)
            else:
                columns[column] = [index]
    return columns


def to_bits(word: Word) -> int:
    """The vector as an integer. The places may be in any order."""
    data = bytearray(max(word, default=0) // 8 + 1)
    for place in word:
        data[place >> 3] |= 1 << (place & 7)
    return int.from_bytes(data, "little")


def to_word(bits: int) -> list[int]:
    digits = bin(bits)[::-1]
    word = []
    place = digits.find("1")
    while place >= 0:
        word.append(place)
        place = digits.find("1", place + 1)
    return word


def add_words(words: Iterable[Word]) -> list[int]:
    total: set[int] = set()
    for word in words:
        total.symmetric_difference_update(word)
    return sorted(total)


def add_rows(sums: Matrix, rows: Matrix, where: str, most_ones: int | None = None) -> list[list[int]]:
    """Each entry of `sums` is a nonempty word that lists the rows to add up."""
    require(all(terms[-1] < len(rows) for terms in sums), f"{where}: a row does not exist")
    ones = sum(len(rows[term]) for terms in sums for term in terms)
    require(ones <= (most_ones or MAX_ONES), f"{where}: the sums are over the limit on ones", Unreadable)
    return [add_words(rows[term] for term in terms) for terms in paced(sums)]


class RowSpace:
    """All sums of some rows."""

    def __init__(self, rows: Matrix) -> None:
        self.rows = rows

    @cached_property
    def listed(self) -> set[tuple[int, ...]]:
        return {tuple(row) for row in self.rows}

    @cached_property
    def pivots(self) -> dict[int, int]:
        """A basis, found by elimination. Each vector is filed under its length in bits, which no other has."""
        pivots: dict[int, int] = {}
        bits_held = 0
        for row in paced(self.rows):
            bits = reduce_by(pivots, to_bits(row))
            if bits:
                pivots[bits.bit_length()] = bits
                bits_held += bits.bit_length()
                require(bits_held <= MAX_PIVOT_BITS, "an elimination is over the limit on memory", Unreadable)
        return pivots

    def rank(self) -> int:
        return len(self.pivots)

    def contains(self, word: Word) -> bool:
        return tuple(word) in self.listed or reduce_by(self.pivots, to_bits(word)) == 0


def reduce_by(pivots: dict[int, int], bits: int) -> int:
    while bits.bit_length() in pivots:
        bits ^= pivots[bits.bit_length()]
    return bits


def image_of(word: Word, permutation: Word) -> tuple[int, ...]:
    return tuple(sorted([permutation[place] for place in word]))


def check_permutation(permutation: Word, width: int, where: str) -> None:
    require(sorted(permutation) == list(range(width)), f"{where}: a permutation must hold each column once")


def check_ones(*matrices: Matrix) -> None:
    for rows in matrices:
        require(count_ones(rows) <= MAX_ONES, "a matrix is over the limit on ones", Unreadable)


def check_hash(name: str, rows: Matrix, width: int, claimed: str | None) -> None:
    digest = hashlib.sha256()
    for row in paced(rows):
        dense = bytearray(width)
        for place in row:
            dense[place] = 1
        digest.update(dense)
    require(digest.hexdigest() == claimed, f"code: the SHA-256 of {name} is wrong")


def check_rank(rows: Matrix, witness: Json, where: str) -> None:
    """The witness names an invertible submatrix, so the rank is at least its size."""
    size = len(witness["rows"])
    require(size == len(witness["columns"]), f"{where}: the submatrix is not square")
    require(max(witness["rows"], default=-1) < len(rows), f"{where}: a row does not exist")
    position = {column: index for index, column in enumerate(witness["columns"])}
    submatrix = [[position[column] for column in rows[row] if column in position] for row in paced(witness["rows"])]
    require(RowSpace(submatrix).rank() == size, f"{where}: the submatrix is singular")
