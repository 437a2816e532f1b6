from certify.distance.null_words import find_null_words
from certify.distance.tuning import Tuning
from certify.problem import Problem
from tests.distance.problems import null_words_up_to, random_problem, two_bases


def pairs_up_within_checks(problem, word):
    def meet(a, b):
        return any(a in row and b in row for row in problem.checks)

    a, b, c, *rest = word
    if not rest:
        return meet(a, b) or meet(a, c) or meet(b, c)
    return any(meet(a, p) and meet(q, r) for p, q, r in [(b, c, *rest), (c, b, *rest), (*rest, b, c)])


def test_all_light_null_words_are_found_and_nothing_else():
    weights = set()
    for problem in [*map(random_problem, range(150)), *map(two_bases, range(10))]:
        found = find_null_words(problem)
        assert sorted(found) == sorted(w for w in null_words_up_to(problem, 4) if pairs_up_within_checks(problem, w))
        weights.update(map(len, found))
    assert weights == {3, 4}


def test_a_problem_without_checks():
    assert find_null_words(Problem(2, (), ((0, 1),))) == ()


def test_a_weight_with_too_many_words_is_left_out():
    problem = two_bases(0)
    triples = [word for word in find_null_words(problem) if len(word) == 3]
    assert list(find_null_words(problem, Tuning(most_null_words=len(triples)))) == triples
