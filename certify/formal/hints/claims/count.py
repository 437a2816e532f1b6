"""A `Hint` of `lean/Certify/Claims/Count/Listing.lean` for each list. Lean checks every listed word by itself."""

from __future__ import annotations

from ....verifier.verify import MAX_LISTED, Images, Json, Problem
from ...claim import basis_rows
from ...encoding import Case, Value
from ..search import search_hint
from .whole import Whole


def count_hint(whole: Whole, claim: Json) -> tuple[Value, list[Value]]:
    lists = claim["lists"]
    if whole.kind != "css":
        return [_list_hint(whole.problem, lists)], []
    code = whole.code
    x = Problem(code["n"], code["HZ"], basis_rows(whole.document, "LZ"))
    z = Problem(code["n"], code["HX"], basis_rows(whole.document, "LX"))
    return [_list_hint(x, lists["x"]), _list_hint(z, lists["z"])], []


def _list_hint(problem: Problem, listing: Json) -> Value:
    images = Images(listing["symmetries"], MAX_LISTED, "count")
    for word in listing["words"]:
        images.add(word)
    return [list(word) for word in sorted(images.seen)], _completeness(problem, listing)


def _completeness(problem: Problem, listing: Json) -> Value:
    proof = listing["proof"]
    if proof is None:
        return Case(0, "unproved")
    if proof["rule"] == "distance":
        return Case(1, "distance")
    if proof["rule"] == "exchange":
        return Case(2, "exchange", (proof["permutation"],))
    search = {**proof, "parity": False, "symmetries": listing["symmetries"], "surcharges": None}
    return Case(3, "search", (search_hint(problem, search),))
