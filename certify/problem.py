"""The one problem: the least weight of a binary word v with H·v = 0 and L·v ≠ 0."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word, transpose


class Problem:
    """The rows of H are its *checks*, and those of L its *observables*.

    A *logical* meets every check evenly and some observable oddly. A *null word* meets all of them evenly, so adding
    it to a logical gives another logical. `null_words` and `logicals` are those that come with the input, if any.
    `lists_kernel` promises that `null_words` span all null words, and together with `logicals` the kernel of H.
    """

    def __init__(
        self,
        width: int,
        checks: Matrix,
        observables: Matrix,
        null_words: Matrix = (),
        logicals: Matrix = (),
        lists_kernel: bool = False,
    ) -> None:
        self.width = width
        self.checks = checks
        self.observables = observables
        self.null_words = null_words
        self.logicals = logicals
        self.lists_kernel = lists_kernel

    @classmethod
    def from_columns(cls, columns: Matrix, checks: int, observables: int, null_words: Matrix = ()) -> "Problem":
        """Each column lists its rows, with the observables numbered after the checks."""
        rows = transpose(columns, checks + observables)
        problem = cls(len(columns), rows[:checks], rows[checks:], null_words)
        problem.columns = columns
        return problem

    def __repr__(self) -> str:
        return f"Problem({self.width} columns, {len(self.checks)} checks, {len(self.observables)} observables)"

    @cached_property
    def columns(self) -> Matrix:
        """For each column its rows, with the observables numbered after the checks."""
        return transpose(self.checks + self.observables, self.width)

    @cached_property
    def has_even_kernel(self) -> bool:
        """Whether all-ones is a sum of checks, so that every logical has even weight."""
        if self.lists_kernel:
            return not any(len(word) % 2 for word in chain(self.null_words, self.logicals))
        return (1 << self.width) - 1 in gf2.Echelon(map(gf2.to_bits, self.checks))

    def is_logical(self, word: Sequence[int]) -> bool:
        """Whether these are distinct columns that meet every check evenly and some observable oddly."""
        if len(set(word)) != len(word) or not all(0 <= column < self.width for column in word):
            return False
        odd_rows: set[int] = set()
        for column in word:
            odd_rows.symmetric_difference_update(self.columns[column])
        return bool(odd_rows) and min(odd_rows) >= len(self.checks)

    def is_dual_to(self, other: "Problem") -> bool:
        """Whether the checks of each are all the null words of the other. The two then have the same symmetries."""
        are_listed = self.lists_kernel and other.lists_kernel and self.width == other.width
        return are_listed and self.checks == other.null_words and self.null_words == other.checks

    def restricted_to(self, columns: Sequence[int]) -> "Problem":
        """The problem on these columns alone, renumbered in the order given, without the rows that they leave empty."""
        used = sorted({row for column in columns for row in self.columns[column]})
        place = {row: index for index, row in enumerate(used)}
        checks = sum(row < len(self.checks) for row in used)
        kept = tuple(tuple(place[row] for row in self.columns[column]) for column in columns)
        return Problem.from_columns(kept, checks, len(used) - checks)

    def any_logical(self) -> Word | None:
        """The first logical that elimination meets, however heavy; None if there is none."""
        checks = len(self.checks)
        # For each pivot: the checks and the observables that a sum of columns meets, and a bit for each of its terms.
        pivots: dict[int, tuple[int, int, int]] = {}
        terms: list[int] = []
        for column, rows in enumerate(self.columns):
            bits = gf2.to_bits(rows)
            syndrome, flipped, used = bits & (1 << checks) - 1, bits >> checks, 1 << len(terms)
            while pivot := pivots.get(syndrome.bit_length()):
                syndrome, flipped, used = syndrome ^ pivot[0], flipped ^ pivot[1], used ^ pivot[2]
            if syndrome or flipped:
                terms.append(column)
            if syndrome:
                pivots[syndrome.bit_length()] = syndrome, flipped, used
            elif flipped:
                return tuple(terms[place] for place in gf2.to_word(used))
        return None
