"""A small verifier for certificates of CSS codes, versions 1 and 2, to be read from top to bottom.

    python3 small.py FILE [--expect CLAIM]... [--code FILE]...

Exit status: 0 verified, 1 rejected, 2 unreadable or bad usage, 3 incomplete. The file needs only Python 3.9. It
follows docs/format.md and shares no code with verify.py. It bounds neither time nor memory, so run a stranger's file
under `timeout` and `ulimit`.

A binary vector is a Python integer whose bit q is its entry q: `^` adds two, and `&` intersects their supports. A file
stores one as a *word*, the increasing list of its ones. Sections 1 to 5 are the mathematics. They take for granted
that the JSON has the right shapes and that every qubit is below n, which section 6 checks before they run.
"""

from __future__ import annotations

import base64
import hashlib
import json
import math
import re
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import islice, product
from operator import or_, xor
from typing import Any

Json = Any
Matrix = list[int]  # one vector for each row
Polynomial = list[list[int]]  # [coefficient, exponent] for each term, by increasing exponent
Blocks = list[list[Polynomial]]
REJECTED, UNREADABLE, INCOMPLETE = 1, 2, 3


class RefusalError(Exception):
    """A failed check. Its arguments are the exit status and the reason, which never quotes the input."""


def require(condition: object, reason: str, status: int = REJECTED) -> None:
    if not condition:
        raise RefusalError(status, reason)


# 1. Linear algebra over GF(2), and graphs


def vector(word: Iterable[int]) -> int:
    return reduce(or_, (1 << q for q in word), 0)


@lru_cache(maxsize=2**18)  # a search asks about the same few parts of rows millions of times
def support(v: int) -> tuple[int, ...]:
    places = []
    while v:
        places.append(v.bit_length() - 1)
        v ^= 1 << places[-1]
    return tuple(reversed(places))


def weight(v: int) -> int:
    return bin(v).count("1")


def transpose(rows: Matrix, n: int) -> Matrix:
    columns = [0] * n
    for r, row in enumerate(rows):
        for q in support(row):
            columns[q] |= 1 << r
    return columns


def sums(rows: Matrix, choices: Sequence[Sequence[int]]) -> Matrix:
    require(all(r < len(rows) for choice in choices for r in choice), "a sum names a row that does not exist")
    return [reduce(xor, (rows[r] for r in choice), 0) for choice in choices]


def syndromes(rows: Matrix, vectors: Matrix, n: int) -> Matrix:
    """For each of the vectors, the set of rows that it meets oddly."""
    return sums(transpose(rows, n), [support(v) for v in vectors])


def rank(rows: Matrix) -> int:
    pivots: dict[int, int] = {}  # independent vectors, each under the place of its last one
    for row in rows:
        while row.bit_length() in pivots:
            row ^= pivots[row.bit_length()]
        if row:
            pivots[row.bit_length()] = row
    return len(pivots)


def spans(rows: Matrix, vectors: Matrix) -> bool:
    return rank(rows + vectors) == rank(rows)


def image(v: int, permutation: list[int]) -> int:
    return vector(permutation[q] for q in support(v))


def maps_into(permutation: list[int], rows: Matrix, target: Matrix) -> bool:
    require(len(set(permutation)) == len(permutation), "a permutation repeats a qubit")
    return spans(target, [image(row, permutation) for row in rows])


def histogram(vectors: Iterable[int]) -> list[list[int]]:
    return sorted([value, count] for value, count in Counter(map(weight, vectors)).items())


def has_short_cycle(edges: list[tuple[int, int, int]], limit: float) -> bool:
    """Whether the labels of some cycle shorter than `limit` have a nonzero sum. An edge is (end, end, label).

    Such a cycle passes through the first end of a labelled edge. Grow a breadth-first tree from there. Each edge closes
    a walk through the tree, no longer than any cycle through the start that holds the edge, and the walks of a cycle's
    edges add up to that cycle. So one of them is short and has a nonzero sum too.
    """
    neighbours = defaultdict(list)
    for a, b, label in edges:
        neighbours[a].append((b, label))
        neighbours[b].append((a, label))
    for start in {a for a, _, label in edges if label}:
        depth, path_sum, queue = {start: 0}, {start: 0}, [start]
        for a in queue:
            if 2 * depth[a] + 1 >= limit:
                break
            for b, label in neighbours[a]:
                if b not in depth:
                    depth[b], path_sum[b] = depth[a] + 1, path_sum[a] ^ label
                    queue.append(b)
                elif path_sum[a] ^ label != path_sum[b] and depth[a] + depth[b] + 1 < limit:
                    return True
    return False


def check_girth(claim: Json, rows: Matrix) -> None:
    """The Tanner graph has the given cycle and no shorter one. With independent labels, no cycle sums to zero."""
    cycle = claim["cycle"]
    on_rows, on_columns = cycle[0::2], cycle[1::2]
    require(claim["girth"] == (len(cycle) or None) and len(cycle) != 2, "the girth is not the length of a cycle")
    require(len(set(on_rows)) == len(set(on_columns)) == len(cycle) / 2, "a cycle is odd or repeats a vertex")
    ones = [(r, q) for r, row in enumerate(rows) for q in support(row)]
    steps = {*zip(on_rows, on_columns), *zip(on_rows[1:] + on_rows[:1], on_columns)}
    require(steps <= set(ones), "a cycle leaves the Tanner graph")
    edges = [(r, len(rows) + q, 1 << i) for i, (r, q) in enumerate(ones)]
    require(not has_short_cycle(edges, len(cycle) or math.inf), "a Tanner graph has a cycle below its girth")


# 2. The code and its logical operators


def check_code(certificate: Json, H: dict[str, Matrix], L: dict[str, Matrix]) -> None:
    """H defines a CSS code with k logical qubits, L is a basis of them, and the stated statistics are right.

    As L_X L_Z^T = I, the rows of L_X are k vectors of ker H_Z that are independent modulo H_X. So rank H_X + rank H_Z
    + k <= n, and the rank witnesses force equality. Hence H_X and L_X span ker H_Z, and likewise with X and Z swapped.
    """
    code, basis, n, k = certificate["code"], certificate["basis"], certificate["code"]["n"], certificate["code"]["k"]
    require(not any(syndromes(H["x"], H["z"], n)), "HX and HZ do not commute")
    require(sum(len(certificate["rank"][side]["rows"]) for side in "xz") + k == n, "the ranks and k do not add up to n")
    for side, other in ("xz", "zx"):
        name, witness, graph = side.upper(), certificate["rank"][side], certificate["graph"][side]
        entries = bytes(row >> q & 1 for row in H[side] for q in range(n))
        require(hashlib.sha256(entries).hexdigest() == code["sha256"]["H" + name], f"the hash of H{name} is wrong")
        require(all(r < len(H[side]) for r in witness["rows"]), f"the rank witness of H{name} names no row")
        columns = vector(witness["columns"])
        square = [H[side][r] & columns for r in witness["rows"]]
        require(rank(square) == len(square) == weight(columns), f"the rank witness of H{name} is not invertible")
        require(len(L[side]) == k, f"L{name} does not have k rows")
        require(not any(syndromes(H[other], L[side], n)), f"L{name} does not commute with the checks")
        require(histogram(L[side]) == basis["weights"][side], f"the weights of L{name} are wrong")
        require(histogram(H[side]) == graph["row_weights"], f"the row weights of H{name} are wrong")
        require(histogram(transpose(H[side], n)) == graph["column_weights"], f"the column weights of H{name} are wrong")
        check_girth(graph, H[side])
    require(syndromes(L["x"], L["z"], n) == [1 << i for i in range(k)], "LX and LZ are not paired")
    require(histogram(x & z for x, z in zip(L["x"], L["z"])) == basis["overlaps"], "the overlaps are wrong")


# 3. The construction, over F[z]/(z^P - 1). In F4, 1, 2 and 3 stand for 1, w and w^2 = w + 1, so `^` adds.

RHO = {1: (0b01, 0b10), 2: (0b10, 0b11), 3: (0b11, 0b01)}  # the two rows of each binary block; the low bit is column 0


def field_product(a: int, b: int) -> int:
    return (a + b - 2) % 3 + 1


def dot(left: list[Polynomial], right: list[Polynomial], period: int | None) -> Polynomial:
    """The sum of the products left[i] * right[i], modulo z^period - 1 unless the period is None."""
    total: dict[int, int] = defaultdict(int)
    for p, q in zip(left, right):
        for (a, s), (b, t) in product(p, q):
            total[(s + t) % period if period else s + t] ^= field_product(a, b)
    return [[total[s], s] for s in sorted(total) if total[s]]


def star(p: Polynomial, period: int) -> Polynomial:
    return sorted(([c, -s % period] for c, s in p), key=lambda term: term[1])


def determinant(square: Blocks, period: int) -> Polynomial:
    """Laplace's expansion along the first row, which has no signs in characteristic 2."""
    if not square:
        return [[1, 0]]
    minors = [[row[:j] + row[j + 1 :] for row in square[1:]] for j in range(len(square))]
    return dot(square[0], [determinant(minor, period) for minor in minors], period)


def blocks_of(recipe: Json) -> dict[str, Blocks]:
    if "HX" in recipe:
        return {"x": recipe["HX"], "z": recipe["HZ"]}
    rows = {"x": zip(recipe["epsilon"], recipe["E"]), "z": zip(recipe["delta"], recipe["D"])}
    return {side: [[[[c, s]] for c, s in zip(*row)] for row in rows[side]] for side in "xz"}


def expand(blocks: Blocks, period: int, binary_image: bool) -> Matrix:
    """Replace each polynomial by its circulant, and then each symbol c by RHO[c], or else by a single 1."""
    rows = []
    for block_row, a in product(blocks, range(period)):
        symbols = [(c, j * period + (a - s) % period) for j, entry in enumerate(block_row) for c, s in entry]
        if binary_image:
            rows += [sum(RHO[c][half] << 2 * t for c, t in symbols) for half in (0, 1)]
        else:
            rows.append(vector(t for _, t in symbols))
    return rows


def expand_pair(blocks: dict[str, Blocks], recipe: Json) -> dict[str, Matrix]:
    return {side: expand(blocks[side], recipe["P"], recipe["field"] == 4) for side in "xz"}


def length_of(recipe: Json) -> int:
    return len(blocks_of(recipe)["x"][0]) * int(recipe["P"]) * (2 if recipe["field"] == 4 else 1)


def check_pair_partitions(recipe: Json) -> None:
    """The terms of each entry of H_X H_Z^T cancel in the pairs that M names."""
    E, D, epsilon, delta = recipe["E"], recipe["D"], recipe["epsilon"], recipe["delta"]
    for i, j in product(range(len(E)), range(len(D))):
        pairs, columns = recipe["M"][i][j], list(range(len(E[i])))
        require(sorted(u for pair in pairs for u in pair) == columns, "an entry of M is not a partition into pairs")
        terms = [(field_product(epsilon[i][u], delta[j][u]), (D[j][u] - E[i][u]) % recipe["P"]) for u in columns]
        require(all(terms[u] == terms[v] for u, v in pairs), "a pair of M does not cancel")


def check_cofactors(cofactors: Json, blocks: dict[str, Blocks], period: int) -> None:
    """Bezout's identity makes g a unit, and so both determinants. Then S adj = det I determines each adjugate."""
    columns = cofactors["A"] + cofactors["B"] + cofactors["I"]
    require(sorted(columns) == list(range(len(blocks["x"][0]))), "A, B and I do not partition the block columns")
    for side, chosen in (("x", cofactors["A"]), ("z", cofactors["B"])):
        S, adjugate, det = (cofactors[side][key] for key in ("S", "adjugate", "determinant"))
        require([[row[j] for j in chosen] for row in blocks[side]] == S, "S is not the chosen block columns")
        require(det == determinant(S, period), "a determinant is wrong")
        for i, j in product(range(len(S)), repeat=2):
            entry = dot(S[i], [row[j] for row in adjugate], period)
            require(entry == (det if i == j else []), "an adjugate is wrong")
    g = dot([star(cofactors["z"]["determinant"], period)], [cofactors["x"]["determinant"]], period)
    require(cofactors["g"] == g, "g is not the product of the determinants")
    modulus = [[1, 0], [1, period]]
    require(dot([cofactors["u"], cofactors["v"]], [g, modulus], None) == [[1, 0]], "Bezout's identity fails")


def cofactor_seeds(cofactors: Json, blocks: dict[str, Blocks], period: int) -> dict[str, Blocks]:
    """The logical operators that Cramer's rule gives, with the Z side scaled by u = 1/g to pair the two."""
    seeds: dict[str, Blocks] = {"x": [], "z": []}
    for side, other, chosen, scale in (("x", "z", "B", [[1, 0]]), ("z", "x", "A", cofactors["u"])):
        for a in cofactors["I"]:
            seed: list[Polynomial] = [[] for _ in blocks[other][0]]
            seed[a] = cofactors[other]["determinant"]
            for j, adjugate_row in zip(cofactors[chosen], cofactors[other]["adjugate"]):
                seed[j] = dot(adjugate_row, [row[a] for row in blocks[other]], period)
            seeds[side].append([star(dot([entry], [scale], period), period) for entry in seed])
    return seeds


def check_construction(construction: Json, n: int, H: dict[str, Matrix]) -> None:
    recipe, blocks = construction["recipe"], blocks_of(construction["recipe"])
    require(length_of(recipe) == n, "the recipe does not have n qubits")
    require(expand_pair(blocks, recipe) == H, "the recipe does not expand to HX and HZ")
    if recipe.get("M") is not None:
        check_pair_partitions(recipe)
    if construction["cofactors"] is not None:
        check_cofactors(construction["cofactors"], blocks, recipe["P"])
    for side in "xz":
        check_girth(construction["symbol_graph"][side], expand(blocks[side], recipe["P"], binary_image=False))


# 4. The search. On one side of the code, a *logical* meets every check evenly and some observable oddly. A *null
# word* meets them all evenly. Suppose that some logical has weight at most W, and let e be a cheapest of those, where
# a qubit's price is UNIT and a small surcharge. Every cheaper logical would have weight at most W too, so none exists.

UNIT = 65536
Node = tuple[int, int, frozenset[int], frozenset[int], int]  # taken, free, odd, packed, covered
STABILIZER, REPLAY, PIECE, FIRST_PACK = 0, 1, 2, 4  # record 4 + 2r is Pack r, and 5 + 2r is Branch r


def read_number(log: Iterator[int]) -> int:
    """One LEB128 number: seven bits from each byte, low bits first, until a byte is below 128."""
    number, shift, byte = 0, 0, 128
    while byte >= 128:
        require(shift < 28, "the log ends too soon, or has a number of more than four bytes")
        byte = next(log, 128)  # past the end, a number never stops
        number, shift = number | (byte & 127) << shift, shift + 7
    return number


class Tree:
    """The search below one root. A *node* stands for the case that e holds all of `taken`, and otherwise only `free`.

    Every row meets e evenly, so e has a free qubit in each `odd` row: one that meets `taken` oddly. The `packed` rows
    are odd and share no free qubit, so each needs its own. `covered` is their free qubits, and `room` is W - |taken|.
    A cap (qubits, budget) says that the part of e in those qubits costs at most the budget.
    """

    def __init__(self, rows: Matrix, observables: Matrix, prices: list[int]) -> None:
        self.rows, self.observables, self.prices = rows, observables, prices
        self.rows_at = [frozenset(support(column)) for column in transpose(rows, len(prices))]
        self.caps_at: list[list[tuple[int, int]]] = [[] for _ in prices]
        self.capped_with = [0] * len(prices)  # for each qubit, the union of its caps
        self.banned = lru_cache(maxsize=2**18)(self.too_dear)

    def price(self, qubits: int) -> int:
        return sum(self.prices[q] for q in support(qubits))

    def add_cap(self, qubits: int, budget: int) -> None:
        for q in support(qubits):
            self.caps_at[q].append((qubits, budget))
            self.capped_with[q] |= qubits
        self.banned.cache_clear()

    def too_dear(self, q: int, taken: int) -> int:
        """The qubits that no longer fit in some cap that holds q."""
        banned = 0
        for qubits, budget in self.caps_at[q]:
            left = budget - self.price(qubits & taken)
            banned |= vector(other for other in support(qubits) if self.prices[other] > left)
        return banned

    def take(self, q: int, taken: int, free: int, odd: frozenset[int], packed: frozenset[int], covered: int) -> Node:
        taken |= 1 << q
        free &= ~(1 << q | self.banned(q, taken & self.capped_with[q]))
        flipped = self.rows_at[q]
        for r in packed & flipped:  # at most one, and it is no longer odd
            covered &= ~self.rows[r]
        return taken, free, odd ^ flipped, packed - flipped, covered & free

    def choose(self, odd: frozenset[int], packed: frozenset[int], covered: int) -> int:
        """The next record of a Replay. `check_node` tests it like any other, so a poor choice can only cost time."""
        rows, unpacked = self.rows, odd - packed
        for r in unpacked:
            if not rows[r] & covered:
                return FIRST_PACK + 2 * r
        if not odd:
            return STABILIZER
        return FIRST_PACK + 2 * min(unpacked or odd, key=lambda r: len(support(rows[r] & covered))) + 1

    def check_node(self, node: Node, room: int, log: Iterator[int] | None, in_piece: bool) -> None:
        """The node does not hold e. Its records come from the log or, when that is None, from `choose`."""
        taken, free, odd, packed, covered = node
        while True:
            record = self.choose(odd, packed, covered) if log is None else read_number(log)
            if record == STABILIZER:  # adding the null word `taken` would make e cheaper
                require(not odd, "a Stabilizer record has an odd row")
                require(all(weight(row & taken) % 2 == 0 for row in self.observables), "a logical is below the bound")
                return
            if record == REPLAY:
                log = None
                continue
            if record == PIECE and log is not None:  # the rest of this node's records, after their length
                require(not in_piece, "a piece is inside a piece")
                length = read_number(log)
                content = bytes(islice(log, length))
                require(len(content) == length, "a piece is cut short")
                piece = iter(content)
                self.check_node((taken, free, odd, packed, covered), room, piece, in_piece=True)
                require(next(piece, None) is None, "a piece has bytes left over")
                return
            r, is_branch = divmod(record - FIRST_PACK, 2)
            require(r in odd, "a record names no odd row")
            row = self.rows[r]
            if is_branch:  # either e has a first covered qubit in this row, or it has none
                for q in support(row & covered):
                    self.check_node(self.take(q, taken, free, odd, packed, covered), room - 1, log, in_piece)
                    free, covered = free ^ 1 << q, covered ^ 1 << q
                if r in packed:  # all its free qubits were covered, and e needs one
                    return
            else:
                require(r not in packed and not row & covered, "a Pack record names a packed or covered row")
                if not row & free or len(packed) + 1 > room:  # e cannot have a qubit in each packed row
                    return
                packed, covered = packed | {r}, covered | row & free


def orbit(v: int, symmetries: list[list[int]]) -> set[int]:
    images, queue = {v}, [v]
    for known in queue:
        new = {image(known, symmetry) for symmetry in symmetries} - images
        images |= new
        queue += new
    return images


def check_search(bound: Json, log: Iterator[int], n: int, checks: Matrix, observables: Matrix, nulls: Matrix) -> None:
    """No logical has weight at most W, and so none is lighter than the bound.

    Symmetries keep logicals and prices, and every qubit is an image of a root. So we may take e to hold root i, where
    i is least among all choices of e. Then e holds no image of an earlier root. Nor does it hold more than half the
    price of a null word, since adding that word would make it cheaper. Closing each root leaves no place for e.
    """
    proof, W, all_qubits = bound["proof"], bound["lower"] - 1, (1 << n) - 1
    if proof["parity"]:
        require(spans(checks, [all_qubits]), "the checks do not force even weight")
        W -= W % 2
    require(W <= 255, "a search goes beyond weight 255", UNREADABLE)  # so that W surcharges stay below one UNIT
    prices = [UNIT + surcharge for surcharge in proof.get("surcharges", [0] * n)]
    for symmetry in proof["symmetries"]:
        require(maps_into(symmetry, checks, checks), "a symmetry does not keep the checks")
        require(maps_into(symmetry, observables, checks + observables), "a symmetry does not keep the logicals")
        require([prices[q] for q in symmetry] == prices, "a symmetry does not keep the surcharges")
    tree = Tree(checks + sums(checks, proof["derived"]), observables, prices)
    for null_word in sums(nulls, proof["overlap"]):
        tree.add_cap(null_word, tree.price(null_word) // 2)
    allowed = all_qubits
    for root in proof["roots"]:
        require(len(root) <= W, "a root is heavier than the search allows")
        node: Node = (0, allowed, frozenset(), frozenset(), 0)
        for q in root:
            require(q in support(node[1]), "a root holds a qubit that is not free")
            node = tree.take(q, *node)
        tree.check_node(node, W - len(root), log, in_piece=False)
        for qubits in orbit(vector(root), proof["symmetries"]):
            if len(root) == 1:
                allowed &= ~qubits
            else:
                tree.add_cap(qubits, tree.price(qubits) - 1)
    require(W == 0 or not allowed, "some qubit is no image of a root")
    require(next(log, None) is None, "the log has bytes left over")


# 5. The distance


def check_cycle(lower: int, n: int, checks: Matrix, observables: Matrix) -> None:
    """When each qubit is an edge between its checks, a lightest logical is a cycle whose observables do not cancel."""
    edges = []
    for column, label in zip(transpose(checks, n), transpose(observables, n)):
        require(weight(column) <= 2, "the cycle rule meets a qubit in more than two checks")
        ends = (*support(column), -1, -1)  # one more vertex stands in for missing ends
        edges.append((ends[0], ends[1], label))
    require(not has_short_cycle(edges, lower), "a logical is below the bound")


def check_distance(certificate: Json, logs: dict[str, bytes], H: dict[str, Matrix], L: dict[str, Matrix]) -> None:
    """On each side, the witness is a logical of weight `upper`, and no logical is lighter than `lower`.

    By `check_code`, a vector of ker H_Z is outside the row space of H_X just when it meets some row of L_Z oddly.
    """
    n, bounds = certificate["code"]["n"], certificate["distance"]
    for side, other in ("xz", "zx"):
        bound, witness = bounds[side], [vector(bounds[side]["witness"])]
        require(bound["lower"] <= bound["upper"] == len(bound["witness"]), "a witness does not fit its bounds")
        require(not any(syndromes(H[other], witness, n)), "a witness violates a check")
        require(any(syndromes(L[other], witness, n)), "a witness is a stabilizer")
    for side, other in ("xz", "zx"):
        lower, proof = bounds[side]["lower"], bounds[side]["proof"]
        if proof["rule"] == "search":
            check_search(bounds[side], iter(logs[side]), n, H[other], L[other], H[side])
        elif proof["rule"] == "cycle":
            check_cycle(lower, n, H[other], L[other])
        elif proof["rule"] == "exchange":  # swapping the two row spaces swaps the two kinds of logical
            require(bounds[other]["proof"]["rule"] != "exchange", "each side relies on the other")
            require(lower <= bounds[other]["lower"], "an exchange claims more than the other side proves")
            require(maps_into(proof["permutation"], H["x"], H["z"]), "an exchange does not send HX into HZ")
            require(maps_into(proof["permutation"], H["z"], H["x"]), "an exchange does not send HZ into HX")
        else:
            require(lower == 1, "the trivial rule proves only 1")


# 6. Reading JSON. A *shape* is a range of integers, a tuple of alternatives, a list [shape of every item], a dictionary
# with the shape under each key, a type, a function that says whether a value fits, or a constant.

COUNT, POSITIVE, ROWS = range(2**24 + 1), range(1, 2**24 + 1), range(2**18)


def fits(value: Json, shape: Any) -> bool:
    if isinstance(shape, range):
        return type(value) is int and value in shape
    if isinstance(shape, tuple):
        return any(fits(value, alternative) for alternative in shape)
    if isinstance(shape, list):
        return type(value) is list and all(fits(item, shape[0]) for item in value)
    if isinstance(shape, dict):
        return type(value) is dict and set(value) == set(shape) and all(fits(value[key], shape[key]) for key in shape)
    if isinstance(shape, type):
        return isinstance(value, shape)
    return bool(shape(value)) if callable(shape) else type(value) is type(shape) and value == shape


def check_shape(value: Json, name: str, shape: Any) -> None:
    require(fits(value, shape), f"{name} is malformed", UNREADABLE)


def word(places: range, least_weight: int = 0) -> Any:
    return lambda value: fits(value, [places]) and value == sorted(set(value)) and len(value) >= least_weight


def exactly(count: int, item: Any) -> Any:
    return lambda value: fits(value, [item]) and len(value) == count


def pairs(firsts: Any, seconds: Any) -> Any:
    """A list of pairs, whose first and second entries form lists of the two shapes."""
    outline = [exactly(2, object)]
    return lambda v: fits(v, outline) and fits([a for a, _ in v], firsts) and fits([b for _, b in v], seconds)


def polynomial(recipe: Json) -> Any:
    return pairs([range(1, recipe["field"])], word(range(recipe["P"])))


def check_recipe_shape(recipe: Json) -> None:
    ring = {"P": range(1, 2**16 + 1), "field": (2, 4)}
    x, z = ("HX", "HZ") if "HX" in recipe else ("E", "D")
    outline = ring | dict.fromkeys((x, z), lambda rows: fits(rows, [list]) and rows and rows[0])
    check_shape({key: recipe.get(key) for key in outline}, "the recipe", outline)
    JX, JZ, L = len(recipe[x]), len(recipe[z]), len(recipe[x][0])
    general = ring | {key: [exactly(L, polynomial(recipe))] for key in ("HX", "HZ")}
    exponents, units = exactly(L, range(recipe["P"])), exactly(L, range(1, recipe["field"]))
    monomial = ring | {"E": [exponents], "D": [exponents], "epsilon": exactly(JX, units), "delta": exactly(JZ, units)}
    monomial["M"] = (None, exactly(JX, exactly(JZ, [exactly(2, range(L))])))
    check_shape(recipe, "the recipe", (general, monomial))


def cofactors_shape(recipe: Json) -> Any:
    entry, blocks = polynomial(recipe), blocks_of(recipe)
    columns = range(len(blocks["x"][0]))
    shape = {"I": [columns], "g": entry, "u": entry, "v": entry}
    for side, chosen, J in (("x", "A", len(blocks["x"])), ("z", "B", len(blocks["z"]))):
        square = exactly(J, exactly(J, entry))
        shape |= {chosen: exactly(J, columns), side: {"S": square, "adjugate": square, "determinant": entry}}
    return shape


def bound_shape(version: int, n: int) -> Any:
    permutation, row_sums = exactly(n, range(n)), [word(ROWS, 1)]
    search = {"rule": "search", "parity": bool, "symmetries": [permutation], "derived": row_sums, "overlap": row_sums}
    search |= {"roots": [word(range(n), 1)]} | ({"surcharges": exactly(n, range(256))} if version == 2 else {})
    rules = ({"rule": ("trivial", "cycle")}, {"rule": "exchange", "permutation": permutation}, search)
    return {"lower": POSITIVE, "upper": POSITIVE, "witness": word(range(n)), "proof": rules}


def check_certificate_shape(certificate: Json) -> None:
    require(fits(certificate.get("version"), (1, 2)), "only versions 1 and 2 are read here: use verify.py", UNREADABLE)
    girth, counts = {"girth": (None, COUNT), "cycle": [COUNT]}, pairs(word(COUNT), [POSITIVE])
    graph = girth | {"row_weights": counts, "column_weights": counts}
    outline: Any = {"format": "certify-certificate", "version": int, "code": dict, "rank": dict, "basis": dict}
    outline |= {"graph": {"x": graph, "z": graph}, "distance": object, "notes": dict, "log": {"x": [str], "z": [str]}}
    outline["construction"] = (None, {"recipe": dict, "cofactors": object, "symbol_graph": {"x": girth, "z": girth}})
    check_shape(certificate, "the certificate", outline)
    code, construction, n = certificate["code"], certificate["construction"], certificate["code"].get("n")
    check_shape(n, "n", range(1, 2**17 + 1))
    row, bound = word(range(n)), bound_shape(certificate["version"], n)
    check_shape(code, "code", {"n": n, "k": range(n + 1), "HX": [row], "HZ": [row], "sha256": {"HX": str, "HZ": str}})
    check_shape(certificate["rank"], "rank", {side: {"rows": word(ROWS), "columns": row} for side in "xz"})
    check_shape(certificate["distance"], "distance", (None, {"x": bound, "z": bound}))
    basis = {"form": "rows", "LX": [row], "LZ": [row], "weights": {"x": counts, "z": counts}, "overlaps": counts}
    if construction is not None:
        recipe = construction["recipe"]
        check_recipe_shape(recipe)
        check_shape(construction["cofactors"], "cofactors", (None, cofactors_shape(recipe)))
        if certificate["basis"].get("form") == "seeds":
            seed = exactly(len(blocks_of(recipe)["x"][0]), polynomial(recipe))
            basis |= {"form": "seeds", "LX": [seed], "LZ": [seed]}
    check_shape(certificate["basis"], "basis", basis)


def read_json(path: str, name: str) -> Json:
    def unique_keys(items: list[tuple[str, Json]]) -> Json:
        require(len(dict(items)) == len(items), "a JSON object repeats a key", UNREADABLE)
        return dict(items)

    try:
        with open(path, "rb") as file:  # from bytes, `json` detects UTF-16 and byte-order marks; `int` refuses NaN
            content = json.loads(file.read(), object_pairs_hook=unique_keys, parse_constant=int)
    except (OSError, ValueError) as error:
        raise RefusalError(UNREADABLE, f"cannot read {name} as JSON ({type(error).__name__}): see verify.py") from None
    require(isinstance(content, dict), f"{name} is no JSON object: see verify.py", UNREADABLE)
    return content


def read_chunk(chunk: str) -> bytes:
    require(re.fullmatch("z:[A-Za-z0-9+/]+={0,2}", chunk) and len(chunk) % 4 == 2, "a chunk is not Base64", UNREADABLE)
    stream = zlib.decompressobj()
    with suppress(zlib.error):  # a damaged stream does not reach its end
        content = stream.decompress(base64.b64decode(chunk[2:]))
    require(stream.eof and not stream.unused_data, "a chunk is not one zlib stream", UNREADABLE)
    return content


# 7. The command line

USAGE = """usage: python3 small.py FILE [--expect CLAIM]... [--code FILE]...
  CLAIM is [[n,k]], [[n,k,d]], [[n,k,>=d]], [[n,k,<=d]], or a name, one of = >= <=, and a number.
  The names are d, dx, dz, basis, checks, girth and symbol_girth."""
CODE_FORMS = [{"n", "checks"}, {"P", "field", "HX", "HZ"}, {"P", "field", "E", "D", "epsilon", "delta"}]
CODE_KEY = "[PEDHG]|(?i:epsilon|delta|exponentblocks|h[xz].*|[cgs][xz]|.*(gauge.*|(check|stabili.er|generator)s?[xz]?))"
Facts = dict[str, tuple[float, float]]  # the least and the greatest value that each quantity can have


def parse_claim(text: str) -> list[tuple[str, str, int]]:
    """A claim as a list of (name, relation, number)."""
    text = re.sub(r"\s", "", text).lower().replace("≥", ">=").replace("≤", "<=")
    named = re.fullmatch("(d|d_?[xz]|basis|checks|girth|symbol_girth)([<>]?=)([0-9]{1,99})", text)
    if named:
        return [(named[1].replace("d_", "d"), named[2], int(named[3]))]
    listed = re.fullmatch(r"\[\[([0-9]{1,99}),([0-9]{1,99})(?:,([<>]=)?([0-9]{1,99}))?\]\]", text)
    require(listed, "a claim does not parse\n  " + USAGE, UNREADABLE)
    n, k, relation, d = listed.groups() if listed else ()
    return [("n", "=", int(n)), ("k", "=", int(k))] + ([("d", relation or "=", int(d))] if d else [])


def check_code_file(source: Json, n: int, H: dict[str, Matrix]) -> list[str]:
    """The file holds one code, and it has these checks in some order. Return the keys that played no part."""
    forms = [form for form in CODE_FORMS if form - {"field"} <= set(source)]
    require(forms, "the code file is neither a recipe nor lists of qubits: use verify.py", UNREADABLE)
    unused = sorted(set(source) - forms[0])
    second_code = any(re.fullmatch(CODE_KEY, key.replace("_", "")) for key in unused)
    require(not second_code, "the code file may hold two codes: see verify.py", UNREADABLE)
    if "checks" in forms[0]:
        check_shape(source["n"], "n in the code file", POSITIVE)
        rows = [lambda row: fits(row, [range(source["n"])]) and len(set(row)) == len(row)]
        require(fits(source["checks"], {"X": rows, "Z": rows}), "the checks are malformed: see verify.py", UNREADABLE)
        require(source["n"] == n, "the code file has another n")
        given = {side: list(map(vector, source["checks"][side.upper()])) for side in "xz"}
    else:
        recipe = {"field": 4} | {key: source[key] for key in forms[0] & set(source)}
        check_recipe_shape(recipe if "HX" in recipe else recipe | {"M": None})
        require(length_of(recipe) == n, "the code file has another n")
        given = expand_pair(blocks_of(recipe), recipe)
    require(all(sorted(given[side]) == sorted(H[side]) for side in "xz"), "the code file has other checks")
    return unused


def facts_of(certificate: Json, H: dict[str, Matrix], L: dict[str, Matrix]) -> Facts:
    exact = {"n": certificate["code"]["n"], "k": certificate["code"]["k"]}
    exact["checks"] = max(map(weight, H["x"] + H["z"]), default=0)
    exact["girth"] = min(graph["girth"] or math.inf for graph in certificate["graph"].values())
    if certificate["construction"] is not None:
        graphs = certificate["construction"]["symbol_graph"]
        exact["symbol_girth"] = min(graph["girth"] or math.inf for graph in graphs.values())
    facts = {}
    if certificate["distance"] is not None:
        exact["basis"] = max(map(weight, L["x"] + L["z"]))
        facts = {"d" + side: (bound["lower"], bound["upper"]) for side, bound in certificate["distance"].items()}
        facts["d"] = (min(facts["dx"][0], facts["dz"][0]), min(facts["dx"][1], facts["dz"][1]))
    return facts | {name: (value, value) for name, value in exact.items()}


def interval(name: str, low: float, high: float) -> str:
    return f"{name} = {low}" if low == high else f"{low} <= {name} <= {high}"


def describe(facts: Facts) -> list[str]:
    n, k = facts["n"][0], facts["k"][0]
    lines = [f"[[{n},{k}]] with no distance"]
    if "d" in facts:
        low, high = facts["d"]
        lines = [f"[[{n},{k},{low}]]" if low == high else f"[[{n},{k}]] with {interval('d', low, high)}"]
        lines.append(f"{interval('d_X', *facts['dx'])}, {interval('d_Z', *facts['dz'])}")
    titles = {"basis": "basis weight", "checks": "check weight", "girth": "girth", "symbol_girth": "symbol girth"}
    return lines + [f"{titles[name]} {facts[name][0]}".replace("inf", "infinite") for name in titles if name in facts]


def verify(certificate: Json, expected: list[tuple[str, str, int]], code_files: list[Json]) -> list[str]:
    """Check a certificate and what the user expects of it, with the long searches last. Return what was proved."""
    check_certificate_shape(certificate)
    code, basis, construction, bounds = (certificate[key] for key in ("code", "basis", "construction", "distance"))
    logs = {side: b"".join(map(read_chunk, certificate["log"][side])) for side in "xz"}
    H = {side: list(map(vector, code["H" + side.upper()])) for side in "xz"}
    if construction is not None:
        check_construction(construction, code["n"], H)
    if basis["form"] == "seeds":
        L = expand_pair({"x": basis["LX"], "z": basis["LZ"]}, construction["recipe"])
    else:
        L = {side: list(map(vector, basis["L" + side.upper()])) for side in "xz"}
    check_code(certificate, H, L)
    require((bounds is None) == (code["k"] == 0), "there must be a distance just when k > 0")
    for side in "xz":
        searched = bounds is not None and bounds[side]["proof"]["rule"] == "search"
        require(searched or not certificate["log"][side], "a side without a search has a log")
    facts = facts_of(certificate, H, L)
    for name, relation, number in expected:
        require(name in facts, f"expected {name} {relation} {number}, but the certificate has no {name}")
        low, high = facts[name]
        reason = f"expected {name} {relation} {number}, but the certificate claims {interval(name, low, high)}"
        require((relation == "<=" or low >= number) and (relation == ">=" or high <= number), reason)
    lines = describe(facts)
    if construction is not None and construction["cofactors"] is not None:
        recipe = construction["recipe"]
        same = expand_pair(cofactor_seeds(construction["cofactors"], blocks_of(recipe), recipe["P"]), recipe) == L
        lines.append(f"the basis is {'' if same else 'valid, but NOT '}the one that the cofactors give")
    lines += [f"SHA-256 of {name}: {code['sha256'][name]}" for name in ("HX", "HZ")]
    for source in code_files:
        unused = check_code_file(source, code["n"], H)
        lines.append("the code file has the same checks" + (f"; NOT checked: {json.dumps(unused)}" if unused else ""))
    if bounds is not None:
        check_distance(certificate, logs, H, L)
    return lines


def run(arguments: list[str]) -> tuple[int, str]:
    """The exit status and the output for a command line."""
    try:
        options: dict[str, list[str]] = {"--expect": [], "--code": []}
        paths, rest = [], iter(arguments)
        for argument in rest:
            flag, equals, value = argument.partition("=")
            if flag in options:
                options[flag].append(value if equals else next(rest, ""))
            else:
                paths.append(argument)
        require(len(paths) == 1 and not paths[0].startswith("-"), USAGE, UNREADABLE)
        expected = [part for claim in options["--expect"] for part in parse_claim(claim)]
        code_files = [read_json(path, "the code file") for path in options["--code"]]
        return 0, "verified: " + "\n  ".join(verify(read_json(paths[0], "the certificate"), expected, code_files))
    except RefusalError as refusal:
        status, reason = refusal.args
        return status, ("rejected: " if status == REJECTED else "unreadable: ") + reason
    except BaseException as error:  # out of memory, Ctrl-C or a fault of this program: no verdict either way
        return INCOMPLETE, f"incomplete: stopped by {type(error).__name__}"


def main() -> int:
    try:
        status, output = run(sys.argv[1:])
        with open(1, "w", closefd=False) as stdout:  # closed here, so that a failure to write is caught here
            print(output, file=stdout)
    except BaseException:
        return INCOMPLETE
    return status


if __name__ == "__main__":
    sys.exit(main())
