"""Check matrices whose blocks are sums of permutations: whether they commute, and their expansion.

A permutation takes each check of its block row to the position that the check meets. The permutations are held by some
short name, such as a pair of group elements, so that commutation is settled on the names.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import product
from typing import Protocol, TypeVar

from certify.algebra.words import Matrix, Word
from certify.errors import InputError
from certify.families.sizes import check_definition_fits

Name = TypeVar("Name", bound=Hashable)
Row = Mapping[int, Sequence[Name]]
"""The permutations of each nonzero block."""

_MOST_NAMED = 6


class Permutations(Protocol[Name]):
    @property
    def size(self) -> int: ...

    def images(self, permutation: Name) -> Sequence[int]: ...

    def inverted(self, permutation: Name) -> Name: ...

    def followed(self, first: Name, second: Name) -> Name: ...


def check_blocks_fit(cause: str, size: int, width: int, *matrices: Sequence[Row[Name]]) -> None:
    terms = max(sum(len(block) for row in matrix for block in row.values()) for matrix in matrices)
    check_definition_fits(cause, width * size, max(map(len, matrices)) * size, terms * size)


def check_blocks_commute(
    permutations: Permutations[Name],
    hx: Sequence[Row[Name]],
    hz: Sequence[Row[Name]],
    entries_at: Callable[[int, int, int], Iterable[str]],
) -> None:
    """`entries_at(i, j, l)` names what the definition says of block column l in X row i and in Z row j."""
    blame: Counter[str] = Counter()
    faults = []
    transposes = [{column: [*map(permutations.inverted, block)] for column, block in row.items()} for row in hz]
    for (i, x_row), (j, z_row) in product(enumerate(hx), enumerate(transposes)):
        if columns := _unmatched_columns(permutations, x_row, z_row):
            faults.append((i, j, columns))
            blame.update(entry for column in columns for entry in entries_at(i, j, column))
    if faults:
        i, j, columns = faults[0]
        # One mistyped entry takes part in all the faults.
        most = max(blame.values())
        suspects = [entry for entry, count in blame.items() if count == most]
        raise InputError(
            f"the checks do not commute: in X block row {i} and Z block row {j}, the terms of the block columns "
            f"{', '.join(map(str, columns[:_MOST_NAMED]))} do not cancel; check {' and '.join(suspects[:_MOST_NAMED])}"
        )


def _unmatched_columns(permutations: Permutations[Name], x_row: Row[Name], z_transposed: Row[Name]) -> list[int]:
    """Those whose terms are left over in one block of H_X H_Zᵀ. None if that block is zero."""
    columns_of: dict[Name, list[int]] = {}
    for column in x_row.keys() & z_transposed.keys():
        for x, z in product(x_row[column], z_transposed[column]):
            columns_of.setdefault(permutations.followed(x, z), []).append(column)
    left = {term: columns for term, columns in columns_of.items() if len(columns) % 2}
    # Permutations can add up to zero without being equal in pairs, as the six of three points do.
    for reached in zip(*map(permutations.images, left), strict=True):
        if any(count % 2 for count in Counter(reached).values()):
            return sorted(set().union(*left.values()))
    return []


def expand_blocks(permutations: Permutations[Name], matrix: Iterable[Row[Name]], qubits: Sequence[range]) -> Matrix:
    """`qubits[l][t]` is the qubit at position t of block column l."""
    known: dict[Name, Sequence[int]] = {}
    rows: list[Word] = []
    for row in matrix:
        met = []
        for column, block in row.items():
            for permutation in block:
                if permutation not in known:
                    known[permutation] = permutations.images(permutation)
                met.append(map(qubits[column].__getitem__, known[permutation]))
        rows += (tuple(sorted(check)) for check in zip(*met, strict=True)) if met else [()] * permutations.size
    return tuple(rows)


def block_by_block(width: int, size: int) -> list[range]:
    """Position t of block l is qubit lP + t."""
    return [range(column * size, (column + 1) * size) for column in range(width)]


def interleaved(width: int, size: int) -> list[range]:
    """Position t of block l is qubit tL + l."""
    return [range(column, width * size, width) for column in range(width)]
