"""A proof is a small tree of rules. This module sends each node to its rule."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..failures import Json, Unreadable, require
from ..problem import Problem, check_witness
from .cycle import rule_cycle
from .disjoint_forms import rule_disjoint_forms
from .information_sets import Windows, rule_information_sets
from .project import rule_project
from .search import Search
from .split import rule_split
from .trellis import rule_trellis
from .widen import rule_widen


class Goal(NamedTuple):
    """What remains to be shown: that `proof` leaves the problem no logical lighter than `lower`."""

    problem: Problem
    lower: int
    proof: Json
    where: str
    side: str = "d"  # under which the nodes of its searches are counted
    search_rule: Callable[..., Search] = Search


def reduce_bound(problem: Problem, bound: Json, where: str) -> Goal:
    """Checks `upper`, and leaves `lower`."""
    check_witness(problem, bound, where)
    return Goal(problem, bound["lower"], bound["proof"], where)


def enumerations_of(goal: Goal, allow_replay: bool) -> Iterator[Search | Windows]:
    """Applies the quick rules, and yields the two that take long. The goal holds once all of those have passed."""
    problem, lower, proof, where = goal.problem, goal.lower, goal.proof, goal.where
    rule = proof["rule"]
    if rule == "trivial":
        require(lower == 1, f"{where}: Trivial: `lower` must be 1")
    elif rule == "cycle":
        rule_cycle(problem, lower, where)
    elif rule == "disjoint_forms":
        rule_disjoint_forms(problem, lower, proof["forms"], where)
    elif rule == "trellis":
        rule_trellis(problem, lower, proof["order"], where)
    elif rule == "search":
        yield goal.search_rule(problem, lower, proof, where, allow_replay)
    elif rule == "information_sets":
        require(allow_replay, f"{where}: Information sets: the rule is a replay, which --no-replay refuses")
        windows = rule_information_sets(problem, lower, proof, where)
        if windows is not None:
            yield windows
    elif rule == "project":
        projected = rule_project(problem, proof["checks"], where)
        yield from enumerations_of(Goal(projected, lower, proof["proof"], f"{where}, projected"), allow_replay)
    elif rule == "widen":
        wider = rule_widen(problem, proof["observables"], where)
        yield from enumerations_of(Goal(wider, lower, proof["proof"], f"{where}, widened"), allow_replay)
    elif rule == "split":
        for index, smaller in enumerate(rule_split(problem, lower, proof["parts"], where)):
            part = proof["parts"][index]
            part_goal = Goal(smaller, part["lower"], part["proof"], f"{where}, part {index}")
            yield from enumerations_of(part_goal, allow_replay)
    else:
        raise Unreadable(f"{where}: the rule {rule} has no check")
