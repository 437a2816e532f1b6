from certify.problem import Problem
from tests.distance.oracles import STEANE
from tests.distance.problems import lightest_weight, random_problem
from tests.distance.sides import problem_of


def test_elimination_finds_a_logical_exactly_when_there_is_one():
    answers = set()
    for problem in map(random_problem, range(400)):
        logical = problem.any_logical()
        assert (logical is None) == (lightest_weight(problem) is None)
        assert logical is None or problem.is_logical(logical)
        answers.add(logical is None)
    assert answers == {False, True}


def test_words_that_are_no_logicals():
    problem = problem_of(STEANE)
    assert problem.is_logical((0, 1, 2))
    for word in [(), (0, 2, 4, 6), (0, 1), (0, 1, 2, 2, 2), (0, 1, 2, 7), (-1, 0, 1, 2)]:
        assert not problem.is_logical(word)


def test_the_sides_of_a_code_are_dual():
    x, z = problem_of(STEANE, "x"), problem_of(STEANE, "z")
    assert x.is_dual_to(z)
    assert not x.is_dual_to(Problem(z.width, z.checks, z.observables, z.null_words))


def test_parity_by_elimination():
    assert Problem(4, ((0, 1), (2, 3)), ((0,),)).has_even_kernel
    assert not Problem(4, ((0, 1), (1, 2, 3)), ((0,),)).has_even_kernel


def test_a_restriction_keeps_checks_and_observables_apart():
    restricted = Problem(4, ((0,), (1, 2), (2, 3)), ((0,), (3,))).restricted_to([2, 3])
    assert (restricted.checks, restricted.observables) == (((0,), (0, 1)), ((1,),))
