"""Random small codes with true certificates, random ways to spoil them, and brute force to judge the result."""

import json
from copy import deepcopy
from functools import reduce
from operator import xor

from tests.verifier import builder

ODD_VALUES = [None, True, False, -1, 0, 1, 2, 3, 256, 1.0, 2**31, 2**64, "", "z:", "search", "cycle", [], [[]], [0], {}]


def random_sum(rng, vectors):
    return reduce(xor, (vector for vector in vectors if rng.random() < 0.5), 0)


def bicycle(rng):
    """H_X = [A B] and H_Z = [Bᵀ Aᵀ] for circulants A and B. Such a code has a symmetry and an exchange."""
    size = rng.randint(3, 8)
    a, b = (rng.sample(range(size), rng.choice([2, 2, min(4, size)])) for _ in range(2))
    hx = [[(i + s) % size for s in a] + [size + (i + s) % size for s in b] for i in range(size)]
    hz = [[(i - s) % size for s in b] + [size + (i - s) % size for s in a] for i in range(size)]
    shift = [block + (i + 1) % size for block in (0, size) for i in range(size)]
    return 2 * size, hx, hz, [shift], [block + -i % size for block in (size, 0) for i in range(size)]


def unstructured(rng):
    n = rng.randint(2, 13)
    hz = [builder.support(rng.getrandbits(n)) for _ in range(rng.randint(n // 2, n - 1))]
    words = builder.kernel(hz, n)
    hx = [builder.support(random_sum(rng, words)) for _ in range(rng.randint(0, len(words) - 1))]
    return n, *rng.sample([hx, hz], 2), [], None


def graphlike(rng):
    n, vertices = rng.randint(3, 12), rng.randint(2, 9)
    ends = [rng.sample(range(vertices + 1), 2) for _ in range(n)]
    hz = [[qubit for qubit in range(n) if vertex in ends[qubit]] for vertex in range(vertices)]
    words = builder.kernel(hz, n)
    return n, [builder.support(random_sum(rng, words)) for _ in range(len(words) // 2)], hz, [], None


def random_sums(rng, count):
    return [sorted(rng.sample(range(count), rng.randint(1, min(count, 2)))) for _ in range(count and rng.randint(0, 5))]


def random_roots(rng, n, symmetries, limit):
    """Some pairs and triples first, none of which holds an image of an earlier one."""
    roots, earlier = [], []
    for _ in range(rng.randint(0, 3) if limit >= 2 else 0):
        root = set(rng.sample(range(n), rng.randint(2, min(3, limit, n))))
        if not any(image <= root for image in earlier):
            roots.append(sorted(root))
            earlier += builder.images(root, symmetries)
    singles = builder.orbit_roots(n, symmetries) if limit else []
    return roots + rng.sample(singles, len(singles))


def random_surcharges(rng, n, symmetries):
    """The same on each orbit. With few values, there are exact ties and misses by one."""
    values, surcharges = rng.choice([[0, 1], [0, 1, 2], [0, 255], [254, 255], range(256)]), [0] * n
    for root in builder.orbit_roots(n, symmetries):
        value = rng.choice(values)
        for (qubit,) in builder.images(root, symmetries):
            surcharges[qubit] = value
    return surcharges


def affordable(roots, stabilizers, overlap, surcharges):
    """Drops each large root that is over a budget, since a cap could ban one of its own qubits."""

    def price(vector):
        return sum(65536 + (surcharges[qubit] if surcharges else 0) for qubit in builder.support(vector))

    caps = builder.LogWriter.sums(overlap, stabilizers)
    return [r for r in roots if len(r) == 1 or all(2 * price(cap & builder.bits(r)) <= price(cap) for cap in caps)]


def prove_side(rng, document, side, lower, symmetries):
    """Picks a rule and its evidence. Nothing here looks at whether `lower` is true."""
    n, (checks, stabilizers) = document["code"]["n"], builder.checks_and_stabilizers(document, side)
    if max(weight for weight, _ in builder.graph(checks, n)["column_weights"]) <= 2 and rng.random() < 0.5:
        return builder.set_rule(document, side, lower, "cycle")
    parity = rng.random() < 0.7 and not builder.reduced(2**n - 1, builder.echelon(map(builder.bits, checks))[0])
    evidence = {"derived": random_sums(rng, len(checks)), "overlap": random_sums(rng, len(stabilizers))}
    roots = random_roots(rng, n, symmetries, lower - 1 - (parity and lower % 2 == 0))
    evidence["surcharges"] = random_surcharges(rng, n, symmetries) if rng.random() < 0.4 else None
    roots = affordable(roots, stabilizers, evidence["overlap"], evidence["surcharges"])
    builder.set_search(document, side, lower, parity=parity, symmetries=symmetries, roots=roots, rng=rng, **evidence)


def true_certificate(rng):
    """A certificate of both exact distances, and the code's symmetries."""
    while True:
        n, hx, hz, symmetries, exchange = rng.choice([bicycle, unstructured, graphlike])(rng)
        document = builder.certificate(n, hx, hz)
        if document["distance"] and max(builder.set_witness(document, side) for side in "xz") > rng.randint(0, 3):
            break
    for side in "xz":
        prove_side(rng, document, side, document["distance"][side]["upper"], symmetries)
    if exchange and rng.random() < 0.5:
        builder.set_rule(document, "z", document["distance"]["z"]["upper"], "exchange", permutation=exchange)
    return document, symmetries


def raise_distance(rng, document, symmetries):
    """Claims more than the truth on one side, with a heavier witness and a log written for the new claim."""
    side, n = rng.choice("xz"), document["code"]["n"]
    checks, stabilizers = builder.checks_and_stabilizers(document, side)
    claim, pivots = document["distance"][side], builder.echelon(map(builder.bits, stabilizers))[0]
    heaviest = max(
        (w for w in builder.span(builder.kernel(checks, n)) if builder.reduced(w, pivots)), key=int.bit_count
    )
    claim["lower"] += rng.choice([1, 1, 2])
    builder.set_witness(document, side, builder.support(heaviest))
    if rng.random() < 0.8:
        prove_side(rng, document, side, claim["lower"], symmetries)
    if claim["proof"]["rule"] == "search" and rng.random() < 0.2:  # the log was written for other prices
        builder.set_surcharges(document, side, random_surcharges(rng, n, rng.choice([symmetries, []])))


def mutate_bytes(rng, data):
    data, place = bytearray(data), rng.randint(0, len(data))
    replacement = rng.choice([b"", bytes([rng.randrange(24)]), rng.randbytes(rng.randint(1, 4)), data[:place][-3:]])
    data[place : place + rng.randint(0, 3)] = replacement
    return bytes(data)


def mutate_log(rng, document):
    side = rng.choice([side for side in "xz" if document["log"][side]] or "x")
    document["log"][side] = builder.chunks(mutate_bytes(rng, builder.log_bytes(document, side)), rng.randint(20, 200))


def mutate_value(rng, holder):
    """Changes, drops or repeats one value somewhere below."""
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.9):
            break
        holder = holder[key]
    value, choice = holder[key], rng.random()
    if choice < 0.6 and isinstance(value, int):
        holder[key] = not value if isinstance(value, bool) else value + rng.choice([-1, 1])
    elif choice < 0.7:
        del holder[key]
    elif choice < 0.8 and isinstance(holder, list):
        holder.insert(key, json.loads(json.dumps(value)))
    else:
        holder[key] = json.loads(json.dumps(rng.choice(ODD_VALUES)))


def spoiled(rng, document, symmetries):
    document = json.loads(json.dumps(document))
    if raised := rng.random() < 0.6:
        raise_distance(rng, document, deepcopy(symmetries))  # A mutation must not reach the next mutant's.
    mutations = [mutate_log, mutate_value, lambda rng, document: mutate_value(rng, document["distance"])]
    if not raised or rng.random() < 0.6:
        rng.choice(mutations)(rng, document)
    return document


def claims_hold(document):
    """Whether n, k and both intervals are true, by brute force."""
    code = document["code"]
    ranks = sum(len(builder.echelon(map(builder.bits, code[name]))[1]) for name in ("HX", "HZ"))
    if code["k"] != code["n"] - ranks:
        return False
    for side, claim in (document["distance"] or {}).items():
        distance = len(builder.lightest_logical(code["n"], *builder.checks_and_stabilizers(document, side)))
        if not claim["lower"] <= distance <= claim["upper"]:
            return False
    return True
