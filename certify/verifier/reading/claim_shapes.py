"""The shape of each claim beyond the distance."""

from __future__ import annotations

from ..failures import Json, Unreadable, require
from .limits import MAX_LISTED, MAX_SYMMETRIES
from .proof_shapes import SEARCH_SHAPE, bound_shape, one_rule_of, proof_shapes
from .shapes import POSITIVE, Shape, check_shape, list_of, nullable, pair, peek, word_below


def claim_shapes(kind: str, code: Json) -> dict[str, Shape]:
    """The keys of each claim that this kind can make, besides its name."""
    if kind == "classical":
        return {"count": count_shape(kind, code["n"])}
    if kind == "circuit":
        columns, operator = code["count"], word_below(code["observables"], least=1)
    else:
        columns, operator = 3 * code["n"], word_below(2 * code["n"], least=1)
    bound = bound_shape(columns, {**proof_shapes(version=4), "distance": {}})
    operators = list_of(operator, least=1)
    shapes = {
        "class": {"operator": operator, **bound},
        "flipping": {"operators": operators, **bound},
        "count": count_shape(kind, code["n"] if kind == "css" else columns),
    }
    if kind in ("css", "stabilizer"):
        shapes["width"] = {"operators": operators, "lower": POSITIVE, "upper": POSITIVE, "proof": bound["proof"]}
    return shapes


def count_shape(kind: str, columns: int) -> Shape:
    permutation = list_of(range(columns), columns, columns)
    search = {key: SEARCH_SHAPE[key] for key in ("derived", "null_words", "null_word_images", "roots")}
    rules = {"distance": {}, "search": search}
    if kind == "css":
        rules["exchange"] = {"permutation": permutation}
    listing = {
        "weight": POSITIVE,
        "count": range(MAX_LISTED + 1),
        "symmetries": list_of(permutation, most=MAX_SYMMETRIES),
        "words": list_of(word_below(columns), most=MAX_LISTED),
        "proof": nullable(one_rule_of(rules)),
    }
    return {"lists": pair(listing) if kind == "css" else listing}


def check_claims_shape(document: Json) -> None:
    """The rest of the document has the right shape."""
    shapes = claim_shapes(document["kind"], document["code"])
    claims = document["claims"]
    require(1 <= len(claims) <= len(shapes), f"claims must have 1 to {len(shapes)} entries", Unreadable)
    for index, claim in enumerate(claims):
        check_shape(set(shapes), peek(claim, "claim"), f"claims[{index}].claim")
        check_shape({"claim": str, **shapes[claim["claim"]]}, claim, f"claims[{index}]")
    require(len({claim["claim"] for claim in claims}) == len(claims), "claims holds one claim twice", Unreadable)
