"""Claims on random small inputs, true and false, judged by enumeration from their definitions."""

import random
from collections import Counter

import pytest

from certify.verifier import verify_file
from tests.codes.enumerated import Faults, Paulis
from tests.verifier import builder, claims, problems
from tests.verifier import test_random_problems as inputs
from tests.verifier.builder import support
from tests.verifier.random_codes import random_sum


def css_code(rng):
    n = rng.randint(3, 5)
    hx = [inputs.random_word(rng, n) for _ in range(rng.randint(1, 2))]
    hz = [support(random_sum(rng, builder.kernel(hx, n))) for _ in range(rng.randint(1, 2))]
    document = builder.certificate(n, hx, hz)
    for side in "xz" * bool(document["code"]["k"]):
        builder.set_search(document, side, builder.set_witness(document, side))
    return problems.in_version_3(document)


def random_input(rng):
    """A true certificate of an exact distance."""
    make = rng.choice([css_code, inputs.stabilizer_code, inputs.subsystem_code, inputs.error_model])
    while (document := make(rng))["distance"] is None:
        pass
    return document if make is css_code else problems.proved(document)


def truth_of(document):
    code = document["code"]
    if document["kind"] == "circuit":
        return Faults(code["detectors"], problems.decoded_faults(code))
    return Paulis(code["n"], claims.generators_of(document))


def random_operator(rng, document, dressed=False):
    if document["kind"] == "circuit":
        return support(rng.randrange(1, 1 << document["code"]["observables"]))
    basis = claims.basis_of(document)
    factors = [basis[row] for row in support(rng.randrange(1, 1 << len(basis)))]
    if dressed or document["kind"] != "subsystem":
        factors += [row for row in claims.generators_of(document) if rng.random() < 0.5]
    return claims.product(*factors)


def bounds_to_try(rng, document, truth):
    """Each comes with the name of its claim, and the true value."""
    operator = random_operator(rng, document, dressed=True)
    operators = [random_operator(rng, document) for _ in range(rng.randint(1, 2))]
    cases = [("class", claims.with_class, operator, truth.of_class(operator))]
    cases.append(("flipping", claims.with_flipping, operators, truth.flipping(operators)))
    if document["kind"] in ("css", "stabilizer"):
        cases.append(("width", claims.with_width, operators, truth.flipping(operators)))
    for name, add, given, least in cases:
        for lower in (least, least + 1) if least else ():
            prove = rng.choice([inputs.random_proof(rng, 2), inputs.random_proof(rng, 0), claims.by_distance])
            yield name, add(document, given, lower, prove), least


def check_bounds(seeds, save):
    outcomes = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        document = random_input(rng)
        truth = truth_of(document)
        for name, claimed, least in bounds_to_try(rng, document, truth):
            verdict = verify_file(save(claimed), jobs=1, pure=seed % 2 == 0)
            outcomes[name, verdict.status] += 1
            if verdict:
                bounds = verdict.to_json()[name]
                is_small = name == "width" and document["code"]["k"] <= 2
                assert bounds["lower"] <= least, seed
                assert bounds["lower"] <= (truth.width() if is_small else least) <= bounds["upper"], seed
    assert all(outcomes[name, status] for name in ("class", "flipping", "width") for status in ("verified", "rejected"))
    assert not any(status in ("unreadable", "incomplete") for _, status in outcomes)


def check_counts(seeds, save):
    outcomes = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        document = random_input(rng)
        truth, (problem, *others) = truth_of(document), claims.own_problems(document).values()
        evidence = {}
        if not others:
            evidence["symmetries"] = [
                each for each in inputs.some_symmetries(rng, problem) if problem.is_symmetry(each)
            ]
            evidence["null_words"] = problem.null_words()[:6]
        counted = claims.with_count(document, rng=rng, **evidence)
        # A lightest logical of a CSS code may also be a product of an X and a Z logical on the same qubits.
        n = document["code"].get("n")
        lightest = [each for each in truth.lightest() if not others or each < 1 << n or each % (1 << n) == 0]
        assert verify_file(save(counted), jobs=1, pure=seed % 2 == 0, expect=f"count={len(lightest)}"), seed

        lists = counted["claims"][0]["lists"]
        listing = max(lists.values(), key=lambda each: each["count"]) if others else lists
        dropped = listing["words"].pop(rng.randrange(len(listing["words"])))
        listing["count"] -= len(builder.images(dropped, listing["symmetries"]))
        for pure in (False, True):
            assert "in no list" in verify_file(save(counted), jobs=1, pure=pure).reason, seed
        outcomes[document["kind"]] += 1
    assert len(outcomes) == 4


def test_no_false_bound_is_accepted(save):
    check_bounds(range(40), save)


def test_a_whole_list_is_accepted_and_no_shorter_one(save):
    check_counts(range(40), save)


@pytest.mark.slow
def test_many_more(save):
    check_bounds(range(40, 500), save)
    check_counts(range(40, 500), save)
