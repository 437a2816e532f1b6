"""A construction's algebra in words, as labelled lines for the terminal and the page."""

from collections.abc import Sequence

from certify.algebra.terms import format_terms
from certify.families.bicycle import recognise
from certify.families.bivariate import format_polynomial
from certify.report.document import Json
from certify.report.wording import Line

Polynomial = Sequence[Sequence[int]]

MOST_TERMS = 64
MOST_LINES = 96


def written(polynomial: Polynomial) -> str:
    return format_terms(polynomial, MOST_TERMS)


def check_matrix(recipe: Json, side: str) -> Sequence[Sequence[Polynomial]]:
    """Ĥ_X or Ĥ_Z, from either form of recipe."""
    if "HX" in recipe:
        return list(recipe[f"H{side.upper()}"])
    coefficients, exponents = (recipe["epsilon"], recipe["E"]) if side == "x" else (recipe["delta"], recipe["D"])
    return [[[term] for term in zip(*row, strict=True)] for row in zip(coefficients, exponents, strict=True)]


def block_shape(recipe: Json) -> tuple[int, int, int]:
    """J_X, J_Z and L."""
    x, z = (recipe["HX"], recipe["HZ"]) if "HX" in recipe else (recipe["E"], recipe["D"])
    return len(x), len(z), len(x[0])


def algebra_lines(construction: Json) -> list[Line]:
    recipe, cofactors = construction["recipe"], construction["cofactors"]
    jx, jz, width = block_shape(recipe)
    rows = f"J = {jx}" if jx == jz else f"J_X = {jx}, J_Z = {jz}"
    lines = [("Ring", f"F{recipe['field']}[z]/({format_terms([(1, recipe['P'])])} − 1), with {rows} and L = {width}")]
    if cofactors is None:
        return lines
    return [
        *lines,
        ("Columns", ", ".join(f"{name} = {cofactors[name]}" for name in "ABI")),
        ("Δ_X", written(cofactors["x"]["determinant"])),
        ("Δ_Z", written(cofactors["z"]["determinant"])),
        ("g = Δ_Z* Δ_X", written(cofactors["g"])),
        ("g⁻¹", written(cofactors["u"])),
    ]


def basis_origin(is_from_cofactors: bool) -> str:
    if is_from_cofactors:
        return "The basis is the one that the cofactors give: seeds from the adjugates, paired by g⁻¹."
    return "The basis is not the one that the cofactors give, and g says nothing about it."


def bicycle_lines(code: Json) -> list[Line]:
    """Nothing is taken from the file but its matrices, which these polynomials give row for row."""
    if "HX" not in code or (bicycle := recognise(code["n"], code["HX"], code["HZ"])) is None:
        return []
    x_order, y_order = bicycle.orders
    return [
        ("Bicycle code", f"H_X = [A | B], H_Z = [Bᵀ | Aᵀ], l = {x_order}, m = {y_order}"),
        ("A", format_polynomial(bicycle.a)),
        ("B", format_polynomial(bicycle.b)),
    ]


def partition_lines(recipe: Json) -> list[Line]:
    return _shortened(
        [
            (f"M[{i}][{j}]", " ".join(f"{{{u},{v}}}" for u, v in pairs))
            for i, row in enumerate(recipe.get("M") or ())
            for j, pairs in enumerate(row)
        ]
    )


def seed_lines(basis: Json, side: str) -> list[Line]:
    """The nonzero entries of the polynomial L_X or L_Z, by row and block column."""
    rows = basis[f"L{side.upper()}"] if basis["form"] == "seeds" else []
    return _shortened(
        [
            (f"L_{side.upper()}[{index}][{block}]", written(entry))
            for index, row in enumerate(rows)
            for block, entry in enumerate(row)
            if entry
        ]
    )


def _shortened(lines: list[Line]) -> list[Line]:
    if len(lines) <= MOST_LINES:
        return lines
    return [*lines[:MOST_LINES], ("…", f"and {len(lines) - MOST_LINES:,} more, which `certify show --json` prints")]
