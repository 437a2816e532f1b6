"""The claim `class`: the least weight of a logical that flips the same observables as a given operator."""

from __future__ import annotations

from ..failures import Json, Unreadable, paced, require
from ..problem import Problem, check_witness
from ..reading.limits import MAX_PROBLEM_ONES
from ..rules.proofs import Goal
from ..words import add_words
from .subject import Subject


def reduce_class(subject: Subject, claim: Json, where: str) -> list[Goal]:
    flipped = subject.flipped_by(claim["operator"], where)
    require(flipped, f"{where}: the operator is no logical: it flips no observable")
    problem = class_problem(subject.whole, flipped)
    check_witness(problem, claim, where)
    return subject.reduce_lower(problem, claim, where)


def class_problem(whole: Problem, flipped: list[int]) -> Problem:
    """A logical must flip the first of these observables, each other one along with it, and none besides."""
    first, others = whole.observables[flipped[0]], set(flipped[1:])
    require(len(first) * len(others) <= MAX_PROBLEM_ONES, "a class is over the limit on ones", Unreadable)
    checks = list(whole.checks)
    for index, observable in enumerate(paced(whole.observables)):
        if index != flipped[0]:
            checks.append(add_words([observable, first]) if index in others else observable)
    return Problem(whole.width, checks, [first])
