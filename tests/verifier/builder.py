"""Makes certificates of small codes from docs/format.md, with no help from the prover or the verifier."""

import base64
import hashlib
import itertools
import json
import zlib
from collections import Counter
from functools import reduce
from operator import xor

STABILIZER, REPLAY, PIECE = 0, 1, 2


def pack(row):
    return 4 + 2 * row


def branch(row):
    return 5 + 2 * row


def encode(*numbers):
    data = bytearray()
    for number in numbers:
        while number >= 128:
            data.append(number & 127 | 128)
            number >>= 7
        data.append(number)
    return bytes(data)


def piece(records):
    return encode(PIECE, len(records)) + records


def chunk(data):
    return "z:" + base64.b64encode(zlib.compress(data)).decode()


def chunks(data, size=1 << 20):
    return [chunk(data[start : start + size]) for start in range(0, len(data), size)]


def joined(texts):
    return b"".join(zlib.decompress(base64.b64decode(text[2:])) for text in texts)


def log_bytes(document, side):
    return joined(document["log"][side])


def dumps(document):
    """The layout that `certify` writes: one chunk a line."""
    if isinstance(document["log"], list):
        return json.dumps(document, indent=0)
    head = json.dumps({key: value for key, value in document.items() if key != "log"})
    x, z = (",\n".join(map(json.dumps, document["log"][side])) for side in "xz")
    return f'{head[:-1]},\n"log": {{"x": [\n{x}\n], "z": [\n{z}\n]}}}}\n'


def bits(word):
    return sum(1 << qubit for qubit in word)


def support(vector):
    return [qubit for qubit, digit in enumerate(reversed(bin(vector))) if digit == "1"]


def meets_oddly(a, b):
    return (a & b).bit_count() % 2


def reduced(vector, pivots):
    while vector.bit_length() in pivots:
        vector ^= pivots[vector.bit_length()]
    return vector


def echelon(vectors, pivots=None):
    """The pivots, and the indices of the vectors that added one."""
    pivots, independent = dict(pivots or {}), []
    for index, vector in enumerate(vectors):
        if vector := reduced(vector, pivots):
            pivots[vector.bit_length()] = vector
            independent.append(index)
    return pivots, independent


def kernel(rows, n):
    columns = [1 << qubit for qubit in range(n)]
    for index, row in enumerate(rows):
        for qubit in row:
            columns[qubit] |= 1 << (n + index)
    return [vector for top, vector in echelon(columns)[0].items() if top <= n]


def span(vectors):
    words = [0]
    for vector in vectors:
        words += [word ^ vector for word in words]
    return words


def lightest_logical(n, checks, stabilizers):
    """By brute force. None if there is no logical."""
    pivots = echelon(map(bits, stabilizers))[0]
    words = sorted(span(kernel(checks, n)), key=int.bit_count)
    return next((support(word) for word in words if reduced(word, pivots)), None)


def canonical_basis(n, hx, hz):
    def logicals(checks, stabilizers):
        words = kernel(checks, n)
        return [words[index] for index in echelon(words, echelon(map(bits, stabilizers))[0])[1]]

    lx, lz = logicals(hz, hx), logicals(hx, hz)
    for i in range(len(lx)):
        j = next(j for j in range(i, len(lz)) if meets_oddly(lx[i], lz[j]))
        lz[i], lz[j] = lz[j], lz[i]
        lz = [row ^ lz[i] if j != i and meets_oddly(lx[i], row) else row for j, row in enumerate(lz)]
        lx = [row ^ lx[i] if j != i and meets_oddly(row, lz[i]) else row for j, row in enumerate(lx)]
    return list(map(support, lx)), list(map(support, lz))


def histogram(values):
    return [list(item) for item in sorted(Counter(values).items())]


def shortest_cycle(rows):
    """Each edge in turn is removed, and its ends are joined by a shortest path."""
    neighbours = {("row", index): [("column", qubit) for qubit in row] for index, row in enumerate(rows)}
    for index, row in enumerate(rows):
        for qubit in row:
            neighbours.setdefault(("column", qubit), []).append(("row", index))
    best = []
    for index, row in enumerate(rows):
        for qubit in row:
            start, goal = ("row", index), ("column", qubit)
            paths, queue = {start: [index]}, [start]
            for vertex in queue:
                if goal in paths or (best and len(paths[vertex]) >= len(best) - 2):
                    break
                for other in neighbours[vertex]:
                    if other not in paths and (vertex, other) != (start, goal):
                        paths[other] = [*paths[vertex], other[1]]
                        queue.append(other)
            best = paths.get(goal, best)
    return {"girth": len(best) or None, "cycle": best}


def graph(rows, n):
    weights = Counter(itertools.chain(*rows))
    columns = histogram(weights[qubit] for qubit in range(n))
    return {"row_weights": histogram(map(len, rows)), "column_weights": columns, **shortest_cycle(rows)}


def rank_witness(rows):
    pivots, independent = echelon(map(bits, rows))
    return {"rows": independent, "columns": sorted(top - 1 for top in pivots)}


def sha256(rows, n):
    digest = hashlib.sha256()
    for row in rows:
        gaps = (after - before - 1 for before, after in itertools.pairwise([-1, *row, n]))
        digest.update(b"\1".join(map(bytes, gaps)))
    return digest.hexdigest()


def basis_part(lx, lz):
    weights = {"x": histogram(map(len, lx)), "z": histogram(map(len, lz))}
    overlaps = histogram(len(set(a) & set(b)) for a, b in zip(lx, lz, strict=False))
    return {"form": "rows", "LX": lx, "LZ": lz, "weights": weights, "overlaps": overlaps}


def certificate(n, hx, hz, basis=None):
    """A true certificate that claims 1 <= d <= the weight of the first basis row."""
    hx, hz = [sorted(row) for row in hx], [sorted(row) for row in hz]
    lx, lz = basis or canonical_basis(n, hx, hz)

    def trivial(rows):
        return {"lower": 1, "upper": len(rows[0]), "witness": list(rows[0]), "proof": {"rule": "trivial"}}

    return {
        "format": "certify-certificate",
        "version": 1,
        "code": {"n": n, "k": len(lx), "HX": hx, "HZ": hz, "sha256": {"HX": sha256(hx, n), "HZ": sha256(hz, n)}},
        "construction": None,
        "rank": {"x": rank_witness(hx), "z": rank_witness(hz)},
        "basis": basis_part(lx, lz),
        "graph": {"x": graph(hx, n), "z": graph(hz, n)},
        "distance": {"x": trivial(lx), "z": trivial(lz)} if lx else None,
        "notes": {},
        "log": {"x": [], "z": []},
    }


def checks_and_stabilizers(document, side):
    code = document["code"]
    return (code["HZ"], code["HX"]) if side == "x" else (code["HX"], code["HZ"])


def set_witness(document, side, witness=None):
    witness = witness or lightest_logical(document["code"]["n"], *checks_and_stabilizers(document, side))
    document["distance"][side] |= {"upper": len(witness), "witness": witness}
    return len(witness)


def images(root, symmetries):
    found = [frozenset(root)]
    for image in found:
        found += {frozenset(permutation[q] for q in image) for permutation in symmetries} - set(found)
    return found


def orbit_roots(n, symmetries):
    roots, seen = [], set()
    for qubit in range(n):
        if qubit not in seen:
            roots.append([qubit])
            seen.update(*images([qubit], symmetries))
    return roots


class LogWriter:
    """A slow search on bit sets. Where it meets a logical it writes Stabilizer, so a false bound gets a forged log.

    With `rng`, choices are random and pieces and replays are strewn about. Otherwise a node with `replay_depth` taken
    qubits is a Replay, and one with `piece_depth` is a Piece.
    """

    def __init__(self, document, side, rng=None, piece_depth=None, replay_depth=None):
        claim = document["distance"][side]
        checks, stabilizers = checks_and_stabilizers(document, side)
        self.n, self.proof, self.rng = document["code"]["n"], claim["proof"], rng
        self.piece_depth, self.replay_depth = piece_depth, replay_depth
        self.limit = claim["lower"] - 1 - (self.proof["parity"] and claim["lower"] % 2 == 0)
        self.rows = [*map(bits, checks), *self.sums(self.proof["derived"], checks)]
        self.prices = [65536 + surcharge for surcharge in self.proof.get("surcharges", [0] * self.n)]
        self.caps = [(row, self.price(row) // 2) for row in self.sums(self.proof["overlap"], stabilizers)]

    def price(self, vector):
        return sum(self.prices[qubit] for qubit in support(vector))

    @staticmethod
    def sums(entries, rows):
        return [reduce(xor, (bits(rows[index]) for index in entry)) for entry in entries]

    def root_records(self):
        available = (1 << self.n) - 1
        for root in self.proof["roots"]:
            node = (0, available, frozenset())
            for qubit in root:
                node = self.take(*node, qubit)
            yield self.close(*node, False)
            for image in images(root, self.proof["symmetries"]):
                if len(image) == 1:
                    available &= ~bits(image)
                else:
                    self.caps.append((bits(image), self.price(bits(image)) - 1))

    def take(self, taken, free, packed, qubit):
        taken, free = taken | 1 << qubit, free & ~(1 << qubit)
        for cap, budget in self.caps:
            if cap >> qubit & 1:
                spent = self.price(cap & taken)
                free &= ~bits(other for other in support(cap & free) if spent + self.prices[other] > budget)
        return taken, free, frozenset(row for row in packed if not self.rows[row] >> qubit & 1)

    def close(self, taken, free, packed, in_piece):
        depth, rng = taken.bit_count(), self.rng
        if not in_piece and (rng.random() < 0.4 if rng else depth == self.piece_depth):
            return piece(self.close(taken, free, packed, True))
        if rng.random() < 0.15 if rng else depth == self.replay_depth:
            return encode(REPLAY)
        odd = [index for index, row in enumerate(self.rows) if meets_oddly(row, taken)]
        if not odd:
            return encode(STABILIZER)
        records = b""
        while True:
            covered = reduce(xor, (self.rows[row] & free for row in packed), 0)
            row = rng.choice(odd) if rng else min(odd, key=lambda r: (self.rows[r] & covered).bit_count())
            if row not in packed and not self.rows[row] & covered:
                records, packed = records + encode(pack(row)), packed | {row}
                if not self.rows[row] & free or len(packed) > self.limit - depth:
                    return records
                continue
            records += encode(branch(row))
            for qubit in support(self.rows[row] & covered):
                records += self.close(*self.take(taken, free, packed, qubit), in_piece)
                free &= ~(1 << qubit)
            if row in packed:
                return records


def set_surcharges(document, side, surcharges):
    """Moves to version 2 if there are any. There every search has some, if only zeros."""
    if surcharges is not None:
        document["version"], document["distance"][side]["proof"]["surcharges"] = 2, list(surcharges)
    for claim in document["distance"].values():
        if document["version"] == 2 and claim["proof"]["rule"] == "search":
            claim["proof"].setdefault("surcharges", [0] * document["code"]["n"])


def set_search(document, side, lower, *, parity=False, symmetries=(), derived=(), overlap=(), roots=None, **options):
    """Claims `lower` and writes its log. Returns the records of each root. Options: `surcharges`, and LogWriter's."""
    if roots is None:
        roots = orbit_roots(document["code"]["n"], symmetries) if lower > 1 + parity else []
    proof = {"rule": "search", "parity": parity, "symmetries": list(symmetries), "derived": list(derived)}
    document["distance"][side] |= {"lower": lower, "proof": proof | {"overlap": list(overlap), "roots": roots}}
    set_surcharges(document, side, options.pop("surcharges", None))
    records = list(LogWriter(document, side, **options).root_records())
    document["log"][side] = chunks(b"".join(records))
    return records


def set_rule(document, side, lower, rule, **evidence):
    document["distance"][side] |= {"lower": lower, "proof": {"rule": rule, **evidence}}
    document["log"][side] = []
