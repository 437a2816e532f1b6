import numpy as np
import pytest

from certify.construction.expansion import expand_checks
from certify.discover.coefficients import Mirror, check_weight, draw_coefficients, find_mirror
from certify.discover.family import load_family
from certify.discover.partitions import draw_partitions
from certify.discover.stages import allows_girth_six, solve_exponents
from tests.discover.support import recipe_of

FIRST_M = load_family("pp-416-104-17").partitions
SECOND_M = load_family("pp-448-112-18").partitions


@pytest.mark.parametrize(
    ("partitions", "size", "count"),
    [(SECOND_M, 17, 17**6), (SECOND_M, 20, 20**6), (FIRST_M, 17, 17**5), (FIRST_M, 20, 2 * 20**5)],
)
def test_the_papers_first_array_has_torsion_at_even_sizes(partitions, size, count):
    assert solve_exponents(partitions, size).count == count


def test_the_exchange_of_the_paper_is_found():
    assert find_mirror(SECOND_M) == Mirror(-1, (0, 1, 2), (5, 7, 4, 6, 2, 0, 3, 1))


def test_one_partition_everywhere_forces_four_cycles():
    assert allows_girth_six(SECOND_M, 17)
    assert not allows_girth_six(((SECOND_M[0][0],) * 3,) * 3, 17)


@pytest.mark.parametrize(("rows", "width", "size"), [(2, 6, 9), (3, 8, 20), (3, 10, 23), (4, 10, 30), (5, 12, 49)])
def test_generated_arrays_give_commuting_checks_of_the_weight_asked_for(rows, width, size):
    source = np.random.PCG64(3)
    partitions = draw_partitions(rows, width, size, source)
    assert allows_girth_six(partitions, size)
    coefficients = draw_coefficients(partitions, width + 2, source)
    for shifts in solve_exponents(partitions, size).sample(3, source):
        # This checks both conditions pair by pair, and then that the binary checks commute.
        code = expand_checks(recipe_of(size, shifts.reshape(2 * rows, width), coefficients, partitions))
        assert max(map(len, code.hx + code.hz)) == check_weight(coefficients) <= width + 2
