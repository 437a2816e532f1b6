"""A lighter canonical basis that is still the cyclic shifts of a few seeds.

The seeds of one free column stay a canonical pair when the X seed is multiplied by any unit w and the Z seed by
1/(g w*), and when stabilizers are added to either. The search tries several w on many column sets, and spends most of
its work on the stabilizers of those that do best. It is deterministic, and no proof that the basis is the lightest.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from certify.algebra.ring import Element
from certify.codes.css import SIDES, LogicalBasis, Side, opposite
from certify.construction.build import Construction, expand_basis
from certify.construction.column_sets import survey
from certify.construction.lighten_cosets import TOTAL_BITS, Cosets, Symbols, to_symbols
from certify.construction.recipe import Columns
from certify.construction.seeds import ColumnSets, PolynomialChecks, Seeds, as_row

# How many column sets each pass looks at, and the work that it may spend on each side.
_PASSES = (192, 24, 4)
_WORK_PER_PASS = 5_000_000
_MOST_SYMBOLS = 2**23
_SPLITS = 3
_TOTAL_MASK = 2**TOTAL_BITS - 1
# For each scalar 1, ω, ω² on the X seed, the place of its inverse.
_INVERSE_PLACES = [0, 2, 1]


def basis_weight(basis: LogicalBasis) -> int:
    """The weight of the heaviest row on either side."""
    return max(map(len, (*basis.lx, *basis.lz)), default=0)


def lighten(construction: Construction) -> Construction:
    """The same code with the lightest basis found, by heaviest row and then by total. Without seeds, no change."""
    recipe, given = construction.recipe, construction.cofactors
    if given is None or not given.free:
        return construction
    checks = PolynomialChecks(recipe)
    room = min(_PASSES[0], max(1, _MOST_SYMBOLS // (_SPLITS * len(given.free) * recipe.width * recipe.size)))
    # The given sets are only a fallback, so that the result does not depend on whether the recipe names any.
    surveyed = [choice.sets for choice in survey(checks, keep=room).choices]
    options = _Options(checks, surveyed or [ColumnSets(given.a, given.b, given.free)])
    for number, count in enumerate(_PASSES):
        options.reduce(options.ranking()[:count], number)
    sets, seeds = options.lightest()
    basis = expand_basis(recipe, seeds)
    if _weights(basis) >= _weights(construction.basis):
        return construction
    recipe = replace(recipe, a=sets.a, b=sets.b, free=sets.free)
    remark = (
        f"The basis was lightened from weight {basis_weight(construction.basis)} to {basis_weight(basis)}, on {sets}."
    )
    return Construction(
        recipe, construction.code, basis, seeds, checks.cofactors(sets), (*construction.remarks, remark)
    )


def _weights(basis: LogicalBasis) -> tuple[int, int]:
    return basis_weight(basis), sum(map(len, (*basis.lx, *basis.lz)))


def _splits(checks: PolynomialChecks, sets: ColumnSets) -> list[tuple[Element, Element]]:
    """Factors for the X and Z columns: g⁻¹ on the Z seed as in the paper, on the X seed, or a determinant on each."""
    one, inverse = checks.ring.one, checks.pairing(sets.a, sets.b).inverse()
    systematic = (inverse * checks.x.of(sets.a)).star(), inverse * checks.z.of(sets.b).star()
    return [(one, inverse), (inverse.star(), one), systematic]


class _Options:
    """A pair of cosets for each choice of column sets, free column and split. Equal cosets are held once."""

    def __init__(self, checks: PolynomialChecks, choices: list[ColumnSets]) -> None:
        self._checks = checks
        self._choices = choices
        splits = [_splits(checks, sets) for sets in choices]
        self._cosets: dict[Side, Cosets] = {}
        self._indices: dict[Side, NDArray[np.intp]] = {}
        for place, side in enumerate(SIDES):
            self._collect(side, [[pair[place] for pair in pairs] for pairs in splits])

    def _collect(self, side: Side, factors: list[list[Element]]) -> None:
        recipe = self._checks.recipe
        minors = self._checks.z if side == "x" else self._checks.x
        rows: dict[Columns, Symbols] = {}
        known: dict[tuple[Columns, bytes], int] = {}
        seeds: list[Symbols] = []
        multipliers, indices = [], []
        for sets, own_factors in zip(self._choices, factors, strict=True):
            # Rows are the daggers of columns, so their factors are reversed too.
            starred = to_symbols([factor.terms for factor in own_factors], recipe.size)[:, -np.arange(recipe.size)]
            for column in sets.free:
                support = tuple(sorted((column, *(sets.b if side == "x" else sets.a))))
                if support not in rows:
                    rows[support] = to_symbols(as_row(minors.kernel_vector(support), recipe.width), recipe.size)
                for factor in starred:
                    indices.append(known.setdefault((support, factor.tobytes()), len(known)))
                    if len(known) > len(seeds):
                        seeds.append(rows[support])
                        multipliers.append(factor)
        self._cosets[side] = Cosets(recipe, recipe.checks(opposite(side)), np.array(seeds), np.array(multipliers))
        self._indices[side] = np.array(indices).reshape(len(self._choices), -1, _SPLITS)

    def _costs(self) -> NDArray[np.int64]:
        """The cost of each pair, by column sets, free column, and then split and scalar together."""
        x, z = (self._cosets[side].costs[self._indices[side]] for side in SIDES)
        z = z[..., _INVERSE_PLACES]
        costs = (np.maximum(x, z) & ~_TOTAL_MASK) + (x & _TOTAL_MASK) + (z & _TOTAL_MASK)
        return np.asarray(costs[..., : self._checks.recipe.field - 1].reshape(*costs.shape[:2], -1))

    def ranking(self) -> NDArray[np.intp]:
        """The column sets, lightest basis first."""
        best = self._costs().min(axis=-1)
        return np.lexsort(((best & _TOTAL_MASK).sum(axis=-1), best.max(axis=-1) >> TOTAL_BITS))

    def reduce(self, chosen: NDArray[np.intp], seed: int) -> None:
        for side in SIDES:
            self._cosets[side].reduce(np.unique(self._indices[side][chosen]), _WORK_PER_PASS, seed)

    def lightest(self) -> tuple[ColumnSets, Seeds]:
        choice = self.ranking()[0]
        lx, lz = [], []
        for column, option in enumerate(self._costs()[choice].argmin(axis=-1)):
            split, place = divmod(int(option), self._checks.recipe.field - 1)
            lx.append(self._cosets["x"].row(self._indices["x"][choice, column, split], 1 + place))
            lz.append(self._cosets["z"].row(self._indices["z"][choice, column, split], 1 + _INVERSE_PLACES[place]))
        return self._choices[choice], Seeds(tuple(lx), tuple(lz))
