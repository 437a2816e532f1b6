"""Makes true claims beyond the distance from docs/claims-format.md. Lean reads no log, so none is written."""

from tests.formal import further_truth
from tests.formal.truth import weight
from tests.verifier import builder, problems
from tests.verifier.builder import bits
from tests.verifier.problems import Problem


def with_claims(document, *claims):
    return document | {"version": 4, "claims": list(claims)}


def search(problem, symmetries=(), null_words=()):
    proof = {"rule": "search", "parity": False, "symmetries": list(symmetries), "derived": [], "surcharges": None}
    roots = problems.needed_roots(problem, symmetries)
    return proof | {"null_words": list(null_words), "null_word_images": True, "roots": roots}


def own_problems(document):
    """Those of the distance, by the name of their bound."""
    code = document["code"]
    if document["kind"] == "css":
        basis = document["basis"]
        return {"x": Problem(code["n"], code["HZ"], basis["LZ"]), "z": Problem(code["n"], code["HX"], basis["LX"])}
    if document["kind"] == "circuit":
        return {"d": problems.from_columns(code["faults"], code["detectors"], code["observables"])}
    return {"d": problems.problem_of(document)}


def rows_of(document, operators):
    if document["kind"] == "circuit":
        return problems.added(operators, own_problems(document)["d"].observables)
    n = document["code"]["n"]
    singles = [bits(pauli) for qubit in range(n) for pauli in ([qubit], [qubit, n + qubit], [n + qubit])]
    return [[at for at, one in enumerate(singles) if problems.anticommute(one, bits(row), n)] for row in operators]


def whole_problem(document):
    if document["kind"] != "css":
        return own_problems(document)["d"]
    checks, observables = further_truth.generators(document), further_truth.basis(document)
    return Problem(3 * document["code"]["n"], rows_of(document, checks), rows_of(document, observables))


def word_of(document, pauli):
    n = document["code"]["n"]
    letters = {qubit: (pauli >> qubit & 1, pauli >> n + qubit & 1) for qubit in range(n)}
    return [3 * qubit + [(1, 0), (1, 1), (0, 1)].index(letter) for qubit, letter in letters.items() if any(letter)]


def lightest_words(document, problem):
    """Of a problem whose logicals are among the document's. Paulis are far fewer than the words on 3n columns."""
    if problem.width == 3 * document["code"].get("n", 0):
        checks = list(map(bits, problem.checks))
        words = [word_of(document, pauli) for _, pauli in further_truth.logicals(document)]
        words = [word for word in words if not any(builder.meets_oddly(row, bits(word)) for row in checks)]
        words = sorted((word for word in words if problem.flips(bits(word))), key=len)
    else:
        words = problem.logicals()
    return [word for word in words if len(word) == len(words[0])]


def exact_bound(document, problem):
    """None if the problem has no logical, as when no fault flips a circuit's observable unseen."""
    words = lightest_words(document, problem)
    return problems.bound(words[0], len(words[0]), search(problem)) if words else None


def class_claim(document, operator):
    whole = whole_problem(document)
    first, *others = [
        at for at, row in enumerate(further_truth.basis(document)) if further_truth.flips(document, bits(operator), row)
    ]
    sums = [[at, first] if at in others else [at] for at in range(len(whole.observables)) if at != first]
    problem = Problem(whole.width, whole.checks + problems.added(sums, whole.observables), [whole.observables[first]])
    bound = exact_bound(document, problem)
    return bound and {"claim": "class", "operator": operator, **bound}


def flipping_claim(document, operators):
    bound = exact_bound(document, whole_problem(document)._replace(observables=rows_of(document, operators)))
    return bound and {"claim": "flipping", "operators": operators, **bound}


def width_claim(document, operators):
    flipping = flipping_claim(document, operators)
    upper = max(weight(bits(row), document["code"]["n"]) for row in further_truth.basis(document))
    return {"claim": "width", "upper": upper, **{key: flipping[key] for key in ("operators", "lower", "proof")}}


def listing(document, problem, symmetries=(), null_words=()):
    words = lightest_words(document, problem)
    seen, representatives = set(), []
    for word in words:
        if frozenset(word) not in seen:
            representatives.append(word)
            seen.update(builder.images(word, symmetries))
    proof = search(problem, symmetries, null_words)
    proof = {key: proof[key] for key in ("rule", "derived", "null_words", "null_word_images", "roots")}
    listed = {"weight": len(words[0]), "symmetries": list(symmetries), "words": representatives, "count": len(words)}
    return listed | {"proof": proof}


def count_claim(document, symmetries=(), null_words=lambda problem: ()):
    lists = {name: listing(document, one, symmetries, null_words(one)) for name, one in own_problems(document).items()}
    return {"claim": "count", "lists": lists.get("d", lists)}
