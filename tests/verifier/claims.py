"""Adds the claims of docs/claims-format.md to a certificate, with no help from the prover or the verifier.

Without `lower` or `words` a claim is true. With them it is what an honest search would write if it ignored what it met.
"""

from functools import partial

from tests.verifier import builder, codes, kinds, problems
from tests.verifier.builder import bits, support
from tests.verifier.codes import fresh
from tests.verifier.problems import Problem, added, anticommute, proved

STEANE_TURN = [1, 3, 5, 0, 2, 4, 6]


def by_distance(problem, lower):
    return {"rule": "distance"}, []


def generators_of(document):
    code = document["code"]
    if document["kind"] == "css":
        return code["HX"] + [[code["n"] + qubit for qubit in row] for row in code["HZ"]]
    return code.get("gauge", code.get("stabilizers"))


def basis_of(document):
    basis, shift = document["basis"], document["code"]["n"] * (document["kind"] == "css")
    return basis["LX"] + [[shift + place for place in row] for row in basis["LZ"]]


def rows_of(document, operators):
    if document["kind"] == "circuit":
        return added(operators, problems.problem_of(document).observables)
    n = document["code"]["n"]
    singles = [bits(pauli) for qubit in range(n) for pauli in ([qubit], [qubit, n + qubit], [n + qubit])]
    return [[at for at, one in enumerate(singles) if anticommute(one, bits(row), n)] for row in operators]


def whole_problem(document):
    if document["kind"] != "css":
        return problems.problem_of(document)
    rows = partial(rows_of, document)
    return Problem(3 * document["code"]["n"], rows(generators_of(document)), rows(basis_of(document)))


def own_problems(document):
    if document["kind"] != "css":
        return {"d": problems.problem_of(document)}
    code, basis = document["code"], document["basis"]
    return {"x": Problem(code["n"], code["HZ"], basis["LZ"]), "z": Problem(code["n"], code["HX"], basis["LX"])}


def class_problem(document, operator):
    whole, flipped = whole_problem(document), operator
    if document["kind"] != "circuit":
        n = document["code"]["n"]
        flipped = [at for at, row in enumerate(basis_of(document)) if anticommute(bits(row), bits(operator), n)]
    others = [at for at in range(len(whole.observables)) if at != flipped[0]]
    sums = [[at, flipped[0]] if at in flipped else [at] for at in others]
    return Problem(whole.width, whole.checks + added(sums, whole.observables), [whole.observables[flipped[0]]])


def flipping_problem(document, operators):
    return whole_problem(document)._replace(observables=rows_of(document, operators))


def with_claim(document, claim, logs):
    return document | {"version": 4, "claims": [*document.get("claims", []), claim], "log": document["log"] + logs}


def with_bound(document, head, problem, lower, prove):
    logicals = problem.logicals()
    lower = lower or len(logicals[0])
    proof, logs = prove(problem, lower)
    witness = next((word for word in logicals if len(word) >= lower), logicals[-1])
    return with_claim(document, head | problems.bound(witness, lower, proof), logs)


def with_class(document, operator, lower=None, prove=problems.search):
    return with_bound(
        document, {"claim": "class", "operator": operator}, class_problem(document, operator), lower, prove
    )


def with_flipping(document, operators, lower=None, prove=problems.search):
    head = {"claim": "flipping", "operators": operators}
    return with_bound(document, head, flipping_problem(document, operators), lower, prove)


def heaviest_row(document):
    return max(len({place % document["code"]["n"] for place in row}) for row in basis_of(document))


def with_width(document, operators, lower=None, prove=problems.search):
    problem = flipping_problem(document, operators)
    lower = lower or len(problem.logicals()[0])
    proof, logs = prove(problem, lower)
    claim = {"claim": "width", "operators": operators, "lower": lower, "upper": heaviest_row(document), "proof": proof}
    return with_claim(document, claim, logs)


def list_of(problem, weight, symmetries=(), words=None, **evidence):
    """A list with its search, and the log."""
    symmetries = list(symmetries)
    if words is None:
        lightest = [word for word in problem.logicals() if len(word) == weight]
        words = [word for word in lightest if word == min(map(sorted, builder.images(word, symmetries)))]
    count = len({frozenset(image) for word in words for image in builder.images(word, symmetries)})
    proof, logs = problems.search(problem, weight + 1, symmetries=symmetries, **evidence)
    proof = {key: value for key, value in proof.items() if key not in ("parity", "symmetries", "surcharges")}
    return {"weight": weight, "count": count, "symmetries": symmetries, "words": words, "proof": proof}, logs


def with_count(document, weight=None, **options):
    """Each list has a search."""
    own = own_problems(document)
    weight = weight or min(len(problem.logicals()[0]) for problem in own.values())
    made = {name: list_of(problem, weight, **options) for name, problem in own.items()}
    lists = {name: listing for name, (listing, _) in made.items()}
    logs = [log for _, more in made.values() for log in more]
    return with_claim(document, {"claim": "count", "lists": lists.get("d", lists)}, logs)


def with_last_list_by(document, proof):
    """Replaces the search of the Z side's list, which must have the last log."""
    document["claims"][-1]["lists"]["z"]["proof"] = proof
    return document | {"log": document["log"][:-1]}


def product(*paulis):
    return support(bits(added([range(len(paulis))], paulis)[0]))


# True certificates, for the tests to spoil.


def steane():
    return problems.in_version_3(codes.steane())


def lopsided():
    """d_X = 3 and d_Z = 2."""
    return problems.in_version_3(codes.lopsided())


@fresh
def lopsided_class():
    """Its class weighs 3, which is above d."""
    return with_class(lopsided(), basis_of(lopsided())[0])


@fresh
def lopsided_flipping():
    return with_flipping(lopsided(), basis_of(lopsided())[1:])


@fresh
def lopsided_width():
    return with_width(lopsided(), basis_of(lopsided())[1:])


@fresh
def lopsided_count():
    """No X logical has weight d, and nine Z logicals do."""
    document = with_count(lopsided())
    document["claims"][0]["lists"]["x"]["proof"] = {"rule": "distance"}
    return document | {"log": document["log"][:-2] + document["log"][-1:]}


@fresh
def steane_count():
    document = with_count(steane(), symmetries=[STEANE_TURN], null_words=codes.HAMMING, piece_depth=1)
    return with_last_list_by(document, {"rule": "exchange", "permutation": list(range(7))})


@fresh
def five_qubit_with_all():
    document = kinds.five_qubit()
    x, z = basis_of(document)
    document = with_class(with_width(document, [x], prove=by_distance), product(x, z))
    return with_count(with_flipping(document, [z]), symmetries=[kinds.CYCLIC_SHIFT], replay_depth=2)


@fresh
def bacon_shor_with_all():
    document = kinds.bacon_shor()
    x, z = basis_of(document)
    return with_count(with_flipping(with_class(document, product(x, generators_of(document)[2])), [z]))


@fresh
def hamming_count():
    return with_count(kinds.hamming(), piece_depth=1)


@fresh
def two_lines_with_all():
    return with_count(with_flipping(with_class(proved(kinds.two_lines_model()), [0, 1]), [[1]]))


ALL = [lopsided_class, lopsided_flipping, lopsided_width, lopsided_count, steane_count, five_qubit_with_all]
ALL += [bacon_shor_with_all, hamming_count, two_lines_with_all]
