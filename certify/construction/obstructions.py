"""Words for why stage 3 fails, for some column sets or for all."""

from certify.algebra.ring import Element, Ring
from certify.algebra.terms import Terms, TermsMatrix, format_terms
from certify.construction.column_sets import Survey
from certify.construction.recipe import Columns, Recipe
from certify.construction.seeds import MAX_BLOCK_ROWS, PolynomialChecks

_MOST_TERMS = 12


def general_obstruction(recipe: Recipe) -> str | None:
    """A reason, found without any determinant, why no column sets can work."""
    jx, jz = len(recipe.hx), len(recipe.hz)
    if recipe.field == 2 and recipe.is_monomial and max(jx, jz) > 1:
        return (
            "No column sets work, as for every plain binary CPM array with J > 1: at z = 1 the array is all ones, so "
            f"every J × J minor is zero there. Thus 1 + z divides both g and {_modulus(recipe.size)}, and g is no unit."
        )
    if jx + jz > recipe.width:
        return f"No column sets exist: disjoint A and B need {jx} + {jz} block columns, and L is {recipe.width}."
    if max(jx, jz) > MAX_BLOCK_ROWS:
        return f"Cofactor seeds are limited to J ≤ {MAX_BLOCK_ROWS}, and this recipe has J = {max(jx, jz)}."
    for name, matrix in (("H_X", recipe.hx), ("H_Z", recipe.hz)):
        if _dependent_at_one(matrix):
            return (
                f"No column sets work: at z = 1 the block rows of {name} are dependent, so every J × J minor is zero "
                f"there. Thus 1 + z divides both g and {_modulus(recipe.size)}, and g is no unit."
            )
    return None


def _dependent_at_one(matrix: TermsMatrix) -> bool:
    # R_1 is the field itself, in which elimination works.
    rows = Ring(1).matrix(matrix)
    while rows:
        pivot = rows.pop()
        column = next((column for column, entry in enumerate(pivot) if entry), None)
        if column is None:
            return True
        rows = [[a * pivot[column] + b * row[column] for a, b in zip(row, pivot, strict=True)] for row in rows]
    return False


def given_sets_failure(checks: PolynomialChecks, a: Columns | None, b: Columns | None, free: Columns | None) -> str:
    """Why the recipe's own sets, whole or partial, give no basis."""
    given = ", ".join(f"{name} = {list(v)}" for name, v in zip("ABI", (a, b, free), strict=True) if v is not None)
    if free is not None and (a is None) != (b is None):
        rest = tuple(sorted(set(range(checks.recipe.width)).difference(a or (), b or (), free)))
        a, b = a or rest, b or rest
    if a is not None and b is not None:
        return f"With {given}, the pairing polynomial {_no_unit('g', checks.pairing(a, b))}."
    for name, minors, columns in (("Δ_X", checks.x, a), ("Δ_Z", checks.z, b)):
        if columns is not None and not minors.of(columns).is_unit():
            return f"With {given}, g is no unit, because its factor {_no_unit(name, minors.of(columns))}."
    return f"With {given}, g is no unit for any choice of the other sets that was tried."


def search_failure(checks: PolynomialChecks, found: Survey) -> str:
    """Why a search over all columns found no sets."""
    if not found.complete:
        return "The column sets are too many to try, and g is no unit for those sampled. A recipe may name its A and B."
    for name, minors, units in (("H_X", checks.x, found.x_units), ("H_Z", checks.z, found.z_units)):
        if not units:
            columns = list(range(len(minors.matrix)))
            return (
                f"No column sets work: no J × J minor of {name} is a unit, so g is no unit. On the columns {columns}, "
                f"for example, {_no_unit('Δ', minors.of(columns))}."
            )
    return (
        f"No column sets work: {found.x_units} sets A give a unit Δ_X and {found.z_units} sets B give a unit Δ_Z, but "
        "each such A meets each such B. For disjoint sets, g is no unit."
    )


def _no_unit(name: str, element: Element) -> str:
    return (
        f"{name} = {_written(element.terms)} is no unit: its common factor with {_modulus(element.ring.size)} is "
        f"{_written(element.common_factor())}"
    )


def _modulus(size: int) -> str:
    return f"z^{size} − 1"


def _written(terms: Terms) -> str:
    return format_terms(terms, _MOST_TERMS)
