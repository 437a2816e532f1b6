"""Stage 3: cofactor seeds, their pairing polynomial g, and the normalisation that makes them canonical."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from certify.algebra.matrices import Minors, adjugate, to_terms
from certify.algebra.ring import Element, Ring
from certify.algebra.terms import Terms, TermsMatrix
from certify.construction.recipe import Columns, Recipe

# Determinants cost 2^J products, so certificates hold cofactors up to this J only.
MAX_BLOCK_ROWS = 8


class ColumnSets(NamedTuple):
    """A, B and I."""

    a: Columns
    b: Columns
    free: Columns

    def __str__(self) -> str:
        return f"A = {list(self.a)}, B = {list(self.b)}, I = {list(self.free)}"


class Seeds(NamedTuple):
    """The polynomial matrices L̂_X and L̂_Z, with a row for each free column."""

    lx: TermsMatrix
    lz: TermsMatrix


@dataclass(frozen=True)
class Submatrix:
    """S, adj S and Δ = det S."""

    matrix: TermsMatrix
    adjugate: TermsMatrix
    determinant: Terms


@dataclass(frozen=True)
class Cofactors:
    """S_X = Ĥ_X[:, A], S_Z = Ĥ_Z[:, B], g = Δ_Z* Δ_X, and u·g + v·(z^P − 1) = 1, so that u is g⁻¹."""

    a: Columns
    b: Columns
    free: Columns
    x: Submatrix
    z: Submatrix
    g: Terms
    u: Terms
    v: Terms


class PolynomialChecks:
    """A recipe's Ĥ_X and Ĥ_Z over R_P, with the minors found so far."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.ring = Ring(recipe.size, recipe.field)
        self.x = Minors(self.ring, self.ring.matrix(recipe.hx))
        self.z = Minors(self.ring, self.ring.matrix(recipe.hz))

    def pairing(self, a: Columns, b: Columns) -> Element:
        """g = Δ_Z* Δ_X: the product of the X seed and the Z seed of any one free column."""
        return self.z.of(b).star() * self.x.of(a)

    def seeds(self, sets: ColumnSets) -> Seeds:
        """Steps 3.1 to 3.3, for a unit g. By Cramer's rule, the entries of adj(S)·Ĥ[:, column] are minors."""
        inverse = self.pairing(sets.a, sets.b).inverse()
        lx, lz = [], []
        for column in sets.free:
            x_seed = self.z.kernel_vector((column, *sets.b))
            z_seed = self.x.kernel_vector((column, *sets.a))
            lx.append(as_row(x_seed, self.recipe.width))
            lz.append(as_row({place: entry * inverse for place, entry in z_seed.items()}, self.recipe.width))
        return Seeds(tuple(lx), tuple(lz))

    def cofactors(self, sets: ColumnSets) -> Cofactors:
        g = self.pairing(sets.a, sets.b)
        u, v = g.bezout()
        return Cofactors(*sets, _submatrix(self.x, sets.a), _submatrix(self.z, sets.b), g.terms, u.terms, v.terms)


def as_row(seed: Mapping[int, Element], width: int) -> tuple[Terms, ...]:
    """seed†, for a column vector given by its nonzero places."""
    return tuple(seed[place].star().terms if place in seed else () for place in range(width))


def _submatrix(minors: Minors, columns: Columns) -> Submatrix:
    matrix = [[row[column] for column in columns] for row in minors.matrix]
    return Submatrix(to_terms(matrix), to_terms(adjugate(matrix)), minors.of(columns).terms)
