"""Runs the four stages on a recipe."""

from dataclasses import dataclass

from certify.algebra.terms import format_terms
from certify.codes.basis import canonical_basis
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.shown import describe_rows
from certify.construction.coefficients import find_partitions
from certify.construction.column_sets import survey
from certify.construction.expansion import expand, expand_checks
from certify.construction.obstructions import general_obstruction, given_sets_failure, search_failure
from certify.construction.recipe import Partitions, Recipe
from certify.construction.seeds import Cofactors, ColumnSets, PolynomialChecks, Seeds
from certify.display import card

_ALTERNATIVES = 3
_MOST_TERMS_SHOWN = 12


@dataclass(frozen=True, repr=False)
class Construction:
    """What a recipe builds. A row is the tuple of its qubits, and a polynomial a tuple of (coefficient, exponent).

    - `code`: a `CSSCode`. `basis`: `k`, and the rows `lx` and `lz`. `partitions`: M, given or inferred, or None.
    - `seeds`: the polynomial matrices `lx` and `lz`.
    - `cofactors`: the sets `a`, `b` and `free`; `g` and its inverse `u`; and `x` and `z`, each with `matrix`,
      `adjugate` and `determinant`.
    - `remarks`: why `seeds` and `cofactors` are None, if no column sets work.
    """

    recipe: Recipe
    code: CSSCode
    basis: LogicalBasis
    seeds: Seeds | None
    cofactors: Cofactors | None
    remarks: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"Construction({self.recipe}, n={self.code.n}, k={self.basis.k})"

    def _repr_html_(self) -> str:
        lines = [
            repr(self.recipe),
            describe_rows(self.basis.lx, "X logical"),
            describe_rows(self.basis.lz, "Z logical"),
        ]
        if self.cofactors is not None:
            lines.append(f"pairing polynomial g = {format_terms(self.cofactors.g, _MOST_TERMS_SHOWN)}")
        return card("construction", f"[[{self.code.n},{self.basis.k}]]", [*lines, *self.remarks])

    @property
    def partitions(self) -> Partitions | None:
        """M, given or inferred. None for general polynomials, and for monomials that cancel other than in pairs."""
        return find_partitions(self.recipe)


def construct(recipe: Recipe) -> Construction:
    code = expand_checks(recipe)
    remarks: list[str] = []
    if recipe.is_monomial and find_partitions(recipe) is None:
        remarks.append("The checks commute, but have no pair partitions M: some terms cancel as 1 + ω + ω² = 0.")
    if obstruction := general_obstruction(recipe):
        remarks.append(obstruction)
    elif sets := _choose_sets(checks := PolynomialChecks(recipe), remarks):
        seeds = checks.seeds(sets)
        return Construction(recipe, code, expand_basis(recipe, seeds), seeds, checks.cofactors(sets), tuple(remarks))
    remarks.append("The canonical basis comes from elimination over GF(2) instead.")
    return Construction(recipe, code, canonical_basis(code), None, None, tuple(remarks))


def expand_basis(recipe: Recipe, seeds: Seeds) -> LogicalBasis:
    recipe.check_expansion("L_X", seeds.lx)
    recipe.check_expansion("L_Z", seeds.lz)
    return LogicalBasis(expand(seeds.lx, recipe.size, recipe.field), expand(seeds.lz, recipe.size, recipe.field))


def _choose_sets(checks: PolynomialChecks, remarks: list[str]) -> ColumnSets | None:
    """The recipe's sets, completed in the lightest way; or, if they fail, the lightest of all."""
    given = checks.recipe.a, checks.recipe.b, checks.recipe.free
    found = survey(checks, *given)
    if not found.choices and given != (None, None, None):
        remarks.append(given_sets_failure(checks, *given))
        found = survey(checks, keep=_ALTERNATIVES)
        if found.choices:
            named = "; ".join(f"{choice.sets} (basis weight {choice.max_weight})" for choice in found.choices)
            remarks.append(f"Column sets that work: {named}. The basis uses the first.")
    if not found.choices:
        remarks.append(search_failure(checks, found))
        return None
    if not found.complete:
        remarks.append("The column sets are too many to try; the basis is the lightest of those sampled.")
    return found.choices[0].sets
