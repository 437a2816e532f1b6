"""Sends each claim beyond the distance to its module, which checks all but the goals that it returns."""

from __future__ import annotations

from ..failures import Json, require
from ..rules.proofs import Goal
from .count import reduce_count
from .flipping import reduce_flipping
from .logical_class import reduce_class
from .subject import Subject
from .width import reduce_width

CLAIM_REDUCTIONS = {"class": reduce_class, "flipping": reduce_flipping, "width": reduce_width, "count": reduce_count}


def reduce_claims(document: Json, distance_goals: list[Goal]) -> list[Goal]:
    """The claims rest on the distance, so they hold only once its goals do too."""
    if "claims" not in document:
        return []
    require(document["distance"] is not None, "claims: a code with k = 0 has no logicals to make a claim about")
    subject = Subject(document, distance_goals)
    goals = []
    for claim in document["claims"]:
        goals += CLAIM_REDUCTIONS[claim["claim"]](subject, claim, claim["claim"])
    return goals
