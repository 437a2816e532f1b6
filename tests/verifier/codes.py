"""Small codes, and true certificates of them for the tests to spoil."""

import json
from functools import cache, wraps
from itertools import pairwise

from tests.verifier import builder, recipes

HAMMING = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]
HOPELESS_SIZE = 44


def fresh(make):
    """Builds once, and hands out copies."""
    text = cache(lambda *args: json.dumps(make(*args)))
    return wraps(make)(lambda *args: json.loads(text(*args)))


def toric_checks(size):
    """Horizontal edges come first, and then vertical ones."""

    def edge(kind, i, j):
        return kind * size * size + i % size * size + j % size

    cells = [(i, j) for i in range(size) for j in range(size)]
    hx = [sorted([edge(0, i, j), edge(0, i, j - 1), edge(1, i, j), edge(1, i - 1, j)]) for i, j in cells]
    hz = [sorted([edge(0, i, j), edge(0, i + 1, j), edge(1, i, j), edge(1, i, j + 1)]) for i, j in cells]
    shifts = [[edge(kind, i + a, j + b) for kind in (0, 1) for i, j in cells] for a, b in ((1, 0), (0, 1))]
    exchange = [edge(1 - kind, -i, -j) for kind in (0, 1) for i, j in cells]
    lx = [[edge(0, i, 0) for i in range(size)], [edge(1, 0, j) for j in range(size)]]
    lz = [[edge(0, 0, j) for j in range(size)], [edge(1, i, 0) for i in range(size)]]
    return hx, hz, (lx, lz), shifts, exchange


@fresh
def steane():
    document = builder.certificate(7, HAMMING, HAMMING)
    for side in "xz":
        builder.set_search(document, side, builder.set_witness(document, side))
    return document


@fresh
def toric():
    """[[32,2,4]], with every kind of evidence that a search can have, and the exchange."""
    hx, hz, basis, shifts, exchange = toric_checks(4)
    document = builder.certificate(32, hx, hz, basis)
    options = {"symmetries": shifts, "derived": [[0, 1]], "overlap": [[row] for row in range(16)], "piece_depth": 2}
    builder.set_search(document, "x", 4, parity=True, roots=[[0, 1], [0], [16]], **options)
    builder.set_rule(document, "z", 4, "exchange", permutation=exchange)
    return document


@fresh
def toric_by_cycles(size):
    hx, hz, basis, _, _ = toric_checks(size)
    document = builder.certificate(2 * size * size, hx, hz, basis)
    for side in "xz":
        builder.set_rule(document, side, size, "cycle")
    return document


@fresh
def lopsided():
    """d_X = 3 and d_Z = 2."""
    document = builder.certificate(6, [range(6)], [[0, 1], [1, 2], [3, 4], [4, 5]])
    for side in "xz":
        builder.set_search(document, side, builder.set_witness(document, side))
    return document


def chains(first, second, third):
    """Three repetition codes. The first two together are the one X stabilizer, and the third is the witness."""
    ends = [0, first, first + second, first + second + third]
    a, b, c = (list(range(start, end)) for start, end in pairwise(ends))
    hz = [[qubit, qubit + 1] for chain in (a, b, c) for qubit in chain[:-1]]
    return builder.certificate(ends[-1], [a + b], hz, ([c, a], [c[:1], [a[0], b[0]]]))


@fresh
def priced():
    """The toric code in version 2. A horizontal edge costs more, so two of them are too many for a star."""
    hx, hz, basis, shifts, exchange = toric_checks(4)
    document = builder.certificate(32, hx, hz, basis)
    options = {"symmetries": shifts, "overlap": [[row] for row in range(16)], "surcharges": [255] * 16 + [0] * 16}
    builder.set_search(document, "x", 4, roots=[[0, 16], [0], [16]], piece_depth=1, **options)
    builder.set_rule(document, "z", 4, "exchange", permutation=exchange)
    return document


@fresh
def no_logicals():
    return builder.certificate(2, [[0, 1]], [[0, 1]])


@fresh
def quaternary():
    """A pair-partition code of 64 qubits, with its recipe, cofactors and seeds."""
    return recipes.certificate(recipes.SMALL)


@fresh
def paper_code(lower, replay_depth):
    """[[320,80,13]], with a lower bound on d_X."""
    document = recipes.certificate(recipes.PAPER_320)
    options = recipes.search_options(recipes.PAPER_320)
    builder.set_search(document, "x", lower, piece_depth=2, replay_depth=replay_depth, **options)
    return document


@fresh
def hopeless():
    """A true bound whose two replays would take years."""
    hx, hz, basis, shifts, exchange = toric_checks(HOPELESS_SIZE)
    document = builder.certificate(2 * HOPELESS_SIZE**2, hx, hz, basis)
    builder.set_search(document, "x", HOPELESS_SIZE, symmetries=shifts, replay_depth=1)
    builder.set_rule(document, "z", HOPELESS_SIZE, "exchange", permutation=exchange)
    return document
