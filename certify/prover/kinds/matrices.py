"""How a certificate of any kind holds a matrix, its hash and its rank."""

import hashlib
from collections.abc import Iterable

from certify.algebra.elimination import Elimination
from certify.algebra.words import Word


def write_rows(rows: Iterable[Word]) -> list[list[int]]:
    return [list(row) for row in rows]


def matrix_hash(rows: Iterable[Word], width: int) -> str:
    """SHA-256 of the dense matrix, a byte an entry. Only one row is dense at a time."""
    digest = hashlib.sha256()
    for row in rows:
        dense = bytearray(width)
        for column in row:
            dense[column] = 1
        digest.update(dense)
    return digest.hexdigest()


def rank_witness(elimination: Elimination) -> dict[str, list[int]]:
    return {"rows": sorted(elimination.pivot_rows), "columns": sorted(elimination.pivot_columns)}
