"""The claim `count`: how many lightest logicals there are. They are listed, and a search meets no other."""

from __future__ import annotations

from functools import partial

from ..failures import Json, Unreadable, paced, require
from ..kinds.css import OTHER, check_exchange
from ..problem import Problem
from ..reading.limits import MAX_LISTED, MAX_LISTED_ONES
from ..rules.proofs import Goal
from ..rules.search import Images, Search
from ..words import check_permutation
from .subject import Subject, by_problem


def reduce_count(subject: Subject, claim: Json, where: str) -> list[Goal]:
    require(subject.lower == subject.upper, f"{where}: the distance is not exact")
    lists = by_problem(subject.kind, claim["lists"])
    goals = []
    for name in sorted(lists):
        listing, problem, lower = lists[name], subject.problems[name], subject.bounds[name]["lower"]
        place = where if name == "d" else f"{where}.{name}"
        require(subject.lower <= listing["weight"] <= lower, f"{place}: `weight` must lie between d and `lower`")
        listed = listed_words(problem, listing, place)
        require(len(listed) == listing["count"], f"{place}: `count` is not the number of listed words")

        proof = listing["proof"]
        if proof is None:
            continue
        if proof["rule"] == "distance":
            require(listing["weight"] < lower, f"{place}: Distance: `weight` is not below `lower`")
        elif proof["rule"] == "exchange":
            rule_exchanged_count(problem, listing, lists[OTHER[name]], f"{place}: Exchange")
        else:
            search = {**proof, "parity": False, "symmetries": listing["symmetries"], "surcharges": None}
            rule = partial(Search, listed=listed)
            goals.append(Goal(problem, listing["weight"] + 1, search, place, f"count.{name}", rule))
    return goals


def listed_words(problem: Problem, listing: Json, where: str) -> set[tuple[int, ...]]:
    """All images of the words. Each is a logical of the stated weight."""
    require(listing["count"] * listing["weight"] <= MAX_LISTED_ONES, f"{where}: the list is too long", Unreadable)
    for index, permutation in enumerate(listing["symmetries"]):
        check_permutation(permutation, problem.width, where)
        require(problem.is_symmetry(permutation), f"{where}: permutation {index} is no symmetry")
    images = Images(listing["symmetries"], MAX_LISTED, where)
    for index, word in enumerate(paced(listing["words"])):
        require(len(word) == listing["weight"], f"{where}: word {index} does not have the stated weight")
        require(problem.passes_checks(word), f"{where}: word {index} violates a check")
        require(not problem.is_null(word), f"{where}: word {index} flips no observable")
        images.add(word)
    return images.seen


def rule_exchanged_count(side: Json, listing: Json, other: Json, where: str) -> None:
    """A permutation that swaps the two sides gives them equally many logicals of each weight."""
    require(other["proof"] is not None, f"{where}: the other side's list is not known to be complete")
    require(other["proof"]["rule"] != "exchange", f"{where}: each list leans on the other")
    require(other["weight"] == listing["weight"], f"{where}: the other side's list is of another weight")
    require(other["count"] == listing["count"], f"{where}: the other side's count differs")
    check_exchange(side, listing["proof"]["permutation"], where)
