"""Checks a `certify` certificate: python -I -S verify.py cert.json

This file needs Python 3.9 and nothing else. docs/format.md defines what it reads. docs/soundness.md states what exit
status 0 implies, with one lemma for each `check_*` and `rule_*` function. Every check is a call to `require`.
"""

# ruff: noqa: B905  (zip has no `strict` in Python 3.9)
from __future__ import annotations

import argparse
import base64
import ctypes
import hashlib
import io
import itertools
import json
import math
import multiprocessing
import os
import random
import re
import signal
import sys
import threading
import time
import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import asdict, dataclass, field
from itertools import chain
from operator import lt
from typing import Any, NamedTuple, TextIO, TypeVar

Json = Any
Item = TypeVar("Item")
Word = Sequence[int]  # the qubits where a binary vector is 1
Matrix = Sequence[Word]
Polynomial = Sequence[Sequence[int]]  # terms [coefficient, exponent]
PolynomialMatrix = Sequence[Sequence[Polynomial]]
Tally = Counter[tuple[str, str, int]]  # how often each (side, event, |T|) occurred

MAX_TEXT, MAX_CONTAINERS, MAX_CHUNK, MAX_PIECE = 64 << 20, 4 << 20, 4 << 20, 16 << 20
MAX_QUBITS, MAX_ROWS, MAX_ONES, MAX_P, MAX_J = 1 << 17, 1 << 18, 1 << 24, 1 << 16, 8
MAX_WEIGHT, MAX_SYMMETRIES, MAX_IMAGES = 255, 256, 1 << 18
BASE_PRICE, MAX_SURCHARGE = 1 << 16, 255  # MAX_WEIGHT surcharges must add up to less than BASE_PRICE
EXIT_STATUS = {"verified": 0, "rejected": 1, "unreadable": 2, "incomplete": 3}
OTHER = {"x": "z", "z": "x"}


class Failure(Exception):
    """The run ended without a proof. Plain failures say nothing about the certificate."""

    status = "incomplete"


class Rejected(Failure):
    status = "rejected"


class Unreadable(Failure):
    status = "unreadable"


def require(condition: object, reason: str, failure: type[Failure] = Rejected) -> None:
    if not condition:
        raise failure(reason)


# Long loops call the pulse, which shows progress and raises Failure when it is time to stop.
PULSE: ContextVar[Callable[[], None]] = ContextVar("pulse")


def paced(items: Iterable[Item]) -> Iterator[Item]:
    pulse = PULSE.get(lambda: None)
    for item in items:
        pulse()
        yield item


# Reading

CHUNK_LINE = re.compile(r'^[ \t]*"(z:[A-Za-z0-9+/=]*)"[ \t]*(,[ \t]*)?$', re.MULTILINE)
TEXT_KEPT_WHOLE = 8 << 20


def open_text(path: str | os.PathLike[str]) -> TextIO:
    try:
        file = open(path, "rb")  # noqa: SIM115  (the caller closes it)
        return io.TextIOWrapper(file, json.detect_encoding(file.peek(4)[:4]))
    except OSError as error:
        raise Unreadable(f"cannot open the file: {error.strerror}") from None


def blocks_of(file: TextIO, rewind: bool = False) -> Iterator[str]:
    """The text, some whole lines at a time."""
    try:
        if rewind:
            file.seek(0)
        while block := file.read(1 << 20) + file.readline(MAX_TEXT):
            yield block
    except (OSError, UnicodeError) as error:
        raise Unreadable(f"cannot read the file: {error}") from None


def unique_keys(pairs: list[tuple[str, Json]]) -> Json:
    result: Json = {}
    for key, value in pairs:
        require(key not in result, f"the key {key[:40]!a} appears twice", Unreadable)
        result[key] = value
    return result


def read_json(file: TextIO, marker: str) -> Json:
    """Parses the file. A large log stays on disk: each later chunk is replaced by `marker` and its number."""
    parts, numbers, size, whole_size = [], itertools.count(), 0, 0
    for block in paced(blocks_of(file)):
        reduced = CHUNK_LINE.sub(lambda line: f'"{marker}{next(numbers)}"{line[2] or ""}', block)
        size, whole_size = size + len(reduced), whole_size + len(block)
        require(size <= MAX_TEXT, "the text is over the limit of 64 MiB", Unreadable)
        parts.append(block if whole_size <= TEXT_KEPT_WHOLE else reduced)
    whole = "".join(parts)
    require(sum(map(whole.count, '[{"')) <= MAX_CONTAINERS, "too many lists, objects and strings", Unreadable)

    def refuse(constant: str) -> None:
        require(False, f"{constant} is not a JSON number", Unreadable)

    try:
        return json.loads(whole, object_pairs_hook=unique_keys, parse_constant=refuse)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not valid JSON: {'nested too deeply' if type(error) is RecursionError else error}") from None


def decompress(chunk: str) -> bytes:
    require(chunk.startswith("z:"), "log: a chunk does not start with z:", Unreadable)
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(chunk[2:], validate=True), MAX_CHUNK + 1)
    except (ValueError, zlib.error) as error:
        raise Unreadable(f"log: a chunk is damaged: {error}") from None
    require(len(data) <= MAX_CHUNK, "log: a chunk expands past the limit of 4 MiB", Unreadable)
    require(stream.eof and not stream.unused_data, "log: a chunk is not exactly one zlib stream", Unreadable)
    return data


class Certificate:
    """A document of the right shape, and the means to stream its log."""

    def __init__(self, file: TextIO) -> None:
        self.file, self.marker, self.chunks_read = file, os.urandom(8).hex(), 0
        self.document = read_json(file, self.marker)
        check_document_shape(self.document)
        self.log = self.document.pop("log")

    def chunks(self, side: str) -> Iterator[bytes]:
        on_disk = enumerate(line[1] for block in blocks_of(self.file, True) for line in CHUNK_LINE.finditer(block))
        for chunk in paced(self.log[side]):
            if chunk.startswith(self.marker):
                wanted = int(chunk.removeprefix(self.marker))
                chunk = next((text for number, text in paced(on_disk) if number == wanted), "")
            self.chunks_read += 1
            yield decompress(chunk)


# Shapes. A shape is a range of integers, a type, a set of constants, a dict of shapes, a tuple of shapes (a list of
# that length), or a function that checks a value.


def check_shape(shape: Any, value: Json, where: str) -> None:
    if isinstance(shape, range):
        wanted = f"an integer from {shape.start} to {shape.stop - 1}"
        require(type(value) is int and value in shape, f"{where} must be {wanted}", Unreadable)
    elif isinstance(shape, type):
        require(type(value) is shape, f"{where} must be of type {shape.__name__}", Unreadable)
    elif isinstance(shape, set):
        allowed = any(type(value) is type(constant) and value == constant for constant in shape)
        require(allowed, f"{where} must be {' or '.join(sorted(map(json.dumps, shape)))}", Unreadable)
    elif isinstance(shape, dict):
        check_shape(dict, value, where)
        for key, part in shape.items():
            require(key in value, f"{where} lacks the key {key!a}", Unreadable)
            check_shape(part, value[key], f"{where}.{key}")
        for key in value:
            require(key in shape, f"{where} has the unknown key {key[:40]!a}", Unreadable)
    elif isinstance(shape, tuple):
        require(type(value) is list and len(value) == len(shape), f"{where} must list {len(shape)} values", Unreadable)
        for index, part in enumerate(shape):
            check_shape(part, value[index], f"{where}[{index}]")
    else:
        shape(value, where)


def list_of(shape: Any, least: int = 0, most: int = MAX_ROWS, sorted_by: int | None = None) -> Any:
    def check(value: Json, where: str) -> None:
        check_shape(list, value, where)
        require(least <= len(value) <= most, f"{where} must have {least} to {most} entries", Unreadable)
        for index, entry in enumerate(paced(value)):
            check_shape(shape, entry, f"{where}[{index}]")
        if sorted_by is not None:
            keys = [entry[sorted_by] for entry in value]
            require(all(map(lt, keys, keys[1:])), f"{where} must be in strictly increasing order", Unreadable)

    return check


def word_below(bound: int, least: int = 0) -> Any:
    def check(value: Json, where: str) -> None:
        require(type(value) is list and set(map(type, value)) <= {int}, f"{where} must list integers", Unreadable)
        require(len(value) >= least, f"{where} must not be empty", Unreadable)
        increasing = all(map(lt, chain([-1], value), chain(value, [bound])))
        require(increasing, f"{where} must increase strictly, from 0 to at most {bound - 1}", Unreadable)

    return check


def peek(value: Json, *path: str) -> Json:
    for key in path:
        value = value.get(key) if type(value) is dict else None
    return value


def pair(shape: Any) -> Json:
    return {"x": shape, "z": shape}


def nullable(shape: Any) -> Any:
    return lambda value, where: None if value is None else check_shape(shape, value, where)


COUNT = range(MAX_ONES + 1)
GIRTH = {"girth": nullable(COUNT), "cycle": list_of(COUNT)}
HISTOGRAM = list_of((COUNT, COUNT[1:]), sorted_by=0)


def check_document_shape(document: Json) -> None:
    check_shape({"certify-certificate"}, peek(document, "format"), "not a certificate: format")
    check_shape({1, 2}, document.get("version"), "version")
    check_shape(range(1, MAX_QUBITS + 1), n := peek(document, "code", "n"), "code.n")
    matrix, permutation = list_of(word_below(n)), list_of(range(n), n, n)
    sums = list_of(word_below(MAX_ROWS, least=1))
    proofs: Json = {"trivial": {}, "cycle": {}, "exchange": {"permutation": permutation}}
    proofs["search"] = {"parity": bool, "symmetries": list_of(permutation, most=MAX_SYMMETRIES), "derived": sums}
    proofs["search"] |= {"overlap": sums, "roots": list_of(word_below(n, least=1), most=MAX_QUBITS + MAX_IMAGES)}
    if document["version"] == 2:
        proofs["search"]["surcharges"] = list_of(range(MAX_SURCHARGE + 1), n, n)

    def proof(value: Json, where: str) -> None:
        check_shape(set(proofs), peek(value, "rule"), f"{where}.rule")
        check_shape({"rule": str, **proofs[value["rule"]]}, value, where)

    construction, forms, basis_rows = None, {"rows"}, matrix
    if document.get("construction") is not None:
        construction, seeds = construction_shape(peek(document, "construction", "recipe"))
        forms.add("seeds")
        basis_rows = seeds if peek(document, "basis", "form") == "seeds" else matrix
    shape = {
        "format": str,
        "version": int,
        "code": {"n": int, "k": range(n + 1), "HX": matrix, "HZ": matrix, "sha256": {"HX": str, "HZ": str}},
        "construction": nullable(construction),
        "rank": pair({"rows": word_below(MAX_ROWS), "columns": word_below(n)}),
        "basis": {"form": forms, "LX": basis_rows, "LZ": basis_rows, "weights": pair(HISTOGRAM), "overlaps": HISTOGRAM},
        "graph": pair({"row_weights": HISTOGRAM, "column_weights": HISTOGRAM, **GIRTH}),
        "distance": nullable(pair({"lower": COUNT[1:], "upper": COUNT[1:], "witness": word_below(n), "proof": proof})),
        "notes": dict,
        "log": pair(list_of(str, most=MAX_CONTAINERS)),
    }
    check_shape(shape, document, "certificate")


def construction_shape(recipe: Json) -> tuple[Any, Any]:
    """The shapes of `construction` and of a matrix of seeds. Both depend on the recipe."""
    check_shape(range(1, MAX_P + 1), size := peek(recipe, "P"), "recipe.P")
    check_shape({2, 4}, recipe.get("field"), "recipe.field")
    coefficient, exponent = range(1, recipe["field"]), range(size)
    polynomial = list_of((coefficient, exponent), sorted_by=1)
    names = ("HX", "HZ") if "HX" in recipe else ("E", "D")
    for name in names:
        check_shape(list_of(list_of(lambda value, where: None, least=1), least=1), recipe.get(name), f"recipe.{name}")
    j_x, j_z, width = len(recipe[names[0]]), len(recipe[names[1]]), len(recipe[names[0]][0])

    def grid(entry: Any, height: int, length: int = width) -> Any:
        return list_of(list_of(entry, length, length), height, height)

    def square(order: int) -> Json:
        matrix = grid(polynomial, order, order)
        return {"S": matrix, "adjugate": matrix, "determinant": polynomial}

    arrays = {"HX": grid(polynomial, j_x), "HZ": grid(polynomial, j_z)}
    if "HX" not in recipe:
        arrays = {"E": grid(exponent, j_x), "epsilon": grid(coefficient, j_x), "D": grid(exponent, j_z)}
        arrays |= {"delta": grid(coefficient, j_z), "M": nullable(grid(list_of((range(width),) * 2), j_x, j_z))}
    cofactors = {"A": list_of(range(width), j_x, j_x), "B": list_of(range(width), j_z, j_z), "I": list_of(range(width))}
    cofactors |= {"x": square(j_x), "z": square(j_z), "g": polynomial, "u": polynomial, "v": polynomial}
    shape = {"recipe": {"P": int, "field": int, **arrays}, "cofactors": nullable(cofactors)}
    return shape | {"symbol_graph": pair(GIRTH)}, list_of(list_of(polynomial, width, width))


# The code


def transpose(rows: Matrix, width: int) -> list[list[int]]:
    columns: list[list[int]] = [[] for _ in range(width)]
    for index, row in enumerate(paced(rows)):
        for column in row:
            columns[column].append(index)
    return columns


def histogram(values: Iterable[int]) -> list[list[int]]:
    return sorted(map(list, Counter(values).items()))


class Side:
    """The checks H, stabilizers G and detectors of one side."""

    def __init__(self, name: str, n: int, checks: Matrix, stabilizers: Matrix, detectors: Matrix) -> None:
        self.name, self.n, self.checks, self.stabilizers, self.detectors = name, n, checks, stabilizers, detectors
        self.listed_stabilizers = set(map(tuple, stabilizers))
        # Each column is cut into blocks of 1024 bits, and only nonzero blocks are kept: quick if sparse or dense.
        self.columns: list[dict[int, int]] = [{} for _ in range(n)]
        for index, row in enumerate(paced([*checks, *detectors])):
            block, bit = index // 1024, 1 << index % 1024
            for qubit in row:
                self.columns[qubit][block] = self.columns[qubit].get(block, 0) | bit

    def odd_rows(self, word: Iterable[int]) -> list[int]:
        """The checks, and numbered after them the detectors, that meet the word oddly."""
        total: dict[int, int] = defaultdict(int)
        for qubit in word:
            for block, bits in self.columns[qubit].items():
                total[block] ^= bits
        odd = []
        for block, bits in total.items():
            while bits:
                odd.append(1024 * block + bits.bit_length() - 1)
                bits ^= 1 << bits.bit_length() - 1
        return sorted(odd)

    def is_stabilizer(self, word: Iterable[int]) -> bool:
        qubits = tuple(sorted(word))
        return qubits in self.listed_stabilizers or not self.odd_rows(qubits)


def check_hash(name: str, rows: Matrix, n: int, claimed: str) -> None:
    digest = hashlib.sha256()
    for row in paced(rows):
        dense = bytearray(n)
        for qubit in row:
            dense[qubit] = 1
        digest.update(dense)
    require(digest.hexdigest() == claimed, f"code: the SHA-256 of {name} is wrong")


def check_commutation(x: Side) -> None:
    for index, row in enumerate(paced(x.stabilizers)):
        first = min(x.odd_rows(row), default=len(x.checks))
        require(first >= len(x.checks), f"code: row {index} of HX and row {first} of HZ do not commute")


def check_rank(side: Side, rows: Word, columns: Word) -> None:
    where = f"rank.{side.name}"
    require(len(rows) == len(columns), f"{where}: the submatrix is not square")
    require(max(rows, default=-1) < len(side.stabilizers), f"{where}: a row does not exist")
    position = {column: index for index, column in enumerate(columns)}
    pivots: dict[int, int] = {}
    for row in paced(rows):
        bits = sum(1 << position[qubit] for qubit in side.stabilizers[row] if qubit in position)
        while pivot := pivots.get(bits.bit_length()):
            bits ^= pivot
        require(bits, f"{where}: the submatrix is singular")
        pivots[bits.bit_length()] = bits


def check_basis(basis: Json, k: int, sides: dict[str, Side]) -> None:
    for name, side in sides.items():
        rows, label = sides[OTHER[name]].detectors, f"L{name.upper()}"
        require(len(rows) == k, f"basis: {label} has {len(rows)} rows, but k is {k}")
        for index, row in enumerate(paced(rows)):
            odd, where = side.odd_rows(row), f"basis: row {index} of {label}"
            require(not odd or odd[0] >= len(side.checks), f"{where} violates a check")
            require(odd == [len(side.checks) + index], f"{where} must anticommute with its partner alone")
        require(histogram(map(len, rows)) == basis["weights"][name], f"basis: the weights of {label} are wrong")
    overlaps = (len(set(a).intersection(b)) for a, b in zip(sides["x"].detectors, sides["z"].detectors))
    require(histogram(overlaps) == basis["overlaps"], "basis: the overlaps are wrong")


def check_graph(claim: Json, rows: Matrix, n: int, where: str) -> None:
    require(histogram(map(len, rows)) == claim["row_weights"], f"{where}: the row weights are wrong")
    require(
        histogram(map(len, transpose(rows, n))) == claim["column_weights"], f"{where}: the column weights are wrong"
    )
    check_girth(claim, rows, n, where)


def check_girth(claim: Json, rows: Matrix, width: int, where: str) -> None:
    """Columns are the vertices below `width`, and rows follow them."""
    neighbours = [{width + row for row in column} for column in transpose(rows, width)] + [set(row) for row in rows]
    cycle, girth = [entry + width * (1 - index % 2) for index, entry in enumerate(claim["cycle"])], claim["girth"]
    if girth is not None or cycle:
        require(len(cycle) == girth and girth >= 4, f"{where}: the cycle must have `girth` entries, at least 4")
        require(len(set(cycle)) == girth, f"{where}: the cycle repeats a vertex")
        edges = zip(cycle, cycle[1:] + cycle[:1])
        require(all(a < len(neighbours) and b in neighbours[a] for a, b in edges), f"{where}: the cycle is broken")

    def remove(doomed: list[int]) -> None:
        """Deletes vertices, and then any that are left with one edge, since those lie on no cycle."""
        for vertex in doomed:
            while neighbours[vertex]:
                other = neighbours[vertex].pop()
                neighbours[other].remove(vertex)
                if len(neighbours[other]) == 1:
                    doomed.append(other)

    remove([vertex for vertex, around in enumerate(neighbours) if len(around) == 1])
    for start in paced(range(width, len(neighbours))):
        level, previous, depth = {start}, set[int](), 1
        while level and 2 * depth < (girth or math.inf):
            reached = [other for vertex in level for other in neighbours[vertex] - previous]
            level, previous, depth = set(reached), level, depth + 1
            require(len(level) == len(reached), f"{where}: there is a cycle shorter than the stated girth")
        remove([start])


# The construction. An "element" is a polynomial held as one integer, with two bits for each coefficient.

F4_PRODUCT = ((0, 0, 0, 0), (0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2))
RHO = (((), ()), ((0,), (1,)), ((1,), (0, 1)), ((0, 1), (0,)))  # for each coefficient, its two rows as words


def times(polynomial: Polynomial, element: int = 1) -> int:
    """The product in F[z]."""
    mask = (4 ** (element.bit_length() // 2 + 1) - 1) // 3  # binary 0101...01
    ones, omegas = element & mask, element >> 1 & mask
    by_omega = omegas | (ones ^ omegas) << 1
    multiples, product = (0, element, by_omega, element ^ by_omega), 0
    for coefficient, exponent in paced(polynomial):
        product ^= multiples[coefficient] << 2 * exponent
    return product


def dot(polynomials: Iterable[Polynomial], elements: Iterable[int], size: int) -> int:
    """The sum of products in R_P."""
    total = 0
    for polynomial, element in zip(polynomials, elements):
        total ^= times(polynomial, element)
    return (total & (1 << 2 * size) - 1) ^ (total >> 2 * size)


def determinant(matrix: PolynomialMatrix, size: int) -> int:
    """Laplace expansion, row by row. Characteristic 2 has no signs, and nothing is divided."""
    minors: dict[tuple[int, ...], int] = {(): 1}
    for count, row in enumerate(matrix, 1):
        for columns in itertools.combinations(range(len(matrix)), count):
            smaller = (minors[columns[:index] + columns[index + 1 :]] for index in range(count))
            minors[columns] = dot((row[column] for column in columns), smaller, size)
    return minors[tuple(range(len(matrix)))]


def polynomial_checks(recipe: Json) -> dict[str, PolynomialMatrix]:
    if "HX" in recipe:
        return {"x": recipe["HX"], "z": recipe["HZ"]}
    arrays = {"x": zip(recipe["epsilon"], recipe["E"]), "z": zip(recipe["delta"], recipe["D"])}
    return {name: [[[term] for term in zip(*row)] for row in rows] for name, rows in arrays.items()}


def expand(matrix: PolynomialMatrix, size: int, field_order: int) -> list[list[int]]:
    """The binary matrix. With `field_order` 2 it is also the pattern of nonzero symbols of a matrix over F4."""
    bits, blocks = (2, RHO) if field_order == 4 else (1, [((0,),)] * 4)
    ones = size * sum(len(half) for row in matrix for entry in row for c, _ in entry for half in blocks[c])
    require(ones <= MAX_ONES and len(matrix) * size * bits <= MAX_ROWS, "an expansion is over the limits", Unreadable)
    rows = []
    for row in matrix:
        terms = [(column * size, c, shift) for column, entry in enumerate(row) for c, shift in entry]
        for a in paced(range(size)):
            symbols = [(bits * (start + (a - shift) % size), blocks[c]) for start, c, shift in terms]
            rows += [sorted(first + bit for first, block in symbols for bit in block[half]) for half in range(bits)]
    return rows


def check_construction(construction: Json, code: Json) -> None:
    recipe = construction["recipe"]
    matrices, size = polynomial_checks(recipe), recipe["P"]
    symbols = len(matrices["x"][0]) * size
    require(code["n"] == symbols * recipe["field"] // 2, "construction: the recipe has another length than the code")
    for name, matrix in matrices.items():
        label = f"H{name.upper()}"
        require(expand(matrix, size, recipe["field"]) == code[label], f"construction: the recipe gives another {label}")
        check_girth(construction["symbol_graph"][name], expand(matrix, size, 2), symbols, f"symbol_graph.{name}")
    if recipe.get("M") is not None:
        check_pair_partitions(recipe)
    if construction["cofactors"] is not None:
        check_cofactors(construction["cofactors"], matrices, size)


def check_pair_partitions(recipe: Json) -> None:
    for i, row in enumerate(recipe["M"]):
        for j, pairs in enumerate(paced(row)):
            shifts = [(d - e) % recipe["P"] for e, d in zip(recipe["E"][i], recipe["D"][j])]
            products = [F4_PRODUCT[e][d] for e, d in zip(recipe["epsilon"][i], recipe["delta"][j])]
            require(sorted(chain(*pairs)) == list(range(len(shifts))), f"M[{i}][{j}] is not a partition")
            require(all(shifts[u] == shifts[v] for u, v in pairs), f"M[{i}][{j}] breaks the shift condition")
            require(all(products[u] == products[v] for u, v in pairs), f"M[{i}][{j}] breaks the coefficient condition")


def check_cofactors(claim: Json, matrices: dict[str, PolynomialMatrix], size: int) -> None:
    require(max(len(claim["A"]), len(claim["B"])) <= MAX_J, f"cofactors: J is over the limit of {MAX_J}", Unreadable)
    columns = sorted(claim["A"] + claim["B"] + claim["I"])
    require(columns == list(range(len(matrices["x"][0]))), "cofactors: A, B and I do not partition the block columns")
    for name, chosen in (("x", claim["A"]), ("z", claim["B"])):
        square, delta, where = claim[name]["S"], times(claim[name]["determinant"]), f"cofactors.{name}"
        selected = [[list(map(list, row[column])) for column in chosen] for row in matrices[name]]
        require(square == selected, f"{where}: S is not the chosen columns")
        require(determinant(square, size) == delta, f"{where}: the determinant is wrong")
        for j, column in enumerate(zip(*claim[name]["adjugate"])):
            product = [dot(row, map(times, column), size) for row in square]
            require(product == [delta * (i == j) for i in range(len(square))], f"{where}: the adjugate is wrong")
    starred = [(coefficient, -exponent % size) for coefficient, exponent in claim["z"]["determinant"]]
    g, v = times(claim["g"]), times(claim["v"])
    require(dot([starred], [times(claim["x"]["determinant"])], size) == g, "cofactors: g is not the stated product")
    require((times(claim["u"], g) ^ (v << 2 * size) ^ v) == 1, "cofactors: the Bezout identity fails")


# Bounds on the distance


def check_witness(side: Side, claim: Json) -> None:
    where, odd = f"distance.{side.name}", side.odd_rows(claim["witness"])
    require(len(claim["witness"]) == claim["upper"], f"{where}: the weight of the witness is not `upper`")
    require(claim["lower"] <= claim["upper"], f"{where}: `lower` is above `upper`")
    require(not odd or odd[0] >= len(side.checks), f"{where}: the witness violates a check")
    require(odd, f"{where}: the witness is a stabilizer")


def carries(permutation: Word, source: Side, target: Side) -> bool:
    """Whether this is a permutation that sends the stabilizers of one side to stabilizers of another."""
    require(len(set(permutation)) == source.n, "a permutation repeats a qubit")
    return all(target.is_stabilizer(permutation[qubit] for qubit in row) for row in paced(source.stabilizers))


def rule_exchange(side: Side, other: Side, claims: Json) -> None:
    own, theirs, where = claims[side.name], claims[other.name], f"distance.{side.name}: Exchange"
    require(theirs["proof"]["rule"] != "exchange", f"{where}: each side leans on the other")
    require(theirs["lower"] >= own["lower"], f"{where}: the other side's bound is lower")
    for source, target in ((side, other), (other, side)):
        require(carries(own["proof"]["permutation"], source, target), f"{where}: the row spaces are not swapped")


def rule_cycle(side: Side, lower: int) -> None:
    where, infinity = f"distance.{side.name}: Cycle", len(side.checks)
    edges: list[list[tuple[int, int]]] = [[] for _ in range(infinity + 1)]
    starts = set()
    for rows, detectors in zip(transpose(side.checks, side.n), paced(transpose(side.detectors, side.n))):
        require(len(rows) <= 2, f"{where}: a column has weight above 2")
        (a, b, *_), label = [*rows, infinity, infinity], sum(1 << detector for detector in detectors)
        edges[a].append((b, label))
        edges[b].append((a, label))
        if label:
            starts.add(b)
    for start in paced(starts):
        depth, total, queue = {start: 0}, {start: 0}, [start]
        for a in queue:
            if 2 * depth[a] + 1 >= lower:
                break
            for b, label in edges[a]:
                if b not in depth:
                    depth[b], total[b] = depth[a] + 1, total[a] ^ label
                    queue.append(b)
                elif total[a] ^ total[b] != label:
                    require(depth[a] + depth[b] + 1 >= lower, f"{where}: there is a logical lighter than `lower`")


def rule_parity(other: Side, claim: Json, where: str) -> int:
    """The weight limit W."""
    if not claim["proof"]["parity"]:
        return int(claim["lower"] - 1)
    require(other.is_stabilizer(range(other.n)), f"{where}: Parity: the all-ones word is not a sum of checks")
    return int(claim["lower"] - 1) // 2 * 2


def rule_derived(sums: Matrix, rows: Matrix, where: str) -> list[Word]:
    require(all(terms[-1] < len(rows) for terms in sums), f"{where}: Derived: a row does not exist")
    ones = sum(len(rows[term]) for terms in sums for term in terms)
    require(ones <= MAX_ONES, f"{where}: the sums are over the limit on ones", Unreadable)
    counts = (Counter(chain.from_iterable(rows[term] for term in terms)) for terms in paced(sums))
    return [sorted(qubit for qubit, count in counter.items() if count % 2) for counter in counts]


def rule_symmetry(symmetries: Matrix, sides: Iterable[Side], where: str) -> None:
    for side in sides:
        for index, permutation in enumerate(symmetries):
            require(carries(permutation, side, side), f"{where}: Symmetry: permutation {index} changes a row space")


def rule_prices(surcharges: Sequence[int], symmetries: Matrix, where: str) -> list[int]:
    for index, permutation in enumerate(paced(symmetries)):
        kept = all(surcharges[image] == surcharge for image, surcharge in zip(permutation, surcharges))
        require(kept, f"{where}: Prices: permutation {index} changes a surcharge")
    return [BASE_PRICE + surcharge for surcharge in surcharges]


class Search:
    """What all nodes of one side's search share. Building it checks everything but the log."""

    def __init__(self, side: Side, other: Side, claim: Json, allow_replay: bool) -> None:
        proof, where = claim["proof"], f"distance.{side.name}"
        self.side, self.n, self.roots, self.allow_replay = side.name, side.n, proof["roots"], allow_replay
        self.limit = rule_parity(other, claim, where)
        self.rows = [*side.checks, *rule_derived(proof["derived"], side.checks, where)]
        require(self.limit <= MAX_WEIGHT, f"{where}: W is over the limit of {MAX_WEIGHT}", Unreadable)
        require(len(self.rows) <= MAX_ROWS, f"{where}: the search has too many rows", Unreadable)
        self.caps = rule_derived(proof["overlap"], side.stabilizers, where)
        rule_symmetry(proof["symmetries"], (side, other), where)
        self.prices = rule_prices(proof.get("surcharges", [0] * self.n), proof["symmetries"], where)
        self.highest_price = max(self.prices)
        self.budgets = [self.price(stabilizer) // 2 for stabilizer in paced(self.caps)]
        self.caps_in_force: list[int] = []  # under root i, the first caps_in_force[i] caps
        self.last_root = [-1] * self.n  # a qubit is banned under all roots after this one
        self.rule_roots(proof["symmetries"], where)
        self.rows_of, self.caps_of = transpose(self.rows, self.n), transpose(self.caps, self.n)
        self.detector_count, self.detectors_of = len(side.detectors), transpose(side.detectors, self.n)

    def price(self, qubits: Iterable[int]) -> int:
        return sum(map(self.prices.__getitem__, qubits))

    def rule_roots(self, symmetries: Matrix, where: str) -> None:
        seen: set[tuple[int, ...]] = set()
        large_images = ones = 0
        for index, root in enumerate(self.roots):
            require(len(root) <= self.limit, f"{where}: Roots: root {index} is heavier than W")
            self.caps_in_force.append(len(self.caps))
            images = list({tuple(root)} - seen)
            seen.update(images)
            for image in paced(images):
                found = {tuple(sorted(permutation[qubit] for qubit in image)) for permutation in symmetries} - seen
                seen |= found
                images += found
                within_limit = len(root) == 1 or large_images + len(images) <= MAX_IMAGES
                require(
                    within_limit and ones + len(root) * len(images) <= MAX_ONES, f"{where}: too many images", Unreadable
                )
            ones += len(root) * len(images)
            if len(root) == 1:
                for (qubit,) in images:
                    self.last_root[qubit] = index
            else:
                large_images += len(images)
                self.caps += images
                self.budgets += [self.price(image) - 1 for image in images]
        require(self.limit < 1 or min(self.last_root) >= 0, f"{where}: Roots: a qubit is the image of no root")


# The search log

STABILIZER, REPLAY, PIECE, FIRST_ROW_RECORD = 0, 1, 2, 4
EVENTS = ("stabilizer", "replay", "closing pack", "closing branch", "pack", "branch", "replayed node")
CLOSING_EVENTS = EVENTS[:4]  # each node read from the log ends in exactly one of these


@dataclass
class Node:
    """F is every qubit that is not in `banned` and that no earlier root has ruled out. `banned` includes T."""

    search: Search
    root: int
    taken: list[int] = field(default_factory=list)
    banned: set[int] = field(default_factory=set)
    covered: set[int] = field(default_factory=set)
    packed: list[int] = field(default_factory=list)
    loose: list[int] = field(default_factory=list)  # the odd rows that are not packed, newest first

    def free(self, qubits: Word) -> list[int]:
        banned, last_root, root = self.banned, self.search.last_root, self.root
        return [qubit for qubit in qubits if qubit not in banned and last_root[qubit] >= root]

    def count_covered(self, row: int) -> int:
        return len(self.covered.intersection(self.search.rows[row]))

    def is_full(self) -> bool:
        """Whether one more packed row would be more than W - |T|."""
        return len(self.packed) >= self.search.limit - len(self.taken)

    def ban(self, qubits: Word) -> None:
        self.banned.update(qubits)
        self.covered.difference_update(qubits)

    def take(self, qubit: int) -> Node:
        """A copy of this node that has taken the qubit, before any cap is applied."""
        flipped, odd = self.search.rows_of[qubit], {*self.loose, *self.packed}
        loose = [row for row in flipped if row not in odd] + [row for row in self.loose if row not in flipped]
        packed = [row for row in self.packed if row not in flipped]
        covered = self.covered.difference(*[self.search.rows[row] for row in self.packed if row in flipped])
        return Node(self.search, self.root, [*self.taken, qubit], self.banned | {qubit}, covered, packed, loose)

    def rule_caps(self) -> Node:
        """Applies the caps that hold the qubit taken last."""
        search, taken = self.search, set(self.taken)
        for cap in search.caps_of[self.taken[-1]]:
            if cap >= search.caps_in_force[self.root]:
                break
            left = search.budgets[cap] - search.price(taken.intersection(search.caps[cap]))
            if left < search.highest_price:
                self.ban([qubit for qubit in search.caps[cap] if search.prices[qubit] > left])
        return self

    def rule_stabilizer(self) -> None:
        require(not self.loose and not self.packed, "Stabilizer: a row is odd")
        counts = Counter(chain.from_iterable(self.search.detectors_of[qubit] for qubit in self.taken))
        require(all(count % 2 == 0 for count in counts.values()), "Stabilizer: T is a logical lighter than `lower`")

    def rule_pack(self, row: int) -> bool:
        """Returns whether the node is closed."""
        require(row in self.loose, "Pack: the row is even, or packed already")
        require(self.count_covered(row) == 0, "Pack: the row overlaps a packed row")
        free = self.free(self.search.rows[row])
        self.loose.remove(row)
        self.packed.append(row)
        self.covered.update(free)
        return not free or len(self.packed) > self.search.limit - len(self.taken)

    def rule_branch(self, row: int, close_child: Callable[[Node, int], None]) -> bool:
        """Returns whether the node is closed."""
        require(row in self.loose or row in self.packed, "Branch: the row is even")
        for qubit in paced(sorted(self.covered.intersection(self.search.rows[row]))):
            close_child(self, qubit)
            self.ban([qubit])
        return row in self.packed

    def open_child(self, qubit: int) -> Node | None:
        """The child that takes a covered qubit, or None if packing the rows that this makes odd closes it."""
        new_rows = [row for row in self.search.rows_of[qubit] if row not in self.loose and row not in self.packed]
        if self.is_full():  # then so is the child, and one Pack closes it
            closed = any(self.count_covered(row) == 1 for row in new_rows)
            return None if closed else self.take(qubit).rule_caps()
        child = self.take(qubit)
        closed = any(child.count_covered(row) == 0 and child.rule_pack(row) for row in new_rows)
        return None if closed else child.rule_caps()

    def choose(self) -> int:
        """An odd row with few covered qubits. No choice can make a replay unsound."""
        best, least = -1, math.inf
        for row in self.loose:
            if least > 1 and (count := self.count_covered(row)) <= least:
                best, least = row, count
        if least > (4 if self.is_full() else 2):  # a packed row seldom has fewer
            for row in self.packed:
                if (count := self.count_covered(row)) <= least:
                    best, least = row, count
        return best


class Task(NamedTuple):
    """A node, and the records that must close it."""

    side: str
    root: int
    taken: Word
    banned: Word
    packed: Word
    records: bytes
    offset: int  # of the records in the log, for messages

    def node(self, search: Search) -> Node:
        node = Node(search, self.root)
        for qubit in self.taken:
            node = node.take(qubit)
        node.ban(self.banned)
        for row in self.packed:
            node.rule_pack(row)
        return node


class Reader:
    """Applies a stream of records to nodes. With `hand_over`, it passes on each piece and replay as a task."""

    def __init__(self, chunks: Iterable[bytes], tally: Tally, hand_over: Callable[[Task], None] | None = None) -> None:
        self.chunks, self.tally, self.hand_over = iter(chunks), tally, hand_over
        self.chunk, self.offset = io.BytesIO(), 0

    def read(self, count: int) -> bytes:
        """Up to `count` bytes."""
        data = bytearray(self.chunk.read(count))
        while len(data) < count and (chunk := next(self.chunks, None)) is not None:
            self.chunk = io.BytesIO(chunk)
            data += self.chunk.read(count - len(data))
        self.offset += len(data)
        return bytes(data)

    def number(self) -> int:
        value = shift = 0
        while True:
            require(shift < 28, "a number has more than four bytes")
            require(byte := self.read(1), "the records end before the node is closed")
            value, shift = value | (byte[0] & 127) << shift, shift + 7
            if byte[0] < 128:
                return value

    def close_from_log(self, node: Node) -> None:
        for record in paced(iter(self.number, None)):
            row, is_branch = divmod(record - FIRST_ROW_RECORD, 2)
            require(record != 3 and row < len(node.search.rows), "a record names no rule or no row")
            if record == PIECE or (record == REPLAY and self.hand_over):
                return self.pass_on(node, record)
            closed = True
            if record == STABILIZER:
                node.rule_stabilizer()
            elif record == REPLAY:
                require(node.search.allow_replay, "Replay: not allowed with --no-replay")
                self.rule_replay(node)
            elif is_branch:
                closed = node.rule_branch(row, self.read_child)
            else:
                closed = node.rule_pack(row)
            event = EVENTS[record] if row < 0 else ("closing " if closed else "") + ("branch" if is_branch else "pack")
            self.tally[node.search.side, event, len(node.taken)] += 1
            if closed:
                return None

    def read_child(self, parent: Node, qubit: int) -> None:
        self.close_from_log(parent.take(qubit).rule_caps())

    def pass_on(self, node: Node, record: int) -> None:
        require(self.hand_over, "Piece: inside another piece")
        records = bytes([REPLAY])
        if record == PIECE:
            require((length := self.number()) <= MAX_PIECE, "log: a piece is over the limit of 16 MiB", Unreadable)
            require(len(records := self.read(length)) == length, "Piece: longer than the rest of the log")
        banned, offset = array("i", node.banned), self.offset - len(records)
        if self.hand_over is not None:
            self.hand_over(Task(node.search.side, node.root, node.taken, banned, list(node.packed), records, offset))

    def rule_replay(self, node: Node) -> None:
        if not node.loose and not node.packed:
            return node.rule_stabilizer()
        closed = False
        while not closed:
            row = node.choose()
            closed = node.rule_branch(row, self.replay_child) or node.rule_pack(row)

    def replay_child(self, parent: Node, qubit: int) -> None:
        self.tally[parent.search.side, "replayed node", len(parent.taken) + 1] += 1
        if child := parent.open_child(qubit):
            self.rule_replay(child)


class LogFault(Rejected):
    """A rejection that already says where in the log it arose."""


def fault(side: str, root: int, offset: int, reason: object) -> LogFault:
    return LogFault(f"log.{side}, root {root}, after {offset} bytes: {reason}")


def check_log(search: Search, reader: Reader) -> None:
    for index, root in enumerate(search.roots):
        node = Node(search, index)
        try:
            for qubit in root:
                require(node.free([qubit]), f"Roots: qubit {qubit} is not free")
                node = node.take(qubit).rule_caps()
            reader.close_from_log(node)
        except LogFault:
            raise
        except Rejected as error:
            raise fault(search.side, index, reader.offset, error) from None
    require(not reader.read(1), f"log.{search.side}: records follow the last root")


# Running tasks

C_HEAD = 12  # HEAD in replay.c
C_BUDGET = 1 << 30  # fits in 32 bits, and bans as little as any larger budget: W + 1 qubits cost far less


class Worker:
    """Closes tasks in Python, or in replay.c if `library` names a build of it. It gives up once `stop` is set."""

    def __init__(self, searches: dict[str, Search], library: str | None) -> None:
        self.searches, self.library = searches, load_library(library) if library else None
        self.tables = {side: c_tables(search) for side, search in searches.items() if library}

    def run(self, tasks: Sequence[Task], stop: ctypes.c_int) -> Tally:
        PULSE.set(lambda: require(not stop.value, "stopped", Failure))
        tally: Tally = Counter()
        for task in paced(tasks):
            if self.library:
                self.close_in_c(self.library, task, tally, stop)
            else:
                self.close_in_python(task, tally)
        return tally

    def close_in_python(self, task: Task, tally: Tally) -> None:
        reader = Reader([task.records], tally)
        try:
            reader.close_from_log(task.node(self.searches[task.side]))
            require(reader.offset == len(task.records), "Piece: records follow the one that closes the node")
        except Rejected as error:
            raise fault(task.side, task.root, task.offset + reader.offset, error) from None

    def close_in_c(self, library: ctypes.CDLL, task: Task, tally: Tally, stop: ctypes.c_int) -> None:
        counts = (ctypes.c_uint64 * (len(EVENTS) * (self.searches[task.side].limit + 1)))()
        offset, reason = ctypes.c_int32(), ctypes.c_char_p()
        results = (counts, ctypes.byref(offset), ctypes.byref(reason))
        status = library.close_task(*self.tables[task.side], c_node(task), task.records, ctypes.byref(stop), *results)
        text = (reason.value or b"").decode()
        require(status in (0, 1), text, Failure)
        require(status == 0, str(fault(task.side, task.root, task.offset + offset.value, text)), LogFault)
        for index, count in enumerate(counts):
            if count:
                tally[task.side, EVENTS[index % len(EVENTS)], index // len(EVENTS)] += count


def load_library(path: str) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(os.path.abspath(path))
        require(library.replay_version() == 2, "the library was built from another version of replay.c", Unreadable)
    except (OSError, AttributeError) as error:
        raise Unreadable(f"cannot load the build of replay.c: {error}") from None
    return library


def c_lists(lists: Matrix) -> ctypes.Array[ctypes.c_int32]:
    """One array a, in which list i runs from a[a[i]] to just before a[a[i + 1]]."""
    flat = array("i", chain(itertools.accumulate(map(len, lists), initial=len(lists) + 1), *lists))
    return (ctypes.c_int32 * len(flat)).from_buffer(flat)


def c_node(task: Task) -> ctypes.Array[ctypes.c_int32]:
    return c_lists([[task.root, len(task.records)], task.taken, task.banned, task.packed])


def c_tables(search: Search) -> list[ctypes.Array[ctypes.c_int32]]:
    longest_row = max(map(len, search.rows), default=0)
    most_odd_rows = min(len(search.rows), search.limit * max(map(len, search.rows_of)))
    sizes = [search.n, len(search.rows), len(search.caps), search.detector_count]
    sizes += [search.limit, longest_row, most_odd_rows, search.allow_replay, search.highest_price]
    heads = [qubit for row in search.rows for qubit in [*row, *[search.n] * C_HEAD][:C_HEAD]]
    budgets = [min(budget, C_BUDGET) for budget in search.budgets]
    vectors = [sizes, search.last_root, search.caps_in_force, budgets, heads, search.prices]
    tails = [row[C_HEAD:] for row in search.rows]
    tables: list[Any] = [vectors, tails, search.rows_of, search.caps, search.caps_of, search.detectors_of]
    return list(map(c_lists, tables))


Submit = Callable[[Sequence[Task]], "futures.Future[Tally]"]
PROCESS_STATE: list[Any] = []


def start_process(searches: dict[str, Search], stop: ctypes.c_int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C by setting `stop`
    PROCESS_STATE[:] = Worker(searches, None), stop
    threading.Thread(target=exit_with_parent, daemon=True).start()


def exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(EXIT_STATUS["incomplete"])


def run_in_process(tasks: Sequence[Task]) -> Tally:
    return Worker.run(PROCESS_STATE[0], tasks, PROCESS_STATE[1])


@dataclass
class Run:
    """The options of one verification, and the state of its queue of tasks."""

    jobs: int = 1
    time_limit: float | None = None
    library: str | None = None
    allow_replay: bool = True
    started: float = field(default_factory=time.monotonic)
    searches: dict[str, Search] = field(default_factory=dict)
    tally: Tally = field(default_factory=Counter)
    waiting: list[Task] = field(default_factory=list)
    running: dict[futures.Future[Tally], list[Task]] = field(default_factory=dict)
    waiting_bytes: int = 0
    tasks_seen: int = 0
    tasks_done: int = 0
    log_fraction: float = 0.0  # how much of the log has been cut into tasks
    next_report: float = 0.0

    WINDOW_BYTES, BATCH_SECONDS, REPORT_SECONDS = 32 << 20, 0.02, 0.2

    def pulse(self) -> None:
        elapsed = time.monotonic() - self.started
        require(self.time_limit is None or elapsed < self.time_limit, "the time limit was reached", Failure)
        if elapsed >= self.next_report:
            self.next_report = elapsed + self.REPORT_SECONDS
            self.report()

    def report(self) -> None:
        """Subclasses show progress here."""

    def fraction_done(self) -> float:
        return self.log_fraction * self.tasks_done / max(self.tasks_seen, 1)

    @contextmanager
    def pool(self) -> Iterator[Submit]:
        executor: futures.Executor
        if self.library or self.jobs == 1:
            stop, worker = ctypes.c_int(), Worker(self.searches, self.library)
            executor, work = futures.ThreadPoolExecutor(self.jobs), lambda tasks: worker.run(tasks, stop)
        else:
            stop, work = multiprocessing.RawValue(ctypes.c_int), run_in_process
            executor = futures.ProcessPoolExecutor(self.jobs, None, start_process, (self.searches, stop))
        try:
            yield lambda tasks: executor.submit(work, tasks)
        finally:
            stop.value = 1
            executor.shutdown(cancel_futures=True)

    def check_logs(self, certificate: Certificate) -> None:
        """Cuts the logs into tasks, and returns only when every task has closed its node."""
        generator, began = random.Random(0), time.monotonic()

        def advance() -> None:
            # Tasks are drawn at random, so that those done are a fair sample for the progress display.
            while self.waiting and len(self.running) < 2 * self.jobs:
                quick = self.tasks_done * self.BATCH_SECONDS / (time.monotonic() - began + 0.001) / self.jobs
                batch = []
                for _ in range(1 + int(min(quick, len(self.waiting) // (4 * self.jobs + 1)))):
                    index = generator.randrange(len(self.waiting))
                    self.waiting[index], self.waiting[-1] = self.waiting[-1], self.waiting[index]
                    batch.append(self.waiting.pop())
                self.waiting_bytes -= sum(map(memory_of, batch))
                self.running[submit(batch)] = batch
            for future in futures.wait(self.running, 0.05, futures.FIRST_COMPLETED).done:
                self.tally.update(future.result())  # raises whatever the task raised
                self.tasks_done += len(self.running.pop(future))
            self.pulse()

        def hand_over(task: Task) -> None:
            self.waiting.append(task)
            self.tasks_seen, self.waiting_bytes = self.tasks_seen + 1, self.waiting_bytes + memory_of(task)
            self.log_fraction = certificate.chunks_read / sum(map(len, certificate.log.values()))
            while self.waiting_bytes > self.WINDOW_BYTES:
                advance()

        with self.pool() as submit:
            for side, search in self.searches.items():
                check_log(search, Reader(certificate.chunks(side), self.tally, hand_over))
            self.log_fraction = 1.0
            while self.waiting or self.running:
                advance()


def memory_of(task: Task) -> int:
    return 500 + len(task.records) + 4 * len(task.banned)


# The verdict


class Code(NamedTuple):
    n: int
    hx: Matrix
    hz: Matrix


def read_code(path: str) -> Code:
    """A recipe, or JSON with `n` and the qubits of each row under `checks.X` and `checks.Z`."""
    with open_text(path) as file:
        check_shape(dict, given := read_json(file, ""), "the file")
    # Other readers could see another code in a file that holds two.
    form = set(filter(re.compile("[PED]|(?i:checks|H_?[XZ].*|C[XZ]|exponent_blocks)").fullmatch, given))
    forms = ({"P", "E", "D"}, {"P", "HX", "HZ"}, {"checks"})
    require(form in forms, "the file must hold exactly one of: a recipe, `checks`", Unreadable)
    if "P" in given:
        keys = ("P", "HX", "HZ") if "HX" in given else ("P", "E", "D", "epsilon", "delta", "M")
        recipe: Json = {key: None if key == "M" else given.get(key) for key in keys} | {"field": given.get("field", 4)}
        check_shape(construction_shape(recipe)[0]["recipe"], recipe, "recipe")
        hx, hz = polynomial_checks(recipe).values()
        n = len(hx[0]) * recipe["P"] * recipe["field"] // 2
        return Code(n, *(expand(matrix, recipe["P"], recipe["field"]) for matrix in (hx, hz)))
    check_shape(range(1, MAX_QUBITS + 1), n := given.get("n"), "n")
    matrices = [peek(given, "checks", name) for name in "XZ"]
    for name, rows in zip(("HX", "HZ"), matrices):
        check_shape(list_of(list_of(range(n))), rows, name)
        check_shape(list_of(word_below(n)), list(map(sorted, rows)), name)
    return Code(n, *matrices)


def check_same_code(code: Json, given: Code) -> None:
    require(code["n"] == given.n, f"the certificate has {code['n']} qubits, but the given code has {given.n}")
    for name, rows in (("HX", given.hx), ("HZ", given.hz)):
        require(sorted(code[name]) == sorted(map(sorted, rows)), f"{name} has other rows than in the given code")


@dataclass(frozen=True)
class Bounds:
    lower: int
    upper: int


@dataclass(frozen=True)
class Distance(Bounds):
    x: Bounds
    z: Bounds


def claimed_distance(claims: Json) -> Distance | None:
    if claims is None:
        return None
    x, z = (Bounds(claims[side]["lower"], claims[side]["upper"]) for side in OTHER)
    return Distance(min(x.lower, z.lower), min(x.upper, z.upper), x, z)


def describe(name: str, bounds: Bounds) -> str:
    return f"{name} = {bounds.lower}" if bounds.lower == bounds.upper else f"{bounds.lower} <= {name} <= {bounds.upper}"


def parameters(n: int, k: int, distance: Distance | None) -> str:
    if distance is None:
        return f"[[{n},{k}]] with no distance"
    exact = distance.lower == distance.upper
    return f"[[{n},{k},{distance.lower}]]" if exact else f"[[{n},{k}]] with {describe('d', distance)}"


def check_expectation(expect: str, n: int, k: int, distance: Distance | None) -> None:
    pattern = r"\[*(\d{1,9}),(\d{1,9})(?:,(>=|<=|)(\d{1,9}))?\]*"
    match: Any = re.fullmatch(pattern, re.sub(r"\s", "", expect).replace("≥", ">=").replace("≤", "<="))
    require(match, "--expect takes [[n,k,d]], [[n,k,>=d]], [[n,k,<=d]] or [[n,k]]", Unreadable)
    reason = f"expected {match[0]}, but the certificate claims {parameters(n, k, distance)}"
    require((n, k) == (int(match[1]), int(match[2])), reason)
    if match[4]:
        require(match[3] == "<=" or (distance and distance.lower >= int(match[4])), reason)
        require(match[3] == ">=" or (distance and distance.upper <= int(match[4])), reason)


def check_certificate(certificate: Certificate, run: Run) -> None:
    """Returns only if every claim holds."""
    document = certificate.document
    code, basis, rank, claims = document["code"], document["basis"], document["rank"], document["distance"]
    n, k, lx, lz = code["n"], code["k"], basis["LX"], basis["LZ"]
    if document["construction"] is not None:
        check_construction(document["construction"], code)
    if basis["form"] == "seeds":
        recipe = document["construction"]["recipe"]
        lx, lz = (expand(seeds, recipe["P"], recipe["field"]) for seeds in (lx, lz))
    ones = max(sum(map(len, rows)) for rows in (code["HX"], code["HZ"], lx, lz))
    require(ones <= MAX_ONES, "a matrix is over the limit on ones", Unreadable)
    sides = {"x": Side("x", n, code["HZ"], code["HX"], lz), "z": Side("z", n, code["HX"], code["HZ"], lx)}
    check_commutation(sides["x"])
    check_basis(basis, k, sides)
    require(len(rank["x"]["rows"]) + len(rank["z"]["rows"]) + k == n, "rank: the two ranks and k do not add up to n")
    for name, side in sides.items():
        check_rank(side, rank[name]["rows"], rank[name]["columns"])
        check_graph(document["graph"][name], side.stabilizers, n, f"graph.{name}")
    require((claims is None) == (k == 0), "distance: must be null exactly when k is 0")
    for name, side in sides.items():
        rule = peek(claims, name, "proof", "rule")
        require(rule == "search" or not certificate.log[name], f"log.{name}: this side has no search")
        if claims is not None:
            check_witness(side, claims[name])
        if rule == "trivial":
            require(claims[name]["lower"] == 1, f"distance.{name}: Trivial: `lower` must be 1")
        elif rule == "exchange":
            rule_exchange(side, sides[OTHER[name]], claims)
        elif rule == "cycle":
            rule_cycle(side, claims[name]["lower"])
        elif rule == "search":
            run.searches[name] = Search(side, sides[OTHER[name]], claims[name], run.allow_replay)
    for name in ("HX", "HZ"):
        check_hash(name, code[name], n, code["sha256"][name])
    if run.searches:
        run.check_logs(certificate)


def without_success_word(text: str) -> str:
    """File names and keys are quoted in failures, and must not make one look like a success."""
    return re.sub("(?i)(veri)f(ied)", r"\1*\2", text)


@dataclass(frozen=True)
class Verdict:
    """Unless `status` is "verified", only `reason` is set. `document` is all that was checked but the log."""

    status: str
    reason: str | None = None
    n: int | None = None
    k: int | None = None
    distance: Distance | None = None
    sha256: dict[str, str] | None = None
    tally: Tally = field(default_factory=Counter, repr=False)
    document: Json = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.status == "verified"

    @property
    def logged_nodes(self) -> int:
        return sum(count for (_, event, _), count in self.tally.items() if event in CLOSING_EVENTS)

    @property
    def replayed_nodes(self) -> int:
        return sum(count for (_, event, _), count in self.tally.items() if event == "replayed node")

    def to_json(self) -> dict[str, Json]:
        if not self:
            return {"status": self.status, "reason": self.reason}
        claim = {"n": self.n, "k": self.k, "distance": self.distance and asdict(self.distance), "sha256": self.sha256}
        return {"status": self.status, **claim, "nodes": {"logged": self.logged_nodes, "replayed": self.replayed_nodes}}

    def __str__(self) -> str:
        if self.n is None or self.k is None or self.sha256 is None:
            return f"{self.status}: {self.reason}"
        lines = [f"{self.status}: {parameters(self.n, self.k, self.distance)}"]
        if self.distance:
            lines.append(f"{describe('d_X', self.distance.x)}, {describe('d_Z', self.distance.z)}")
        lines += [f"SHA-256 of {name}: {digest}" for name, digest in sorted(self.sha256.items())]
        return "\n  ".join([*lines, f"nodes: {self.logged_nodes:,} from the log, {self.replayed_nodes:,} replayed"])


def verify(
    path: str | os.PathLike[str], run: Run, code: Code | str | None = None, expect: str | None = None
) -> Verdict:
    """The one place where a verdict is made. Ctrl-C is left to the caller."""

    def check() -> Verdict:
        PULSE.set(run.pulse)
        try:
            given = read_code(code) if isinstance(code, str) else code
        except Unreadable as error:
            raise Unreadable(f"--code: {error}") from None
        with open_text(path) as file:
            certificate = Certificate(file)
            claimed, distance = certificate.document["code"], claimed_distance(certificate.document["distance"])
            if expect is not None:
                check_expectation(expect, claimed["n"], claimed["k"], distance)
            if given is not None:
                check_same_code(claimed, given)
            check_certificate(certificate, run)
        n, k, sha256 = claimed["n"], claimed["k"], claimed["sha256"]
        return Verdict("verified", None, n, k, distance, sha256, run.tally, certificate.document)

    try:
        return copy_context().run(check)
    except Failure as failure:
        return Verdict(failure.status, without_success_word(str(failure)))
    except Exception as error:  # a crash or a lost worker says nothing about the certificate
        return Verdict("incomplete", without_success_word(f"the check broke off: {error!a:.300}"))


class PrintingRun(Run):
    REPORT_SECONDS = 3.0

    def report(self) -> None:
        elapsed, done = time.monotonic() - self.started, self.fraction_done()
        stage = f"{done:.1%} of the search checked" if self.tasks_seen else "checking the algebra"
        left = f", about {elapsed * (1 - done) / done:,.0f} s left" if done else ""
        if elapsed >= self.REPORT_SECONDS:
            print(f"{elapsed:,.0f} s: {stage}{left}", file=sys.stderr, flush=True)


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description="Check a certificate of a CSS code.", allow_abbrev=False, add_help=False
    )
    parser.add_argument("--help", action="help", help="show this text")  # no -h: a file named -h.json would exit 0
    parser.add_argument("certificate")
    parser.add_argument("--code", metavar="JSON", help="the recipe or the checks that the certificate must be about")
    parser.add_argument("--expect", metavar="[[n,k,d]]", help="the parameters that it must prove")
    parser.add_argument("--no-replay", action="store_true", help="do no search: accept only a fully explicit log")
    parser.add_argument("--library", metavar="FILE", help="replay.c, built with: cc -O3 -shared -fPIC replay.c")
    parser.add_argument("--jobs", type=int, default=all_cores(), metavar="N", help="cores to use (default: all)")
    parser.add_argument("--time-limit", type=float, metavar="S", help="give up after this many seconds")
    parser.add_argument("--json", action="store_true", help="print the verdict as one line of JSON")
    args = parser.parse_args(argv)
    if args.jobs < 1 or not (args.time_limit is None or args.time_limit > 0):
        parser.error("--jobs and --time-limit must be positive")
    try:
        run = PrintingRun(args.jobs, args.time_limit, args.library, not args.no_replay)
        verdict = verify(args.certificate, run, args.code, args.expect)
    except KeyboardInterrupt:
        verdict = Verdict("incomplete", "interrupted")
    print(json.dumps(verdict.to_json()) if args.json else verdict)
    return EXIT_STATUS[verdict.status]


if __name__ == "__main__":
    sys.exit(main())
