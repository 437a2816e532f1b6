from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.discover.congruences import solve


def spanned(solutions):
    coordinates = np.array(list(product(*map(range, solutions.orders))), dtype=np.int64)
    return [tuple(row) for row in coordinates @ solutions.generators % solutions.modulus]


@given(
    st.sampled_from([2, 4, 6, 7, 8, 9, 12]), st.lists(st.tuples(*[st.integers(-12, 12)] * 3), min_size=1, max_size=5)
)
def test_each_solution_is_spanned_exactly_once(modulus, rows):
    equations = np.array(rows)
    expected = [x for x in product(range(modulus), repeat=3) if not (equations @ x % modulus).any()]
    solutions = solve(equations, modulus)
    assert sorted(spanned(solutions)) == expected
    assert solutions.count == len(expected)


@pytest.mark.parametrize(("modulus", "expected"), [(20, [(0,), (10,)]), (21, [(0,)])])
def test_an_even_modulus_has_torsion_solutions(modulus, expected):
    assert spanned(solve(np.array([[2]]), modulus)) == expected


def test_samples_reach_every_solution():
    solutions = solve(np.array([[2, 4, 0], [0, 3, 3]]), 6)
    assert set(map(tuple, solutions.sample(2000, np.random.PCG64(1)))) == set(spanned(solutions))
