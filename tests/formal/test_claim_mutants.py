"""Random claims about random small inputs, spoiled at random, put straight to Lean and judged by brute force."""

import random
from collections import Counter

import pytest

from certify.formal.claim import claim_of
from certify.formal.hints.kinds import hints_of
from certify.verifier.verify import Failure
from tests.formal import further_claims
from tests.formal.documents import copied, opened
from tests.formal.further_truth import all_is_true, basis, generators
from tests.formal.test_mutants import nudged
from tests.verifier import builder, problems, random_codes
from tests.verifier import test_random_problems as random_problems

pytestmark = pytest.mark.formal

MUTANTS_A_CLAIM = 5


def css_code(rng):
    while True:
        document, symmetries = random_codes.true_certificate(rng)
        if document["code"]["n"] <= 8 and document["code"]["k"] <= 2:
            return problems.in_version_3(document), symmetries


def with_symmetries(make):
    def input_and_symmetries(rng):
        document = make(rng)
        while not document["distance"] or document["distance"]["upper"] < rng.choice([1, 2, 2, 2]):
            document = make(rng)
        problem = problems.problem_of(document)
        return problems.proved(document), list(
            filter(problem.is_symmetry, random_problems.some_symmetries(rng, problem))
        )

    return input_and_symmetries


INPUTS = {
    "css": css_code,
    "stabilizer": with_symmetries(random_problems.stabilizer_code),
    "subsystem": with_symmetries(random_problems.subsystem_code),
    "classical": with_symmetries(random_problems.classical_code),
    "circuit": with_symmetries(random_problems.error_model),
}


def some_operator(rng, document, may_be_dressed=False):
    rows = basis(document)
    terms = rng.sample(rows, rng.randint(1, len(rows)))
    if document["kind"] in ("css", "stabilizer") or (document["kind"] == "subsystem" and may_be_dressed):
        terms += [row for row in generators(document) if rng.random() < 0.5]
    return problems.added([range(len(terms))], terms)[0]


def true_claims(rng, document, symmetries):
    def null_words(problem):
        words = builder.kernel(problem.checks + problem.observables, problem.width)
        return [builder.support(word) for word in words if rng.random() < 0.5]

    claims = [further_claims.count_claim(document, symmetries, null_words)]
    if document["kind"] != "classical":
        operators = [some_operator(rng, document) for _ in range(rng.randint(1, 2))]
        claims.append(further_claims.class_claim(document, some_operator(rng, document, may_be_dressed=True)))
        claims.append(further_claims.flipping_claim(document, operators))
        if document["kind"] in ("css", "stabilizer"):
            claims.append(further_claims.width_claim(document, operators))
    return list(filter(None, claims))


def spoil_a_list(rng, listing):
    choice = rng.random()
    if choice < 0.4:
        dropped = listing["words"].pop(rng.randrange(len(listing["words"])))
        listing["count"] -= len(builder.images(dropped, listing["symmetries"]))
    elif choice < 0.7:
        word = nudged(rng, rng.choice(listing["words"]))
        listing["words"].append(word)
        listing["count"] += 1
    else:
        key = rng.choice(["weight", "count"])
        listing[key] = nudged(rng, listing[key])
    listing["proof"] = rng.choice([listing["proof"], nudged(rng, listing["proof"]), {"rule": "distance"}, None])


def spoil_a_bound(rng, claim):
    choice = rng.random()
    if choice < 0.4:
        claim |= {"lower": claim["lower"] + 1, "upper": claim["upper"] + 1}
    elif choice < 0.6:
        claim |= {"lower": claim["lower"] - 1, "upper": claim["lower"] - 1, "witness": claim.get("witness", [])[1:]}
    else:
        key = "operator" if "operator" in claim else "operators"
        claim[key] = nudged(rng, claim[key])
    claim["proof"] = rng.choice([claim["proof"], nudged(rng, claim["proof"]), {"rule": "distance"}])


def mutant_of(rng, honest):
    """A document, and its hints. They are its own, or else those of its parent, and some are spoiled too."""
    document = copied(honest)
    [claim] = document["claims"]
    if claim["claim"] == "count":
        spoil_a_list(rng, claim["lists"].get(rng.choice("xz"), claim["lists"]))
    else:
        spoil_a_bound(rng, claim)
    try:
        hints = hints_of(document)
    except (ValueError, LookupError, Failure):  # the hints may assume the shapes that the verifier has checked
        hints = hints_of(honest)
    return document, (*hints[:2], nudged(rng, hints[2])) if rng.random() < 0.3 else hints


@pytest.mark.parametrize("seeds", [range(15), pytest.param(range(15, 150), marks=pytest.mark.slow)], ids=len)
@pytest.mark.parametrize("kind", INPUTS)
def test_true_claims_are_accepted_and_no_false_mutant_is(kind, seeds, lean_checker):
    counts = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        certificate, symmetries = INPUTS[kind](rng)
        for claim in true_claims(rng, opened(certificate), symmetries):
            honest = further_claims.with_claims(opened(certificate), claim)
            assert all_is_true(honest), seed
            assert lean_checker(claim_of(honest), hints_of(honest)) is None, seed
            for _ in range(MUTANTS_A_CLAIM):
                document, hints = mutant_of(rng, honest)
                accepted, true = lean_checker(claim_of(document), hints) is None, all_is_true(document)
                assert true or not accepted, seed
                counts["accepted" if accepted else "true but rejected" if true else "false"] += 1
    assert counts["false"] > 0.5 * counts.total()
    assert counts["accepted"] > 0.02 * counts.total()
