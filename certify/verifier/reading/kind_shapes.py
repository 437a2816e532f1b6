"""The shape of a certificate of each kind."""

from __future__ import annotations

from ..failures import Json
from .claim_shapes import check_claims_shape
from .limits import MAX_CONTAINERS, MAX_DETECTORS, MAX_FAULTS, MAX_OBSERVABLES, MAX_P, MAX_QUBITS, MAX_ROWS
from .proof_shapes import bound_shape, early_proof_shapes, proof_shapes
from .shapes import (
    CHUNKS,
    COUNT,
    HISTOGRAM,
    Shape,
    anything,
    check_shape,
    list_of,
    nullable,
    pair,
    peek,
    rank_witness_below,
    word_below,
)

GIRTH_SHAPE = {"girth": nullable(COUNT), "cycle": list_of(COUNT)}
GRAPH_SHAPE = {"row_weights": HISTOGRAM, "column_weights": HISTOGRAM, **GIRTH_SHAPE}


def qubit_count(document: Json) -> int:
    check_shape(range(1, MAX_QUBITS + 1), peek(document, "code", "n"), "code.n")
    return int(document["code"]["n"])


def css_shape(document: Json) -> Shape:
    n = qubit_count(document)
    matrix = list_of(word_below(n))
    permutation = list_of(range(n), n, n)
    version = document["version"]
    rules = proof_shapes(version) if version >= 3 else early_proof_shapes(n, version)
    rules["exchange"] = {"permutation": permutation}

    construction = None
    forms = {"rows"}
    basis_rows = matrix
    if document.get("construction") is not None:
        shapes = RecipeShapes(peek(document, "construction", "recipe"))
        construction = shapes.construction
        forms.add("seeds")
        if peek(document, "basis", "form") == "seeds":
            basis_rows = shapes.seeds
    return {
        "code": {"n": int, "k": range(n + 1), "HX": matrix, "HZ": matrix, "sha256": {"HX": str, "HZ": str}},
        "construction": nullable(construction),
        "rank": pair(rank_witness_below(n)),
        "basis": {"form": forms, "LX": basis_rows, "LZ": basis_rows, "weights": pair(HISTOGRAM), "overlaps": HISTOGRAM},
        "graph": pair(GRAPH_SHAPE),
        "distance": nullable(pair(bound_shape(n, rules))),
    }


class RecipeShapes:
    """The shapes that depend on a recipe's own sizes."""

    def __init__(self, recipe: Json) -> None:
        check_shape(range(1, MAX_P + 1), peek(recipe, "P"), "recipe.P")
        check_shape({2, 4}, recipe.get("field"), "recipe.field")
        x_name, z_name = ("HX", "HZ") if "HX" in recipe else ("E", "D")
        for name in (x_name, z_name):
            check_shape(list_of(list_of(anything, least=1), least=1), recipe.get(name), f"recipe.{name}")
        j_x = len(recipe[x_name])
        j_z = len(recipe[z_name])
        width = len(recipe[x_name][0])
        coefficient = range(1, recipe["field"])
        exponent = range(recipe["P"])
        block_column = range(width)
        polynomial = list_of((coefficient, exponent), sorted_by=1)

        def grid(entry: Shape, height: int, length: int = width) -> Shape:
            return list_of(list_of(entry, length, length), height, height)

        def square(order: int) -> Shape:
            matrix = grid(polynomial, order, order)
            return {"S": matrix, "adjugate": matrix, "determinant": polynomial}

        self.recipe: Shape = {"P": int, "field": int}
        if "HX" in recipe:
            self.recipe |= {"HX": grid(polynomial, j_x), "HZ": grid(polynomial, j_z)}
        else:
            self.recipe |= {"E": grid(exponent, j_x), "epsilon": grid(coefficient, j_x)}
            self.recipe |= {"D": grid(exponent, j_z), "delta": grid(coefficient, j_z)}
            self.recipe |= {"M": nullable(grid(list_of((block_column, block_column)), j_x, j_z))}
        cofactors = {
            "A": list_of(block_column, j_x, j_x),
            "B": list_of(block_column, j_z, j_z),
            "I": list_of(block_column),
            "x": square(j_x),
            "z": square(j_z),
            "g": polynomial,
            "u": polynomial,
            "v": polynomial,
        }
        self.construction = {"recipe": self.recipe, "cofactors": nullable(cofactors), "symbol_graph": pair(GIRTH_SHAPE)}
        self.seeds = list_of(list_of(polynomial, width, width))


def stabilizer_shape(document: Json) -> Shape:
    n = qubit_count(document)
    paulis = list_of(word_below(2 * n))
    return {
        "code": {"n": int, "k": range(n + 1), "stabilizers": paulis, "sha256": {"stabilizers": str}},
        "rank": {"stabilizers": rank_witness_below(2 * n)},
        "basis": {"LX": paulis, "LZ": paulis},
        "distance": nullable(bound_shape(3 * n, proof_shapes(document["version"]))),
    }


def subsystem_shape(document: Json) -> Shape:
    n = qubit_count(document)
    paulis = list_of(word_below(2 * n))
    return {
        "code": {
            "n": int,
            "k": range(n + 1),
            "gauge_qubits": range(n + 1),
            "gauge": paulis,
            "centre": list_of(word_below(MAX_ROWS, least=1)),
            "sha256": {"gauge": str},
        },
        "rank": {"gauge": rank_witness_below(2 * n), "centre": rank_witness_below(2 * n)},
        "basis": {"LX": paulis, "LZ": paulis},
        "distance": nullable(bound_shape(3 * n, proof_shapes(document["version"]))),
    }


def classical_shape(document: Json) -> Shape:
    n = qubit_count(document)
    matrix = list_of(word_below(n))
    hashes = {"H": str, "G": nullable(str)}
    return {
        "code": {"n": int, "k": range(n + 1), "H": matrix, "G": nullable(matrix), "sha256": hashes},
        "rank": {"H": rank_witness_below(n)},
        "distance": nullable(bound_shape(n, proof_shapes(document["version"]))),
    }


def circuit_shape(document: Json) -> Shape:
    check_shape(range(1, MAX_FAULTS + 1), peek(document, "code", "count"), "code.count")
    return {
        "code": {
            "detectors": range(MAX_DETECTORS + 1),
            "observables": range(1, MAX_OBSERVABLES + 1),
            "count": int,
            "faults": CHUNKS,
            "sha256": {"faults": str},
        },
        "distance": bound_shape(document["code"]["count"], proof_shapes(document["version"])),
    }


KIND_SHAPES = {
    "css": css_shape,
    "stabilizer": stabilizer_shape,
    "subsystem": subsystem_shape,
    "classical": classical_shape,
    "circuit": circuit_shape,
}


def check_document_shape(document: Json) -> None:
    check_shape({"certify-certificate"}, peek(document, "format"), "not a certificate: format")
    check_shape({1, 2, 3, 4}, document.get("version"), "version")
    if document["version"] < 3:
        rest = {**css_shape(document), "log": pair(CHUNKS)}
    else:
        check_shape(set(KIND_SHAPES), document.get("kind"), "kind")
        rest = {"kind": str, **KIND_SHAPES[document["kind"]](document), "log": list_of(CHUNKS, most=MAX_CONTAINERS)}
    claims = {"claims": list} if document["version"] == 4 and "claims" in document else {}
    check_shape({"format": str, "version": int, **rest, **claims, "notes": dict}, document, "certificate")
    if claims:
        check_claims_shape(document)
