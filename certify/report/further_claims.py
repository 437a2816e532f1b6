"""Each claim beyond the distance in words, with its evidence and its proofs. A new claim is added here."""

from collections.abc import Iterator
from typing import NamedTuple

from certify.report.document import ONLY_SIDE, Json
from certify.report.proof_tree import ProofStep, rule_step
from certify.report.witnesses import listed, witness_of_whole_text
from certify.report.wording import NOUNS, Claim, Nouns, count, interval
from certify.verifier import Bounds
from certify.verifier.verify import claimed_lists, describe_operators, kind_of


class FurtherClaim(NamedTuple):
    claim: Claim
    proof: ProofStep
    tally_name: str
    """Under which the verifier counts the nodes of its searches."""


def further_claims(document: Json) -> Iterator[FurtherClaim]:
    writers = {"class": _class, "flipping": _flipping, "width": _width, "count": _count}
    for claim in document.get("claims", ()):
        yield from writers[claim["claim"]](document, claim)


def _class(document: Json, claim: Json) -> Iterator[FurtherClaim]:
    operator = describe_operators(claim, document)
    deed = f"flips exactly {operator}" if kind_of(document) == "circuit" else f"is equivalent to {operator}"
    yield _least_weight(document, claim, "Lightest of a class", deed)


def _flipping(document: Json, claim: Json) -> Iterator[FurtherClaim]:
    verb = "flips" if kind_of(document) == "circuit" else "anticommutes with"
    deed = f"{verb} {'one of ' * (len(claim['operators']) > 1)}{describe_operators(claim, document)}"
    yield _least_weight(document, claim, "Lightest that flips", deed)


def _least_weight(document: Json, claim: Json, topic: str, deed: str) -> FurtherClaim:
    name, lower, nouns = claim["claim"], claim["lower"], NOUNS[kind_of(document)]
    if kind_of(document) == "circuit":
        witness = f"faults {listed(claim['witness'])}"
    else:
        witness = witness_of_whole_text(document, claim["witness"])
    evidence = (
        f"This is the least weight of any {nouns.logical} that {deed}. At most {claim['upper']}: one is {witness}. "
        f"At least {lower}: the proof below."
    )
    text = f"No {nouns.logical} that {deed} is lighter than {lower}."
    proof = ProofStep(f"{name} ≥ {lower}", text, (_proof(claim, nouns),))
    return FurtherClaim(Claim(topic, interval(name, Bounds(lower, claim["upper"])), evidence), proof, name)


def _width(document: Json, claim: Json) -> Iterator[FurtherClaim]:
    lower, upper, nouns = claim["lower"], claim["upper"], NOUNS[kind_of(document)]
    evidence = (
        f"This is the least weight that the heaviest row of any complete canonical basis can have. At most {upper}: "
        f"the certificate's basis. At least {lower}: the proof below."
    )
    text = (
        f"The certificate gives {count(len(claim['operators']), 'logical operator')}, and every complete basis has a "
        f"row that anticommutes with one. No logical that does so is lighter than {lower}."
    )
    proof = ProofStep(f"width ≥ {lower}", text, (_proof(claim, nouns),))
    yield FurtherClaim(Claim("Basis width", interval("width", Bounds(lower, upper)), evidence), proof, "width")


def _count(document: Json, claim: Json) -> Iterator[FurtherClaim]:
    nouns = NOUNS[kind_of(document)]
    for side, listing in sorted(claimed_lists(document).items()):
        noun = nouns.logical if side == ONLY_SIDE else f"{side.upper()} logical"
        number = f"{count(listing['count'], noun)} of weight {listing['weight']}"
        statement = f"{'At least' if listing['proof'] is None else 'Exactly'} {number}"
        evidence = (
            f"They are the images of {count(len(listing['words']), 'listed word')} under "
            f"{count(len(listing['symmetries']), 'symmetry generator')}. "
        ) * bool(listing["words"])
        evidence += (
            "There may be more." if listing["proof"] is None else "The proof below shows that there is no other."
        )
        proof = ProofStep("Count", f"{statement}.", _list_proof(listing, noun))
        yield FurtherClaim(Claim("Lightest logicals", statement, evidence), proof, f"count.{side}")


def _list_proof(listing: Json, noun: str) -> tuple[ProofStep, ...]:
    if (proof := listing["proof"]) is None:
        return ()
    if proof["rule"] == "distance":
        return (ProofStep("Distance", f"The bound on the distance leaves no {noun} of that weight."),)
    if proof["rule"] == "exchange":
        return (ProofStep("Exchange", "A permutation of the qubits swaps the two sides, and so their lists."),)
    starts = count(len(proof["roots"]), "starting point")
    return (
        ProofStep("Search", f"An exhaustive search from {starts} meets no {noun} of that weight but those listed."),
    )


def _proof(claim: Json, nouns: Nouns) -> ProofStep:
    if claim["proof"]["rule"] == "distance":
        return ProofStep("Distance", f"No {nouns.logical} at all is, by the bound on d.")
    return rule_step(claim["proof"], claim["lower"], nouns)
