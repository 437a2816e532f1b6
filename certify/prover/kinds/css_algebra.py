"""The parts of a certificate that need no search: code, construction, rank, basis and graph. See docs/format.md."""

from __future__ import annotations

import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from certify.algebra import gf2
from certify.algebra.terms import TermsMatrix, matrix_to_json, terms_to_json
from certify.algebra.words import Matrix, column_weights
from certify.codes.basis import eliminate
from certify.codes.css import SIDES, CSSCode, LogicalBasis
from certify.codes.tanner import histogram, shortest_cycle
from certify.construction.expansion import expand_symbols
from certify.construction.recipe import Columns, Recipe
from certify.prover.kinds.matrices import matrix_hash, rank_witness, write_rows

if TYPE_CHECKING:
    from certify.construction.build import Construction
    from certify.construction.seeds import Cofactors, Submatrix

Json = dict[str, Any]

BYTES_TO_HASH_IN_A_THREAD = 1 << 24
# Only a longer code repays the search for an order of elimination that keeps its rows sparse.
MOST_QUBITS_FOR_PLAIN_PIVOTS = 255


def algebraic_parts(code: CSSCode, basis: LogicalBasis, construction: Construction | None) -> Json:
    return {
        "code": {
            "n": code.n,
            "k": basis.k,
            "HX": write_rows(code.hx),
            "HZ": write_rows(code.hz),
            "sha256": _hashes(code),
        },
        "construction": None if construction is None else _construction(construction),
        "rank": _ranks(code, construction),
        "basis": _basis(basis, construction),
        "graph": {"x": _graph(code.hx, code.n), "z": _graph(code.hz, code.n)},
    }


def _hashes(code: CSSCode) -> Json:
    """At n = 100,000 each hash reads gigabytes. hashlib releases the GIL, so the two run side by side."""
    if code.n * len(code.hz) < BYTES_TO_HASH_IN_A_THREAD:
        return {"HX": matrix_hash(code.hx, code.n), "HZ": matrix_hash(code.hz, code.n)}
    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        try:
            z = pool.submit(matrix_hash, takewhile(lambda _: not stop.is_set(), code.hz), code.n)
            return {"HX": matrix_hash(code.hx, code.n), "HZ": z.result()}
        finally:
            # After Ctrl-C, the pool would otherwise wait for the whole hash.
            stop.set()


def _construction(construction: Construction) -> Json:
    recipe, partitions = construction.recipe, construction.partitions
    written = Recipe(recipe.size, recipe.field, recipe.hx, recipe.hz, partitions).to_json()
    if recipe.is_monomial:
        written.setdefault("M", None)

    def symbol_girth(matrix: TermsMatrix) -> Json:
        return _girth(expand_symbols(matrix, recipe.size), recipe.width * recipe.size)

    return {
        "recipe": written,
        "cofactors": None if construction.cofactors is None else _cofactors(construction.cofactors),
        "symbol_graph": {"x": symbol_girth(recipe.hx), "z": symbol_girth(recipe.hz)},
    }


def _cofactors(cofactors: Cofactors) -> Json:
    def side(submatrix: Submatrix) -> Json:
        return {
            "S": matrix_to_json(submatrix.matrix),
            "adjugate": matrix_to_json(submatrix.adjugate),
            "determinant": terms_to_json(submatrix.determinant),
        }

    return {
        "A": list(cofactors.a),
        "B": list(cofactors.b),
        "I": list(cofactors.free),
        "x": side(cofactors.x),
        "z": side(cofactors.z),
        "g": terms_to_json(cofactors.g),
        "u": terms_to_json(cofactors.u),
        "v": terms_to_json(cofactors.v),
    }


def _ranks(code: CSSCode, construction: Construction | None) -> Json:
    if construction is not None and construction.cofactors is not None:
        size = construction.recipe.block_size
        return {"x": _block_rank(construction.cofactors.a, size), "z": _block_rank(construction.cofactors.b, size)}
    if code.n <= MOST_QUBITS_FOR_PLAIN_PIVOTS:
        return {side: _plain_rank(code.stabilizers(side)) for side in SIDES}
    return {side: rank_witness(eliminate(code.stabilizers(side), code.checks(side), code.n)) for side in SIDES}


def _plain_rank(matrix: Matrix) -> Json:
    rows, columns = gf2.pivots(map(gf2.to_bits, matrix))
    return {"rows": rows, "columns": columns}


def _block_rank(blocks: Columns, size: int) -> Json:
    """An invertible S expands to an invertible binary submatrix, with no elimination."""
    columns = [block * size + offset for block in sorted(blocks) for offset in range(size)]
    return {"rows": list(range(len(columns))), "columns": columns}


def _basis(basis: LogicalBasis, construction: Construction | None) -> Json:
    part: Json
    if construction is not None and construction.seeds is not None and basis is construction.basis:
        seeds = construction.seeds
        part = {"form": "seeds", "LX": matrix_to_json(seeds.lx), "LZ": matrix_to_json(seeds.lz)}
    else:
        part = {"form": "rows", "LX": write_rows(basis.lx), "LZ": write_rows(basis.lz)}
    return part | {
        "weights": {"x": histogram(map(len, basis.lx)), "z": histogram(map(len, basis.lz))},
        "overlaps": histogram(len(set(x).intersection(z)) for x, z in zip(basis.lx, basis.lz, strict=True)),
    }


def _graph(rows: Matrix, n: int) -> Json:
    weights = {"row_weights": histogram(map(len, rows)), "column_weights": histogram(column_weights(rows, n))}
    return weights | _girth(rows, n)


def _girth(rows: Matrix, width: int) -> Json:
    cycle = shortest_cycle(rows, width)
    return {"girth": len(cycle) or None, "cycle": cycle}
