"""Certificates whose one fault is a bound that is too high. A search replays every root, so no log can be at fault."""

import random
from functools import cache

from tests.verifier import builder, codes, random_codes


def replayed(document, lower, first_roots=(), surcharges=None, **evidence):
    """Claims `lower` on side x."""
    symmetries = evidence.get("symmetries", [])
    singles = [root for root in builder.orbit_roots(document["code"]["n"], symmetries) if root not in first_roots]
    proof = {"parity": False, "symmetries": [], "derived": [], "overlap": [], "roots": [*first_roots, *singles]}
    proof |= evidence
    builder.set_rule(document, "x", lower, "search", **proof)
    builder.set_surcharges(document, "x", surcharges)
    document["log"]["x"] = builder.chunks(bytes([builder.REPLAY]) * len(proof["roots"]))
    return document


def two_chains(length):
    """Two repetition codes. The first has the logical of weight `length`, and the second a witness of one more."""
    short, long = list(range(length)), list(range(length, 2 * length + 1))
    hz = [[qubit, qubit + 1] for qubit in short[:-1] + long[:-1]]
    return builder.certificate(2 * length + 1, [], hz, ([long, short], [long[:1], short[:1]]))


def by_design():
    # Caps on roots: each allows all of its root but one qubit, and only under later roots.
    for first_roots in ([], [[1, 2]], [[0], [1, 2]], [[0, 1, 4], [2, 3, 5]], [[0, 4], [1, 5], [2, 6], [3, 7]]):
        yield replayed(two_chains(4), 5, first_roots)
    # Caps on a stabilizer whose two halves are the light logicals: a tie, or the cheaper half, is within budget.
    for surcharges in ([0] * 6, [1, 2, 3, 6, 0, 0], [0, 0, 0, 0, 0, 1], [0, 255, 0, 0, 254, 0], [0, 0, 1, 0, 0, 0]):
        yield replayed(codes.chains(3, 3, 4), 4, overlap=[[0]], surcharges=surcharges + [0] * 4)
    yield replayed(codes.chains(3, 4, 4), 4, overlap=[[0]], surcharges=[255] * 3 + [0] * 8)
    # Parity leaves an even W as it is.
    hx, hz, basis, shifts, _ = codes.toric_checks(4)
    document = builder.certificate(32, hx, hz, basis)
    builder.set_witness(document, "x", sorted(basis[0][0] + basis[0][1]))
    yield replayed(document, 5, parity=True, symmetries=shifts, overlap=[[row] for row in range(16)])
    for length in (1, 2, 3, 4):
        document = two_chains(length)
        builder.set_rule(document, "x", length + 1, "cycle")
        yield document


def at_random(seeds):
    """Small codes with all kinds of true evidence, and a bound of one more than brute force finds."""
    for seed in seeds:
        rng = random.Random(seed)
        n, hx, hz, symmetries, _ = rng.choice([random_codes.bicycle, random_codes.unstructured])(rng)
        document = builder.certificate(n, hx, hz)
        if not document["distance"]:
            continue
        distance, stabilizers = builder.set_witness(document, "x"), builder.echelon(map(builder.bits, hx))[0]
        logicals = [word for word in builder.span(builder.kernel(hz, n)) if builder.reduced(word, stabilizers)]
        if builder.set_witness(document, "x", builder.support(max(logicals, key=int.bit_count))) == distance:
            continue
        overlap = [[row] for row in range(len(hx))] + random_codes.random_sums(rng, len(hx))
        surcharges = random_codes.random_surcharges(rng, n, symmetries) if seed % 2 else None
        roots = random_codes.affordable(
            random_codes.random_roots(rng, n, symmetries, distance), hx, overlap, surcharges
        )
        evidence = {"symmetries": symmetries, "overlap": overlap, "derived": random_codes.random_sums(rng, len(hz))}
        yield replayed(document, distance + 1, roots, surcharges, **evidence)


def with_roots_missing():
    """Each root is closed rightly, but none lies in the light logical."""
    for roots in ([[4]], [[0, 4], [1, 5], [2, 6], [3, 7], [8]]):
        yield replayed(two_chains(4), 5, roots=roots)


@cache
def false_claims():
    return [*by_design(), *at_random(range(400))]
