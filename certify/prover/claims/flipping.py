"""The claim `flipping`: the lightest logical that anticommutes with one of some operators."""

from certify.formats.text import listing
from certify.prover.claims.least_weight import LeastWeightClaim, flipping_subproblems
from certify.prover.claims.request import ClaimRequest
from certify.prover.claims.subject import OPERATOR_KINDS, Subject


class FlippingClaim(LeastWeightClaim):
    name = "flipping"

    def __init__(self, subject: Subject, request: ClaimRequest) -> None:
        super().__init__(subject, request)
        subject.require_kind(OPERATOR_KINDS, "has no logical operators to flip")
        named = [subject.logical_named(text, must_be_bare=True) for text in request.flipping]
        operators = tuple(dict.fromkeys(operator.word for operator in named))
        self.subproblems = flipping_subproblems(subject, operators)
        self.operators = {"operators": operators}
        self.refusal = f"no set of faults flips {listing([operator.label for operator in named])} unseen"
