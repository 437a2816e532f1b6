"""Whether the claims beyond the distance are true, by brute force on their meaning. It knows of no problem or proof."""

from collections import defaultdict

from certify.formal.claim import basis_rows
from tests.formal.truth import is_true, weight, well_formed
from tests.verifier import builder, problems
from tests.verifier.builder import bits, support

MOST_DIMENSIONS = 20


def all_is_true(document):
    judges = {"class": class_holds, "flipping": flipping_holds, "width": width_holds, "count": count_holds}
    claims = document.get("claims", [])
    return is_true(document) and all(judges[claim["claim"]](document, claim) for claim in claims)


def spanned(basis):
    assert len(basis) <= MOST_DIMENSIONS, "too large for brute force"
    return builder.span(basis)


def outside(basis, rows):
    pivots = builder.echelon(map(bits, rows))[0]
    return [vector for vector in spanned(basis) if builder.reduced(vector, pivots)]


def as_paulis(document, x, z):
    return [*x, *([document["code"]["n"] + qubit for qubit in row] for row in z)]


def generators(document):
    code = document["code"]
    if document["kind"] == "css":
        return as_paulis(document, code["HX"], code["HZ"])
    return code.get("gauge", code.get("stabilizers"))


def basis(document):
    if document["kind"] == "circuit":
        return [[observable] for observable in range(document["code"]["observables"])]
    x, z = basis_rows(document, "LX"), basis_rows(document, "LZ")
    return as_paulis(document, x, z) if document["kind"] == "css" else x + z


def logicals(document):
    """Each is a weight and an effect: a Pauli, or the observables that some faults flip."""
    code = document["code"]
    if document["kind"] == "circuit":
        problem = problems.from_columns(code["faults"], code["detectors"], code["observables"])
        rows = list(enumerate(map(bits, problem.observables)))
        words = spanned(builder.kernel(problem.checks, problem.width))
        effects = [bits(at for at, row in rows if builder.meets_oddly(row, word)) for word in words]
        return [(word.bit_count(), effect) for word, effect in zip(words, effects, strict=True) if effect]
    n, group = code["n"], generators(document)
    commuting = problems.commuting_with(group, n)
    return [(weight(pauli, n), pauli) for pauli in outside(independent([*commuting, *map(bits, group)]), group)]


def independent(vectors):
    return list(builder.echelon(vectors)[0].values())


def are_operators(document, operators):
    code = document["code"]
    if document["kind"] == "classical":
        return False
    return well_formed(code["observables"] if document["kind"] == "circuit" else 2 * code["n"], operators)


def flips(document, effect, operator):
    if document["kind"] == "circuit":
        return builder.meets_oddly(effect, bits(operator))
    return problems.anticommute(effect, bits(operator), document["code"]["n"])


def least_lies_within(weights, claim):
    return bool(weights) and claim["lower"] <= min(weights) <= claim["upper"]


def class_holds(document, claim):
    if not are_operators(document, [claim["operator"]]):
        return False
    group = builder.echelon([] if document["kind"] == "circuit" else map(bits, generators(document)))[0]
    operator = bits(claim["operator"])
    weights = [size for size, effect in logicals(document) if not builder.reduced(effect ^ operator, group)]
    return least_lies_within(weights, claim)


def flipping_holds(document, claim):
    operators = claim["operators"]
    if not are_operators(document, operators):
        return False
    weights = [size for size, effect in logicals(document) if any(flips(document, effect, one) for one in operators)]
    return least_lies_within(weights, claim)


def width_holds(document, claim):
    return document["kind"] in ("css", "stabilizer") and least_lies_within([width(document)], claim)


def width(document):
    """Only the lightest member of a class can matter, so this tries the canonical bases of those."""
    n, rows, classes = document["code"]["n"], basis(document), defaultdict(list)
    for size, pauli in logicals(document):
        classes[tuple(flips(document, pauli, row) for row in rows)].append((size, pauli))
    lightest = [min(members) for members in classes.values()]

    def has_pairs(paulis, count):
        return count == 0 or any(
            has_pairs([p for p in paulis if not any(problems.anticommute(p, q, n) for q in (x, z))], count - 1)
            for x in paulis
            for z in paulis
            if x < z and problems.anticommute(x, z, n)
        )

    pairs = document["code"]["k"]
    return next(most for most in range(n + 1) if has_pairs([p for size, p in lightest if size <= most], pairs))


def count_holds(document, claim):
    code, lists = document["code"], claim["lists"]
    if document["kind"] == "css":
        x = outside(builder.kernel(code["HZ"], code["n"]), code["HX"])
        z = outside(builder.kernel(code["HX"], code["n"]), code["HZ"])
        return list_holds(lists["x"], map(int.bit_count, x)) and list_holds(lists["z"], map(int.bit_count, z))
    if document["kind"] == "classical":
        return list_holds(lists, [len(support(word)) for word in outside(builder.kernel(code["H"], code["n"]), [])])
    return list_holds(lists, [size for size, _ in logicals(document)])


def list_holds(listing, weights):
    weights = list(weights)
    found = weights.count(listing["weight"])
    is_enough = found >= listing["count"] if listing["proof"] is None else found == listing["count"]
    return is_enough and all(size >= listing["weight"] for size in weights)
