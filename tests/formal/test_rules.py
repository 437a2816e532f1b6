"""Lean accepts each rule's true bounds and no false one, whatever the hints say."""

import itertools
import random

import pytest

from certify.formal.encoding import Case
from tests.formal.rule_verdicts import ACCEPTED, case_of, verdicts
from tests.verifier.forgeries_of_disjoint_forms import FORMS, TWO_CHAINS
from tests.verifier.problems import Problem, from_columns

pytestmark = pytest.mark.formal

CHAINS = from_columns(TWO_CHAINS, 6, 1)  # distance 3
CHAINS_AND_A_FLIP = from_columns([*TWO_CHAINS, [7]], 6, 2)  # distance 1
CYCLE, TRIVIAL = {"rule": "cycle"}, {"rule": "trivial"}
ALL_CHECKS = [[check] for check in range(6)]


def forms(words):
    return {"rule": "disjoint_forms", "forms": words}


def trellis(order):
    return {"rule": "trellis", "order": list(order)}


def project(sums, proof=CYCLE):
    return {"rule": "project", "checks": sums, "proof": proof}


def split(*parts):
    return {"rule": "split", "parts": [{"observables": sums, "lower": lower, "proof": CYCLE} for sums, lower in parts]}


def widen(observables):
    return {"rule": "widen", "observables": observables, "proof": CYCLE}


def ring(length):
    """One cycle that avoids the boundary."""
    return Problem(length, [sorted([edge, (edge + 1) % length]) for edge in range(length)], [[0]])


def with_hint(case, *fields):
    problem, lower, proof = case
    return problem, lower, Case(proof.index, proof.name, fields)


def chains_trellis(change):
    """Claims 4, with each honest step changed."""
    case = case_of(CHAINS, 4, trellis(range(8)))
    slots, steps = case[2].fields[0]
    return with_hint(case, (slots, [change(*step) for step in steps]))


def projected(problem, lower, classes, checks, observables, sums):
    inner = case_of((len(classes), checks, observables), lower, CYCLE)[2]
    return tuple(problem), lower, Case(1, "project", ((classes, checks, observables, sums), inner))


LIGHT = "there is a logical lighter"
EXPECTED = {
    "trivial": (case_of(CHAINS, 1, TRIVIAL), ACCEPTED),
    "trivial past 1": (case_of(CHAINS, 2, TRIVIAL), "`lower` must be 1"),
    "forms": (case_of(CHAINS, 3, forms(FORMS)), ACCEPTED),
    "too few forms": (case_of(CHAINS, 4, forms(FORMS)), "fewer forms"),
    "forms that overlap": (case_of(CHAINS, 4, forms([*FORMS, [0, 6]])), "share a column"),
    "form past the last column": (case_of(CHAINS, 4, forms([*FORMS, [6, 8]])), "share a column"),
    "word that is no form": (case_of(CHAINS, 4, forms([*FORMS, [6]])), "no form of the observable"),
    "forms of one observable of two": (case_of(CHAINS_AND_A_FLIP, 3, forms(FORMS)), "one observable"),
    "project": (case_of(CHAINS, 3, project(ALL_CHECKS)), ACCEPTED),
    "project past the distance": (case_of(CHAINS, 4, project(ALL_CHECKS)), LIGHT),
    "project that loses the distance": (case_of(CHAINS, 3, project([[0, 1], *ALL_CHECKS[2:]])), LIGHT),
    "project that counts a column twice": (
        projected((1, [], [[0]]), 2, [[0], [0]], [[0, 1]], [[0]], [[]]),
        "merged into two",
    ),
    "project that invents a check": (projected((2, [], [[0]]), 2, [[0], [1]], [[0, 1]], [[0]], [[]]), "no sum of"),
    "project that drops an observable": (projected((1, [], [[0]]), 2, [[0]], [], [], []), "observable has changed"),
    "split": (case_of(CHAINS_AND_A_FLIP, 1, split(([[0, 6]], 3), ([[1, 6, 7]], 1))), ACCEPTED),
    "split with a low part": (case_of(CHAINS_AND_A_FLIP, 3, split(([[6]], 3), ([[7]], 1))), "bound is lower"),
    "split with a false part": (case_of(CHAINS_AND_A_FLIP, 3, split(([[6]], 3), ([[7]], 3))), LIGHT),
    "split that does not span": (case_of(CHAINS_AND_A_FLIP, 3, split(([[6]], 3), ([[0, 6]], 3))), "do not span"),
    "split into nothing": (case_of(CHAINS, 4, split()), "do not span"),
    "widen": (case_of(CHAINS, 3, widen([[0]])), ACCEPTED),
    "widen past the distance": (case_of(CHAINS, 4, widen([[0]])), LIGHT),
    "cycle": (case_of(ring(7), 7, CYCLE), ACCEPTED),
    "cycle past the distance": (case_of(ring(7), 8, CYCLE), LIGHT),
    "cycle on a heavy column": (case_of(from_columns([[0, 1, 2, 3], [0, 1, 2]], 3, 1), 2, CYCLE), "weight above 2"),
    "cycle that searches only the boundary": (with_hint(case_of(ring(7), 8, CYCLE), ([[0]],)), "never searched"),
    "cycle that deletes all at once": (with_hint(case_of(ring(7), 8, CYCLE), ([list(range(8))],)), LIGHT),
    "trellis": (case_of(CHAINS, 3, trellis(range(8))), ACCEPTED),
    "trellis past the distance": (case_of(CHAINS, 4, trellis(range(8))), LIGHT),
    "trellis without the light logical's columns": (case_of(CHAINS, 4, trellis(range(3, 8))), "left out"),
    "trellis with a repeated column": (case_of(CHAINS, 4, trellis([*range(8), 0])), "swept twice"),
    "trellis past the last column": (case_of(CHAINS, 4, trellis(range(1, 9))), "swept twice"),
    "trellis with a missing slot": (chains_trellis(lambda column, _, closed: (column, [9], closed)), "does not exist"),
    "trellis that closes the observable": (
        chains_trellis(lambda column, flipped, _: (column, flipped, [(slot, 0) for slot in flipped])),
        "left out",
    ),
}


@pytest.fixture(scope="module")
def named_verdicts(checker_program):
    return dict(zip(EXPECTED, verdicts(checker_program, (case for case, _ in EXPECTED.values())), strict=True))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_use_of_a_rule_gets_its_verdict(name, named_verdicts):
    assert EXPECTED[name][1] in named_verdicts[name]


def random_problem(chance, column_weights):
    checks, observables = chance.randint(2, 9), chance.randint(1, 3)
    columns = []
    for _ in range(checks + chance.randint(0, 3)):
        flips = [checks + observable for observable in range(observables) if chance.random() < 0.15]
        columns.append(chance.sample(range(checks), min(checks, chance.choice(column_weights))) + flips)
    return from_columns(columns, checks, observables)


def random_cycle(chance):
    return random_problem(chance, [0, 1, 1] + [2] * chance.choice([6, 60])), CYCLE


def random_trellis(chance):
    problem = random_problem(chance, [0] + [1, 2, 3, 4] * 3)
    return problem, trellis(chance.sample(range(problem.width), problem.width))


def random_projection(chance):
    """Each check has a later one added to it, which keeps their span."""
    problem = random_problem(chance, [0] + [1, 2, 3] * 3)
    count = len(problem.checks)
    sums = [sorted({check, chance.randrange(check, count)}) for check in range(count)]
    return problem, project(sums, trellis(range(problem.projected(sums).width)))


def distance_of(problem):
    return min(map(len, problem.logicals()), default=problem.width + 1)


@pytest.mark.parametrize("make", [random_cycle, random_trellis, random_projection])
def test_a_random_bound_is_accepted_exactly_when_it_is_true(make, checker_program):
    cases, truths = [], []
    for seed in range(300):
        problem, proof = make(random.Random(seed))
        distance = distance_of(problem)
        for lower in (distance, distance + 1):
            cases.append(case_of(problem, lower, proof))
            truths.append(lower <= distance or distance > problem.width)
    assert {lower for (_, lower, _), is_true in zip(cases, truths, strict=True) if not is_true} >= set(range(2, 7))
    assert [verdict == ACCEPTED for verdict in verdicts(checker_program, cases)] == truths


def test_every_split_of_two_observables_is_accepted_exactly_when_it_spans(checker_program):
    pairs = list(itertools.product([[6], [7], [6, 7], [2]], repeat=2))
    cases = [case_of(CHAINS_AND_A_FLIP, 1, split(([first], 1), ([second], 1))) for first, second in pairs]
    spans = [first != second and [2] not in (first, second) for first, second in pairs]
    assert [verdict == ACCEPTED for verdict in verdicts(checker_program, cases)] == spans
