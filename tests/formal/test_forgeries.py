"""The verifier's forgeries, and the honest certificates that they start from, put straight to Lean."""

import pytest

from certify.formal.claim import claim_of
from certify.formal.hints.kinds import hints_of
from tests.formal.documents import opened
from tests.formal.further_truth import all_is_true
from tests.verifier import claims, codes, kinds
from tests.verifier import conftest as conftest  # adds the forgeries of other modules
from tests.verifier.forgeries import FORGERIES, INTERVAL

pytestmark = pytest.mark.formal

HONEST = [codes.steane, codes.toric, codes.priced, codes.lopsided, codes.no_logicals, codes.quaternary, INTERVAL]


@pytest.mark.parametrize("make", [*HONEST, *kinds.ALL, *claims.ALL])
def test_an_honest_certificate_is_accepted(make, lean_checker):
    document = opened(make())
    assert all_is_true(document)
    assert lean_checker(claim_of(document), hints_of(document)) is None


def test_every_forgery_of_a_false_claim_is_rejected(lean_checker):
    """The other forgeries spoil a girth, a hash or the proof of a true claim, and Lean may accept them."""
    reasons = {}
    for forgery in FORGERIES:
        if (forgery.status == "rejected" or forgery.name.startswith("d raised")) and "code" not in forgery.options:
            document = opened(forgery.make())
            if not all_is_true(document):
                reasons[forgery.name] = lean_checker(claim_of(document), hints_of(document))
    assert [name for name, reason in reasons.items() if reason is None] == []
    assert len(reasons) >= 100
    for name, reason in {
        "checks that do not commute": "does not commute with HZ",
        "short basis behind an inflated rank": "is not complete",
        "mispaired basis": "not k canonical pairs",
        "wrong seed": "does not commute",
        "no distance": "undefined only when k is 0",
        "circular exchange": "each side leans on the other",
        "d raised on the exchanged side": "the other side's bound is lower",
        "logical qubit left out": "is not complete",
        "X logicals that anticommute": "not k canonical pairs",
        "gauge qubits raised": "number of gauge qubits",
        "dressed logical in the basis": "anticommutes with a generator",
        "classical k lowered": "dimension k",
        "generators of a subcode": "G does not span",
        "claim with k = 0": "no operator flips a row",
        "class above its weight, native=False": "too light",
        "class of a stabilizer": "flips no observable",
        "class of an error": "anticommutes with a stabilizer",
        "count without word 3, native=False": "not listed",
        "count of a repeated word": "not the number of listed words",
        "count above the distance": "`weight` is above",
        "listed stabilizer": "no logical",
        "exchange of unlike sides": "does not swap the sides",
    }.items():
        assert reason in reasons[name], name
