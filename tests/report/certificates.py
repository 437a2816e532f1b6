"""Small true certificates, written without the prover."""

from certify.construction.build import construct
from certify.construction.recipe import Recipe
from certify.prover.kinds.css_algebra import algebraic_parts
from tests.verifier import builder
from tests.verifier.recipes import SMALL

HAMMING = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]


def steane(lower=3):
    """With `lower` below 3, an interval."""
    document = builder.certificate(7, HAMMING, HAMMING)
    builder.set_witness(document, "x")
    builder.set_witness(document, "z")
    builder.set_search(document, "x", lower)
    builder.set_rule(document, "z", lower, "exchange", permutation=list(range(7)))
    return document


def forged():
    """The Steane code with d = 7, which is false."""
    document = steane()
    for claim in document["distance"].values():
        claim |= {"lower": 7, "upper": 7, "witness": list(range(7))}
    return document


def with_recipe(recipe=SMALL, lower=2, **search):
    built = construct(Recipe.from_json(recipe))
    document = {"format": "certify-certificate", "version": 1, "distance": {}, "notes": {}, "log": {}}
    document |= algebraic_parts(built.code, built.basis, built)
    for side in "xz":
        witness = list(built.basis.logicals(side)[0])
        document["distance"][side] = {"upper": len(witness), "witness": witness}
        builder.set_search(document, side, lower, **search)
    return document
