"""The logical operators of a CSS code or a stabilizer code, as binary words whose length is their weight."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from certify.algebra.words import Matrix, Word, sum_rows, transpose
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.pauli import swap_parts, to_parts
from certify.codes.pauli_columns import anticommuting_rows, to_columns, to_pauli
from certify.codes.stabilizer import StabilizerCode
from certify.distance.light_rows import derive_rows, lightest_spanning
from certify.distance.symmetry.finder import RowSpace, find_symmetry
from certify.distance.symmetry.permutations import Permutation
from certify.runtime.stop import Stop

Pair = tuple[Word, Word]
"""Two logicals that anticommute."""


class Sector(NamedTuple):
    """Columns that hold whole operators: one side of a CSS code, or all the columns of another code."""

    columns: range
    checks: Matrix


class CodeSymmetry(NamedTuple):
    generators: Sequence[Permutation]
    """Of the columns. The first may swap the two sectors of a CSS code."""
    light_checks: tuple[Matrix, ...]
    """For each sector, the qubits of the lightest known rows that span its checks."""


class Operators(ABC):
    """Each column is one letter on one qubit."""

    n: int
    width: int
    sectors: tuple[Sector, ...]

    @abstractmethod
    def qubit(self, column: int) -> int: ...

    @abstractmethod
    def to_pauli(self, word: Word) -> Word: ...

    @abstractmethod
    def from_pauli(self, pauli: Word) -> Word: ...

    def tidy(self, word: Word) -> Word:
        """The same operator, with no column that could be saved."""
        return self.from_pauli(self.to_pauli(word))

    def commuting_only(self, words: Iterable[Word]) -> list[Word]:
        """Those that commute with every stabilizer, tidied."""
        checks_of = transpose([check for sector in self.sectors for check in sector.checks], self.width)
        return [self.tidy(word) for word in words if not sum_rows(checks_of, word)]

    @abstractmethod
    def opposed(self, word: Word) -> Word:
        """The columns that anticommute with this operator."""

    @abstractmethod
    def to_pairs(self, basis: LogicalBasis) -> list[Pair]: ...

    @abstractmethod
    def to_basis(self, pairs: Iterable[Pair]) -> LogicalBasis: ...

    @abstractmethod
    def find_symmetry(self, stop: Stop) -> CodeSymmetry: ...


class CSSOperators(Operators):
    """Column q is X on qubit q, and column n + q is Z."""

    def __init__(self, code: CSSCode) -> None:
        n = code.n
        self.n, self.width, self._code = n, 2 * n, code
        self.sectors = Sector(range(n), code.hz), Sector(range(n, 2 * n), swap_parts(n, code.hx))

    def qubit(self, column: int) -> int:
        return column % self.n

    def to_pauli(self, word: Word) -> Word:
        return word

    def from_pauli(self, pauli: Word) -> Word:
        return pauli

    def opposed(self, word: Word) -> Word:
        return swap_parts(self.n, [word])[0]

    def to_pairs(self, basis: LogicalBasis) -> list[Pair]:
        return list(zip(basis.lx, swap_parts(self.n, basis.lz), strict=True))

    def to_basis(self, pairs: Iterable[Pair]) -> LogicalBasis:
        lx, lz = zip(*map(sorted, pairs), strict=True)
        return LogicalBasis(lx, swap_parts(self.n, lz))

    def find_symmetry(self, stop: Stop) -> CodeSymmetry:
        n = self.n
        x, z = (RowSpace(rows, derive_rows(rows, n)) for rows in (self._code.hx, self._code.hz))
        found = find_symmetry(n, x, z, None, stop)
        generators = [(*generator, *(n + qubit for qubit in generator)) for generator in found.generators]
        if found.exchange:
            generators.insert(0, (*(n + qubit for qubit in found.exchange), *found.exchange))
        return CodeSymmetry(generators, (_lightest_rows(z), _lightest_rows(x)))


class PauliOperators(Operators):
    """Columns 3q, 3q + 1 and 3q + 2 are X, Y and Z on qubit q."""

    def __init__(self, code: StabilizerCode) -> None:
        self.n, self.width = code.n, 3 * code.n
        self.sectors = (Sector(range(self.width), anticommuting_rows(code.n, code.stabilizers)),)

    def qubit(self, column: int) -> int:
        return column // 3

    def to_pauli(self, word: Word) -> Word:
        return to_pauli(self.n, word)

    def from_pauli(self, pauli: Word) -> Word:
        return to_columns(self.n, pauli)

    def opposed(self, word: Word) -> Word:
        return tuple(other for column in word for other in _columns_of(column // 3) if other != column)

    def to_pairs(self, basis: LogicalBasis) -> list[Pair]:
        return [(self.from_pauli(x), self.from_pauli(z)) for x, z in zip(basis.lx, basis.lz, strict=True)]

    def to_basis(self, pairs: Iterable[Pair]) -> LogicalBasis:
        """The member with more X in it is called the X logical."""
        paulis = (map(self.to_pauli, pair) for pair in pairs)
        lx, lz = zip(*(sorted(pair, key=lambda row: -len(to_parts(self.n, row)[0])) for pair in paulis), strict=True)
        return LogicalBasis(lx, lz)

    def find_symmetry(self, stop: Stop) -> CodeSymmetry:
        """A permutation that keeps each qubit's columns together is a Clifford gate, and so keeps commutation."""
        rows = self.sectors[0].checks
        checks = RowSpace(rows, derive_rows(rows, self.width))
        qubits = RowSpace(tuple(tuple(_columns_of(qubit)) for qubit in range(self.n)))
        supports = tuple(tuple(dict.fromkeys(map(self.qubit, row))) for row in _lightest_rows(checks))
        return CodeSymmetry(find_symmetry(self.width, qubits, checks, None, stop).generators, (supports,))


def _lightest_rows(space: RowSpace) -> Matrix:
    return tuple(lightest_spanning(sorted(space.known)))


def _columns_of(qubit: int) -> range:
    return range(3 * qubit, 3 * qubit + 3)


def rows_of(pairs: Iterable[Pair]) -> list[Word]:
    return list(chain.from_iterable(pairs))


def heaviest_row(pairs: Iterable[Pair]) -> int:
    return max(map(len, chain.from_iterable(pairs)))


def burden(pairs: Sequence[Pair]) -> tuple[int, int]:
    """Bases are compared by their heaviest row, and then by their total weight."""
    return heaviest_row(pairs), sum(map(len, chain.from_iterable(pairs)))
