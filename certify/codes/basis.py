"""A complete canonical logical basis for any CSS code, by elimination over GF(2), and the check of a given one."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from certify.algebra.elimination import Elimination
from certify.algebra.words import Matrix, Word, transpose, wrong_product
from certify.codes.css import CSSCode, LogicalBasis, Side
from certify.codes.limits import MAX_ONES
from certify.errors import InputError


def canonical_basis(code: CSSCode) -> LogicalBasis:
    """The paper's construction with qubits in place of blocks. Matched pairs share exactly one qubit.

    A and B are disjoint sets of pivot columns of H_X and H_Z. Each other qubit gives a pair: the X logical made of it
    and of qubits of B, and the Z logical made of it and of qubits of A.
    """
    x = eliminate(code.hx, code.hz, code.n)
    # H_Z keeps its rank without A, since a Z stabilizer inside A would be a relation among independent columns of H_X.
    z = eliminate(code.hz, code.hx, code.n, without=x.pivot_columns)
    free = z.free_columns
    advice = "; supply a sparser logical basis"
    return LogicalBasis(kernel_rows("an L_X", z, free, code.n, advice), kernel_rows("an L_Z", x, free, code.n, advice))


def eliminate(rows: Matrix, other: Matrix, n: int, without: Iterable[int] = ()) -> Elimination:
    """Eliminates one check matrix, in an order that keeps rows and logicals sparse however the qubits are numbered.

    Light columns go first. Those of one weight follow a breadth-first search through the `other` checks, which sweeps a
    surface from one place, and takes the same pivots in each copy of a hypergraph product's classical code.
    """
    weights = Counter(chain.from_iterable(rows))
    checks_of = transpose(other, n)
    seen = set(without)
    unopened: dict[tuple[int, int], list[int]] = {}
    for check, row in enumerate(other):
        for qubit in row:
            unopened.setdefault((check, weights[qubit]), []).append(qubit)
    order: list[int] = []
    for start in sorted(range(n), key=weights.__getitem__):
        if start in seen:
            continue
        seen.add(start)
        queue, weight = [start], weights[start]
        for qubit in queue:
            for check in checks_of[qubit]:
                reached = [near for near in unopened.pop((check, weight), ()) if near not in seen]
                seen.update(reached)
                queue += reached
        order += queue
    return Elimination(rows, order)


def is_logical(code: CSSCode, basis: LogicalBasis, side: Side, word: Sequence[int]) -> bool:
    """Whether these are distinct qubits that meet every check evenly and some logical of the other side oddly."""
    qubits = set(word)
    return (
        len(qubits) == len(word)
        and all(0 <= qubit < code.n for qubit in qubits)
        and not any(len(qubits.intersection(row)) % 2 for row in code.checks(side))
        and any(len(qubits.intersection(row)) % 2 for row in basis.observables(side))
    )


def kernel_rows(name: str, checks: Elimination, free: list[int], n: int, advice: str = "") -> Matrix:
    """The kernel vector of each free column. `name` and `advice` go into the refusal of too heavy a matrix."""
    # Rows share their integers, which would otherwise take most of the memory of a heavy basis.
    qubits = list(range(n))
    rows: list[Word] = []
    ones = 0
    for vector in checks.kernel_vectors(free):
        if (ones := ones + len(vector)) > MAX_ONES:
            raise InputError(
                f"elimination gives {name} of {len(free):,} rows with more nonzero entries than the limit of "
                f"{MAX_ONES:,}{advice}"
            )
        rows.append(tuple(map(qubits.__getitem__, vector)))
    return tuple(rows)


def check_pair_count(basis: LogicalBasis, k: int) -> None:
    if len(basis.lx) != k or len(basis.lz) != k:
        raise InputError(
            f"the code has k = {k}, so a complete basis has {k} pairs, but L_X has {len(basis.lx)} rows "
            f"and L_Z has {len(basis.lz)}"
        )


def validate_basis(code: CSSCode, basis: LogicalBasis) -> None:
    """Raises an InputError, naming the rows at fault, unless the basis is canonical and complete."""
    for name, rows, checks_name, checks in (("L_X", basis.lx, "H_Z", code.hz), ("L_Z", basis.lz, "H_X", code.hx)):
        if (ones := sum(map(len, rows))) > MAX_ONES:
            raise InputError(f"{name} has {ones:,} nonzero entries; the limit is {MAX_ONES:,}")
        for index, row in enumerate(rows):
            if any(a >= b for a, b in pairwise((-1, *row, code.n))):
                raise InputError(f"row {index} of {name} must list distinct qubits from 0 to {code.n - 1} in order")
        if fault := wrong_product(checks, rows, code.n, identity=False):
            raise InputError(
                f"row {fault[1]} of {name} is no logical operator: it anticommutes with row {fault[0]} of "
                f"{checks_name} (rows count from 0)"
            )
    check_pair_count(basis, code.k)
    if fault := wrong_product(basis.lx, basis.lz, code.n, identity=True):
        x, z = fault
        what = "commute, but a matched pair must anticommute" if x == z else "anticommute, but are no matched pair"
        raise InputError(f"the basis is not canonical: row {x} of L_X and row {z} of L_Z {what} (rows count from 0)")
