import numpy as np
import pytest

from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.load import load_source
from tests.formats.samples import HX, HZ, MACKAY_HX, SHOR, array


def rows_first(matrix):
    """Unpadded, as `ldpc` writes it. Given the transpose, this is columns first."""
    halves = (matrix, matrix.T)
    lines = [matrix.shape, [half.sum(axis=1).max() for half in halves], *(half.sum(axis=1) for half in halves)]
    lines += [np.flatnonzero(row) + 1 for half in halves for row in half]
    return "".join("".join(f"{number} " for number in line) + "\n" for line in lines)


@pytest.fixture
def load(write):
    return lambda x, z: load_source(write("hx.alist", x), write("hz.alist", z)).code


@pytest.mark.parametrize("x", [MACKAY_HX, rows_first(HX), rows_first(HX.T)])
@pytest.mark.parametrize("z", [rows_first(HZ), rows_first(HZ.T)])
def test_either_way_up(load, x, z):
    assert load(x, z) == SHOR


def test_commutation_decides_when_the_sizes_cannot(load):
    code = CSSCode(5, ((0, 1, 2, 3), (2, 3)), ((0, 1), (2, 3, 4)))
    hx, hz = array(code.hx, 5), array(code.hz, 5)
    assert "\n\n" in rows_first(hx), "the unchecked qubit is an empty line"
    assert load(rows_first(hx), rows_first(hz)) == code
    assert load(rows_first(hx.T), rows_first(hz.T)) == code


def test_two_valid_readings_are_refused(load):
    text = rows_first(np.ones((2, 4), dtype=int))
    with pytest.raises(InputError, match="whichever way up"):
        load(text, text)


def test_padding_settles_two_valid_readings(load):
    text = "3 2\n2 2\n2 2 0\n2 2\n1 2\n1 2\n0 0\n1 2\n1 2\n"
    assert load(text, text) == CSSCode(3, ((0, 1), (0, 1)), ((0, 1), (0, 1)))


def test_checks_that_commute_in_no_reading_are_named(load):
    hz = HZ.copy()
    hz[4, 8] = 1
    with pytest.raises(InputError, match="row 1 of H_X and row 4 of H_Z"):
        load(rows_first(HX), rows_first(hz))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (MACKAY_HX.replace("4 5 6 7 8 9", "3 5 6 7 8 9"), "different matrices"),
        (MACKAY_HX.replace("4 5 6 7 8 9", "4 4 6 7 8 9"), "line 15: an index is repeated"),
        (MACKAY_HX.replace("4 5 6 7 8 9", "4 5 6 7 8 10"), "line 15: expected indices from 1 to 9, found 10"),
        (MACKAY_HX[:-4], "ends in its indices"),
        (MACKAY_HX + "1\n", "line 16: .*goes on"),
        ("9 2 1\n", "line 1: expected the numbers of columns and rows"),
    ],
)
def test_damage(with_hx, text, reason):
    with pytest.raises(InputError, match=reason):
        with_hx("h.alist", text)
