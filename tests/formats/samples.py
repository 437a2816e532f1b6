"""Small codes, and their files in each text format."""

import json

import numpy as np

from certify.codes.css import CSSCode
from certify.formats.locating.sides import matrix_in_file

# Shor's code: its two sides differ in shape, so a swapped or transposed matrix shows.
SHOR = CSSCode(9, ((0, 1, 2, 3, 4, 5), (3, 4, 5, 6, 7, 8)), ((0, 1), (1, 2), (3, 4), (4, 5), (6, 7), (7, 8)))
SHOR_LX = ((0, 1, 2),)
SHOR_LZ = ((0, 3, 6),)


def array(rows, n=9, dtype=np.uint8):
    return np.array([[column in row for column in range(n)] for row in rows], dtype=dtype).reshape(len(rows), n)


def read_matrix(path, repeated=None):
    return matrix_in_file(path, "hx", repeated)[0]


HX, HZ = array(SHOR.hx), array(SHOR.hz)

DENSE_HX = "1 1 1 1 1 1 0 0 0\n0 0 0 1 1 1 1 1 1\n"
MARKET_HX = "%%MatrixMarket matrix coordinate integer general\n2 9 12\n" + "".join(
    f"{index + 1} {column + 1} 1\n" for index, row in enumerate(SHOR.hx) for column in row
)
MACKAY_HX = "9 2\n2 6\n1 1 1 2 2 2 1 1 1\n6 6\n1 0\n1 0\n1 0\n1 2\n1 2\n1 2\n2 0\n2 0\n2 0\n1 2 3 4 5 6\n4 5 6 7 8 9\n"
PAULI = "XXXXXXIII\nIIIXXXXXX\nZZIIIIIII\nIZZIIIIII\nIIIZZIIII\nIIIIZZIII\nIIIIIIZZI\nIIIIIIIZZ\n"
CHALLENGE = {
    "schema_version": "0.1",
    "name": "[[9,1,3]]",
    "code_type": "CSS",
    "n": 9,
    "k": 1,
    "checks": {"X": [list(row) for row in SHOR.hx], "Z": [list(row) for row in SHOR.hz]},
    "distance": {
        "d": 3,
        "X": {"value": 3, "confidence": "exact", "witness": [2, 1, 0]},
        "Z": {"value": 3, "confidence": "exact", "witness": [0, 3, 6]},
    },
}
CHALLENGE_TEXT = json.dumps(CHALLENGE, indent=1)
