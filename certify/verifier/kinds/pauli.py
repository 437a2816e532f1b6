"""Stabilizer and subsystem codes.

A Pauli operator on n qubits is a word below 2n: q for X on qubit q, n + q for Z, and both for Y. The problem has three
columns a qubit, for X, Y and Z, so that the weight of a lightest logical counts qubits.
"""

from __future__ import annotations

from ..failures import Json, paced, require
from ..problem import Problem
from ..rules.proofs import Goal, reduce_bound
from ..words import Matrix, Word, add_rows, add_words, check_hash, check_ones, check_rank
from .common import check_has_distance, check_partner


def reduce_stabilizer_code(document: Json) -> list[Goal]:
    code = document["code"]
    stabilizers = code["stabilizers"]
    witness = document["rank"]["stabilizers"]
    check_pauli_group(stabilizers, stabilizers, "stabilizer", document)
    require(len(witness["rows"]) + code["k"] == code["n"], "rank: the rank and k do not add up to n")
    check_rank(stabilizers, witness, "rank.stabilizers")
    check_hash("stabilizers", stabilizers, 2 * code["n"], code["sha256"]["stabilizers"])
    return reduce_pauli_distance(stabilizers, document)


def reduce_subsystem_code(document: Json) -> list[Goal]:
    code = document["code"]
    rank = document["rank"]
    centre = add_rows(code["centre"], code["gauge"], "code.centre")
    check_pauli_group(code["gauge"], centre, "centre element", document)
    s = len(rank["centre"]["rows"])
    r = code["gauge_qubits"]
    require(s + r + code["k"] == code["n"], "rank: the centre's rank, the gauge qubits and k do not add up to n")
    require(len(rank["gauge"]["rows"]) == s + 2 * r, "rank: the gauge group's rank must be the centre's plus 2r")
    check_rank(centre, rank["centre"], "rank.centre")
    check_rank(code["gauge"], rank["gauge"], "rank.gauge")
    check_hash("gauge", code["gauge"], 2 * code["n"], code["sha256"]["gauge"])
    return reduce_pauli_distance(centre, document)


def check_pauli_group(generators: Matrix, central: Matrix, noun: str, document: Json) -> None:
    """The central operators and a canonical basis of k pairs all commute with every generator."""
    n = document["code"]["n"]
    k = document["code"]["k"]
    lx = document["basis"]["LX"]
    lz = document["basis"]["LZ"]
    check_ones(generators, lx, lz)
    require(len(lx) == k and len(lz) == k, f"basis: LX and LZ must each have k = {k} rows")
    # Two Paulis anticommute when one, with X and Z swapped, meets the other oddly.
    products = Problem(2 * n, swap_x_and_z(generators, n), swap_x_and_z([*lx, *lz], n))
    for index, pauli in enumerate(paced(central)):
        require(products.passes_checks(pauli), f"code: {noun} {index} does not commute with every generator")
    for index in paced(range(k)):
        check_partner(products, lx[index], k + index, f"basis: row {index} of LX")
        check_partner(products, lz[index], index, f"basis: row {index} of LZ")


def swap_x_and_z(paulis: Matrix, n: int) -> Matrix:
    return [sorted((place + n) % (2 * n) for place in pauli) for pauli in paced(paulis)]


def anticommuting_columns(pauli: Word, n: int) -> Word:
    """Columns 3q, 3q + 1 and 3q + 2 are X, Y and Z on qubit q."""
    parts = []
    for place in pauli:
        if place < n:
            parts.append((3 * place + 1, 3 * place + 2))
        else:
            parts.append((3 * (place - n), 3 * (place - n) + 1))
    return add_words(parts)


def pauli_problem(stabilizers: Matrix, logicals: Matrix, n: int) -> Problem:
    checks = [anticommuting_columns(pauli, n) for pauli in paced(stabilizers)]
    return Problem(3 * n, checks, [anticommuting_columns(pauli, n) for pauli in paced(logicals)])


def reduce_pauli_distance(stabilizers: Matrix, document: Json) -> list[Goal]:
    check_has_distance(document)
    if document["distance"] is None:
        return []
    logicals = [*document["basis"]["LX"], *document["basis"]["LZ"]]
    return [reduce_bound(pauli_problem(stabilizers, logicals, document["code"]["n"]), document["distance"], "distance")]


def as_paulis(x_rows: Matrix, z_rows: Matrix, n: int) -> Matrix:
    return [*x_rows, *([n + qubit for qubit in row] for row in z_rows)]


def pauli_generators(code: Json) -> Matrix:
    """Of any quantum code."""
    if "HX" in code:
        return as_paulis(code["HX"], code["HZ"], code["n"])
    return list(code["gauge"] if "gauge" in code else code["stabilizers"])


def heaviest_row(rows: Matrix, n: int) -> int:
    """In a Pauli, the places q and n + q are one qubit."""
    return max((len({place % n for place in row}) for row in paced(rows)), default=0)
