"""The claims that the prover knows. A new claim is added here."""

from certify.distance.context import RunContext
from certify.formats.source import Source
from certify.prover.claims.claim import ClaimProver
from certify.prover.claims.count import CountClaim
from certify.prover.claims.flipping import FlippingClaim
from certify.prover.claims.logical_class import ClassClaim
from certify.prover.claims.request import ClaimRequest
from certify.prover.claims.subject import Subject
from certify.prover.claims.width import WidthClaim
from certify.prover.kinds.reduced import Reduced

# They are worked on in this order, and the one that is likeliest to use all the time comes last.
CLAIMS: tuple[type[ClaimProver], ...] = (CountClaim, FlippingClaim, ClassClaim, WidthClaim)


def claims_for(
    source: Source, reduced: Reduced, request: ClaimRequest, lighten: bool, run: RunContext
) -> list[ClaimProver]:
    """Whoever asks to lighten a basis means the new one by X3. One that is lightened only for a width is a means."""
    subject = Subject(source, reduced, run, keeps_names=request.width and not lighten)
    return [claim(subject, request) for claim in CLAIMS if request.asked[claim.name]]
