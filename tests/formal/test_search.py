"""Lean accepts true bounds with each feature of a search, and no forged feature gets a false bound past it."""

import io
import random

import pytest

from certify.formal.encoding import Case
from certify.verifier import verify
from tests.formal.rule_verdicts import ACCEPTED, case_of, verdicts
from tests.verifier.problems import Problem
from tests.verifier.test_erasure import planted_checks

pytestmark = pytest.mark.formal

SIDE = 4
WIDTH = 2 * SIDE * SIDE


def across(x, y):
    return x % SIDE + SIDE * (y % SIDE)


def up(x, y):
    return SIDE * SIDE + across(x, y)


def shift(dx, dy):
    return [edge(x + dx, y + dy) for edge in (across, up) for x, y in SITES]


def exchange(first, second):
    return [{first: second, second: first}.get(column, column) for column in range(WIDTH)]


SITES = [(x, y) for y in range(SIDE) for x in range(SIDE)]
STARS = [sorted([across(x, y), across(x - 1, y), up(x, y), up(x, y - 1)]) for x, y in SITES]
FACES = [sorted([across(x, y), across(x, y + 1), up(x, y), up(x + 1, y)]) for x, y in SITES]
CUTS = [[across(0, y) for y in range(SIDE)], [up(x, 0) for x in range(SIDE)]]
TORUS = Problem(WIDTH, STARS, CUTS)  # distance 4
LOOPS = [[across(x, 0) for x in range(SIDE)], [up(0, y) for y in range(SIDE)]]
SHIFTS = [shift(1, 0), shift(0, 1)]
ORBITS = [[across(0, 0)], [up(0, 0)]]
PAIRS = [[across(0, 0), across(1, 0)], [across(0, 0), up(1, 0)]]

TRIANGLE = Problem(3, [[0, 1], [1, 2], [0, 2]], [[0]])  # distance 3
# Columns 0 and 1 are each a logical with column 2, and columns 0 and 1 together are null.
TWINS = Problem(3, [[0, 1, 2]], [[2]])  # distance 2

NO_FEATURES = {"parity": False, "symmetries": [], "derived": [], "null_words": [], "null_word_images": False}


def search(problem, lower, **features):
    rooted = sorted({column for row in problem.observables for column in row})
    plain = NO_FEATURES | {"rule": "search", "roots": [[column] for column in rooted], "surcharges": None}
    return case_of(problem, lower, plain | features)


def with_field(case, index, value):
    problem, lower, proof = case
    hint = list(proof.fields[0])
    hint[index] = value
    return problem, lower, Case(proof.index, proof.name, (tuple(hint),))


def with_long_sums(case, count=None):
    """The first `count` sums for the observables, with so many terms that cancel that Lean adds them as bit sets."""
    permutations = case[2].fields[0][2]
    padded = [(*others, [terms + [0, 0] * 200 for terms in sums[:count]]) for *others, sums in permutations]
    return with_field(case, 2, padded)


HONEST = {
    "plain": {},
    "parity": {"parity": True},
    "symmetries": {"symmetries": SHIFTS, "roots": ORBITS},
    "derived rows": {"derived": [[0, 1], [0, SIDE], [2, 3, 7]]},
    "null words": {"null_words": FACES},
    "null word images": {"symmetries": SHIFTS, "roots": ORBITS, "null_words": FACES[:1], "null_word_images": True},
    "large roots": {"symmetries": SHIFTS, "roots": PAIRS + ORBITS},
    "surcharges": {"null_words": FACES, "surcharges": [column * 7 % 11 for column in range(WIDTH)]},
}
LIGHT = "leads to a logical"
SYMMETRY = "changes a row space or a price"
EXPECTED = {
    **{name: (search(TORUS, 4, **features), ACCEPTED) for name, features in HONEST.items()},
    **{f"{name} past the distance": (search(TORUS, 5, **features), LIGHT) for name, features in HONEST.items()},
    "no roots for a bound of 1": (search(TORUS, 1, roots=[]), ACCEPTED),
    "false parity": (search(TRIANGLE, 4, parity=True), "Parity"),
    "missing root": (search(TORUS, 5, roots=[]), "image of no root"),
    "missing orbit": (search(TORUS, 4, symmetries=SHIFTS, roots=ORBITS[:1]), "image of no root"),
    "only a large root": (search(TRIANGLE, 2, roots=[[0, 1]]), "image of no root"),
    "root that repeats a column": (search(TRIANGLE, 3, roots=[[0, 0], [0]]), "repeats a column"),
    "root past the last column": (search(TRIANGLE, 3, roots=[[3], [0]]), "names no column"),
    "step by no symmetry": (with_field(search(TWINS, 2), 6, [([0], [(0, 0)])]), "image of no root"),
    "permutation that changes the checks": (search(TORUS, 4, symmetries=[exchange(1, 6)]), SYMMETRY),
    "permutation that changes the observables": (search(TWINS, 2, symmetries=[[2, 1, 0]]), SYMMETRY),
    "long sums": (with_long_sums(search(TORUS, 4, **HONEST["symmetries"])), ACCEPTED),
    "long sum that is no observable": (with_long_sums(search(TWINS, 2, symmetries=[[2, 1, 0]])), SYMMETRY),
    "observable without a long sum": (with_long_sums(search(TORUS, 4, **HONEST["symmetries"]), 1), SYMMETRY),
    "map that is no permutation": (search(Problem(3, [], [[2]]), 1, symmetries=[[0, 0, 2]]), SYMMETRY),
    "short permutation": (search(TWINS, 2, symmetries=[[1, 0]]), SYMMETRY),
    "permutation that changes a price": (
        search(TWINS, 3, symmetries=[[1, 0, 2]], surcharges=[0, 1, 0], null_words=[[0, 1]], null_word_images=True),
        SYMMETRY,
    ),
    "surcharge that outweighs a column": (search(TWINS, 3, surcharges=[1 << 15, 0, 0]), "outweigh"),
    "logicals as null words": (search(TORUS, 5, null_words=LOOPS), "not null"),
    "null word that violates a check": (search(TWINS, 3, null_words=[[0], [1]]), "not null"),
    "null word that repeats a column": (search(TWINS, 3, null_words=[[0, 0]]), "not null"),
    "null word past the last column": (search(TWINS, 3, null_words=[[0, 1, 3]]), "not null"),
    "twins of one price": (search(TWINS, 3, null_words=[[0, 1]]), LIGHT),
    "first twin cheaper": (search(TWINS, 3, null_words=[[0, 1]], surcharges=[0, 1, 0]), LIGHT),
    "second twin cheaper": (search(TWINS, 3, null_words=[[0, 1]], surcharges=[1, 0, 0]), LIGHT),
}


@pytest.fixture(scope="module")
def found(checker_program):
    return dict(zip(EXPECTED, verdicts(checker_program, [case for case, _ in EXPECTED.values()]), strict=True))


@pytest.mark.parametrize("name", EXPECTED)
def test_verdict(found, name):
    assert EXPECTED[name][1] in found[name]


def holds_in_python(problem, lower):
    rule = verify.Search(verify.Problem(*problem), lower, NO_FEATURES | {"roots": problem.observables}, "distance")
    try:
        verify.follow_log(rule, verify.Reader(io.BytesIO(bytes([verify.REPLAY])).read))
    except verify.Rejected:
        return False
    return True


def test_planted_words_are_found_and_lighter_bounds_hold(checker_program):
    """These trees have room enough for erasure, and to be cut into several jobs."""
    cases, truths = [], []
    for seed in range(12):
        rng = random.Random(seed)
        width = rng.choice([40, 90])
        word = rng.sample(range(width), rng.randint(7, 12))
        problem = Problem(width, planted_checks(rng, width, word), [word[:1]])
        distance = next(weight for weight in range(1, len(word) + 1) if not holds_in_python(problem, weight + 1))
        cases += [search(problem, distance), search(problem, distance + 1)]
        truths += [True, False]
    assert [verdict == ACCEPTED for verdict in verdicts(checker_program, cases)] == truths
