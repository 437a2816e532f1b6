"""The paper's construction: the recipe, its pair partitions, its cofactors, and the basis that they give."""

from __future__ import annotations

from ..failures import Json, Unreadable, paced, require
from ..reading.limits import MAX_J
from ..words import count_ones
from .graph import check_girth
from .polynomials import F4_PRODUCT, PolynomialMatrix, determinant, dot, expand, expanded_size, starred, terms_of, times


def polynomial_checks(recipe: Json) -> dict[str, PolynomialMatrix]:
    if "HX" in recipe:
        return {"x": recipe["HX"], "z": recipe["HZ"]}
    return {"x": monomials(recipe["epsilon"], recipe["E"]), "z": monomials(recipe["delta"], recipe["D"])}


def monomials(coefficients: Json, exponents: Json) -> PolynomialMatrix:
    matrix = []
    for coefficient_row, exponent_row in zip(coefficients, exponents):
        matrix.append([[[coefficient, exponent]] for coefficient, exponent in zip(coefficient_row, exponent_row)])
    return matrix


def expands_to(matrix: PolynomialMatrix, recipe: Json, rows: Json) -> bool:
    """The counts are compared first, so that a small file cannot demand a large expansion in vain."""
    if expanded_size(matrix, recipe["P"], recipe["field"]) != (len(rows), count_ones(rows)):
        return False
    return bool(expand(matrix, recipe["P"], recipe["field"]) == rows)


def check_construction(construction: Json, code: Json) -> None:
    recipe = construction["recipe"]
    matrices = polynomial_checks(recipe)
    symbols = len(matrices["x"][0]) * recipe["P"]
    require(code["n"] == symbols * recipe["field"] // 2, "construction: the recipe has another length than the code")
    for side, matrix in matrices.items():
        name = f"H{side.upper()}"
        require(expands_to(matrix, recipe, code[name]), f"construction: the recipe gives another {name}")
        pattern = expand(matrix, recipe["P"], 2)
        check_girth(construction["symbol_graph"][side], pattern, symbols, f"symbol_graph.{side}")
    if recipe.get("M") is not None:
        check_pair_partitions(recipe)
    if construction["cofactors"] is not None:
        check_cofactors(construction["cofactors"], matrices, recipe["P"])


def check_pair_partitions(recipe: Json) -> None:
    for i, row in enumerate(recipe["M"]):
        for j, pairs in enumerate(paced(row)):
            shifts = [(d - e) % recipe["P"] for e, d in zip(recipe["E"][i], recipe["D"][j])]
            products = [F4_PRODUCT[e][d] for e, d in zip(recipe["epsilon"][i], recipe["delta"][j])]
            paired = sorted(column for both in pairs for column in both)
            require(paired == list(range(len(shifts))), f"M[{i}][{j}] is not a partition")
            require(all(shifts[u] == shifts[v] for u, v in pairs), f"M[{i}][{j}] breaks the shift condition")
            require(all(products[u] == products[v] for u, v in pairs), f"M[{i}][{j}] breaks the coefficient condition")


def check_cofactors(claim: Json, matrices: dict[str, PolynomialMatrix], size: int) -> None:
    require(max(len(claim["A"]), len(claim["B"])) <= MAX_J, f"cofactors: J is over the limit of {MAX_J}", Unreadable)
    columns = sorted(claim["A"] + claim["B"] + claim["I"])
    require(columns == list(range(len(matrices["x"][0]))), "cofactors: A, B and I do not partition the block columns")
    for side, chosen in (("x", claim["A"]), ("z", claim["B"])):
        where = f"cofactors.{side}"
        square = claim[side]["S"]
        delta = times(claim[side]["determinant"])
        selected = [[row[column] for column in chosen] for row in matrices[side]]
        require(square == selected, f"{where}: S is not the chosen columns")
        require(determinant(square, size) == delta, f"{where}: the determinant is wrong")
        for j in range(len(square)):
            adjugate_column = [times(row[j]) for row in claim[side]["adjugate"]]
            product = [dot(row, adjugate_column, size) for row in square]
            wanted = [delta if i == j else 0 for i in range(len(square))]
            require(product == wanted, f"{where}: the adjugate is wrong")

    g = times(claim["g"])
    pairing = dot([starred(claim["z"]["determinant"], size)], [times(claim["x"]["determinant"])], size)
    require(pairing == g, "cofactors: g is not the stated product")
    v = times(claim["v"])
    v_times_modulus = (v << 2 * size) ^ v
    require(times(claim["u"], g) ^ v_times_modulus == 1, "cofactors: the Bezout identity fails")


def basis_from_cofactors(document: Json) -> bool | None:
    """Whether the basis is the one that the paper's steps 3.1 to 3.3 make of the cofactors. None without cofactors.

    Another basis may be just as valid, so this is reported and not required.
    """
    claim = (document.get("construction") or {}).get("cofactors")
    if claim is None:
        return None
    recipe = document["construction"]["recipe"]
    basis = document["basis"]
    matrices = polynomial_checks(recipe)
    # X seeds satisfy the Z checks, and stay as they are. Z seeds are multiplied by u, which is the inverse of g.
    steps = (("LX", "z", claim["B"], [[1, 0]]), ("LZ", "x", claim["A"], claim["u"]))
    for name, side, adjusted, factor in steps:
        rows_a_seed = 1 if basis["form"] == "seeds" else recipe["P"] * recipe["field"] // 2
        if len(basis[name]) != rows_a_seed * len(claim["I"]):
            return False
        for index, free in enumerate(paced(claim["I"])):
            seed = cofactor_seed(matrices[side], claim[side], adjusted, free, recipe["P"])
            row = [
                starred(terms_of(dot([factor], [entry], recipe["P"])), recipe["P"]) if entry else [] for entry in seed
            ]
            stated = basis[name][index * rows_a_seed : (index + 1) * rows_a_seed]
            same = [row] == stated if basis["form"] == "seeds" else expands_to([row], recipe, stated)
            if not same:
                return False
    return True


def cofactor_seed(checks: PolynomialMatrix, cofactors: Json, adjusted: list[int], free: int, size: int) -> list[int]:
    """Step 3.1: the determinant in the free column, and the adjugate times that column in the adjusted ones."""
    seed = [0] * len(checks[0])
    seed[free] = times(cofactors["determinant"])
    free_column = [times(row[free]) for row in checks]
    for column, adjugate_row in zip(adjusted, cofactors["adjugate"]):
        seed[column] = dot(adjugate_row, free_column, size)
    return seed
