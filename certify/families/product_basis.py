"""The light canonical basis of a lifted product: the paper's stage 3, applied to each factor.

Take as many columns of A as it has rows, the *pivots*, whose determinant Δ_A is a unit. For each other column f,
Cramer's rule gives a vector a_f in the kernel of A that is Δ_A at f, and otherwise lies on the pivots. Likewise b_g for
B. Then a_f ⊗ e_g is a Z logical, e_f ⊗ b_g is an X logical, and the two meet only in the block (f, g), where their
product is Δ_B* Δ_A. No other seeds meet. Dividing by that product makes the shifts of the seeds a canonical basis, and
it is complete, since both factors have full rank.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from certify.algebra.matrices import Minors
from certify.algebra.ring import Element, Ring
from certify.algebra.terms import INVERSE, TermsMatrix, format_terms
from certify.codes.limits import MAX_ONES
from certify.construction.column_sets import subsets
from certify.construction.entries import as_plain, read_integer, read_list
from certify.construction.expansion import row_weights
from certify.construction.recipe import Columns
from certify.construction.seeds import MAX_BLOCK_ROWS
from certify.errors import InputError
from certify.families.circulants import BlockRow, scaled

Pivots = tuple[Columns | None, Columns | None]
Cost = tuple[int, int]
"""The heaviest binary row, and the weight of all."""

# Bounds on the work for one factor: products in the ring, and sets that are compared in pairs.
_MOST_PRODUCTS = 100_000
_SETS_KEPT = 6
_MOST_TERMS_SHOWN = 8


def read_pivots(given: Any, a: TermsMatrix, b: TermsMatrix) -> Pivots:
    """Columns of A, which also serve B if that is the same matrix; or a list for each factor."""
    given = as_plain(given)
    if given is None:
        return None, None
    if isinstance(given, list | tuple) and len(given) == 2 and isinstance(as_plain(given[0]), list | tuple):
        return _read_columns(given[0], "pivots[0]", a, "A"), _read_columns(given[1], "pivots[1]", b, "B")
    columns = _read_columns(given, "pivots", a, "A")
    return columns, columns if b == a else None


def _read_columns(given: Any, name: str, matrix: TermsMatrix, factor: str) -> Columns:
    columns, height, width = read_list(given, name, read_integer), len(matrix), len(matrix[0])
    if len(columns) != height or len(set(columns).intersection(range(width))) != height:
        raise InputError(f"{name} must list {height} different columns of {factor}, from 0 to {width - 1}")
    if height > MAX_BLOCK_ROWS:
        raise InputError(f"{name} is given, but cofactors are taken only of factors with up to {MAX_BLOCK_ROWS} rows")
    return tuple(sorted(columns))


@dataclass(frozen=True)
class _Kernel:
    determinant: Element
    vectors: dict[int, dict[int, Element]]
    """For each free column, the nonzero entries of its vector."""

    def seeds(self, multiplier: Element) -> dict[int, BlockRow]:
        """The multiples of the vectors, as rows."""
        return {
            free: {column: (entry * multiplier).star().terms for column, entry in vector.items()}
            for free, vector in self.vectors.items()
        }

    def promise(self) -> int:
        """The terms of its heaviest vector, once that is 1 at the free column."""
        return max(sum(map(len, row.values())) for row in self.seeds(self.determinant.inverse()).values())


def _kernels(ring: Ring, matrix: TermsMatrix, factor: str, pivots: Columns | None) -> list[_Kernel]:
    """That of the given pivots, or else the most promising ones."""
    height, width = len(matrix), len(matrix[0])
    if height >= width or height > MAX_BLOCK_ROWS:
        return []
    minors, found = Minors(ring, ring.matrix(matrix)), []
    for columns in subsets(range(width), height) if pivots is None else [pivots]:
        if (determinant := minors.of(columns)).is_unit():
            free = (column for column in range(width) if column not in columns)
            found.append(_Kernel(determinant, {column: minors.kernel_vector((column, *columns)) for column in free}))
        elif pivots is not None:
            written = format_terms(determinant.terms, _MOST_TERMS_SHOWN)
            raise InputError(
                f"the pivots {list(pivots)} of {factor} have the determinant {written}, which is no unit; "
                "leave them out to have them chosen"
            )
        if minors.products + len(found) * (width - height) * (height + 1) > _MOST_PRODUCTS:
            break
    return sorted(found, key=_Kernel.promise)[:_SETS_KEPT]


class _Seed(NamedTuple):
    row: BlockRow
    costs: tuple[Cost, ...]
    """Of its multiple by each nonzero scalar."""


class _Normalised:
    """The seeds of two kernels, times factors that make each pair's product 1."""

    def __init__(self, x_rows: dict[int, BlockRow], z_rows: dict[int, BlockRow], field: int) -> None:
        self._field = field
        self._x, self._z = ({free: self._seed(row) for free, row in rows.items()} for rows in (x_rows, z_rows))

    def _seed(self, row: BlockRow) -> _Seed:
        weights = [row_weights(scaled(row, scalar).values(), self._field) for scalar in range(1, self._field)]
        return _Seed(row, tuple((max(each), sum(each)) for each in weights))

    def _lightest(self, x: tuple[Cost, ...], z: tuple[Cost, ...]) -> tuple[Cost, int]:
        """A pair stays canonical if a scalar multiplies one seed and divides the other."""
        pairs = ((x[scalar - 1], z[INVERSE[scalar] - 1], scalar) for scalar in range(1, self._field))
        return min(((max(ours[0], theirs[0]), ours[1] + theirs[1]), scalar) for ours, theirs, scalar in pairs)

    def cost(self) -> Cost:
        x_kinds, z_kinds = (Counter(seed.costs for seed in seeds.values()) for seeds in (self._x, self._z))
        costs = [(self._lightest(x, z)[0], x_kinds[x] * z_kinds[z]) for x, z in product(x_kinds, z_kinds)]
        return max(heaviest for (heaviest, _), _ in costs), sum(total * count for (_, total), count in costs)

    def rows(self, b_width: int) -> tuple[list[BlockRow], list[BlockRow]]:
        lx: list[BlockRow] = []
        lz: list[BlockRow] = []
        for (f, z), (g, x) in product(self._z.items(), self._x.items()):
            scalar = self._lightest(x.costs, z.costs)[1]
            lx.append({f * b_width + v: entry for v, entry in scaled(x.row, scalar).items()})
            lz.append({u * b_width + g: entry for u, entry in scaled(z.row, INVERSE[scalar]).items()})
        return lx, lz


def _normalisations(a: _Kernel, b: _Kernel, ring: Ring) -> Iterator[_Normalised]:
    """The inverse goes on the Z seeds as in the paper, or on the X seeds, or each takes that of its own determinant."""
    inverse = (b.determinant.star() * a.determinant).inverse()
    splits = [(ring.one, inverse), (inverse.star(), ring.one), (b.determinant.inverse(), a.determinant.inverse())]
    return (_Normalised(b.seeds(on_x), a.seeds(on_z), ring.field) for on_x, on_z in splits)


def cofactor_basis(
    a: TermsMatrix, b: TermsMatrix, size: int, field: int, pivots: Pivots
) -> tuple[list[BlockRow], list[BlockRow]] | None:
    """The seeds of L_X and L_Z with the lightest heaviest row. None without unit minors, or if they are too heavy."""
    ring = Ring(size, field)
    a_kernels = _kernels(ring, a, "A", pivots[0])
    b_kernels = a_kernels if (b, pivots[1]) == (a, pivots[0]) else _kernels(ring, b, "B", pivots[1])
    options = (option for pair in product(a_kernels, b_kernels) for option in _normalisations(*pair, ring))
    best = min(options, key=_Normalised.cost, default=None)
    return None if best is None or best.cost()[1] * size > MAX_ONES else best.rows(len(b[0]))
