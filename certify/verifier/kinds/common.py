"""What the kinds of code share."""

from __future__ import annotations

from ..failures import Json, require
from ..problem import Problem
from ..words import Word


def kind_of(document: Json) -> str:
    """Versions 1 and 2 have one kind, and do not name it."""
    return str(document.get("kind", "css"))


def check_has_distance(document: Json) -> None:
    has_logicals = document["code"]["k"] > 0
    require((document["distance"] is not None) == has_logicals, "distance: must be null exactly when k is 0")


def check_partner(problem: Problem, word: Word, partner: int, where: str) -> None:
    """The word passes every check, and flips the observable `partner` and no other."""
    odd = problem.odd_rows(word)
    require(all(row >= len(problem.checks) for row in odd), f"{where} violates a check")
    require(odd == [len(problem.checks) + partner], f"{where} must anticommute with its partner alone")
