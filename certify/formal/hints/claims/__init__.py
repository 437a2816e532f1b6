"""Sends each further claim to its module. The result is a `Hint` of `lean/Certify/Claims.lean`."""

from __future__ import annotations

from ....verifier.verify import Json, Problem
from ...encoding import Case, Value
from .count import count_hint
from .flipping import flipping_hint
from .logical_class import class_hint
from .whole import Whole
from .width import width_hint

HINT_MAKERS = {"class": class_hint, "flipping": flipping_hint, "width": width_hint, "count": count_hint}


def further_hints(document: Json, problems: list[Problem]) -> tuple[list[Value], list[Value]]:
    """A hint for each claim, and the proofs of the goals that they leave. `problems` are those of the distance."""
    whole = Whole(document, problems)
    hints: list[Value] = []
    proofs: list[Value] = []
    for claim in document["claims"]:
        name = claim["claim"]
        hint, its_proofs = HINT_MAKERS[name](whole, claim)
        hints.append(Case(list(HINT_MAKERS).index(name), name, (hint,)))
        proofs += its_proofs
    return hints, proofs
