import numpy as np
import pytest

from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.detect import read_file
from certify.formats.load import load_source
from tests.formats.samples import DENSE_HX, HX, SHOR, array


def table(zero, one, separator):
    return "".join(separator.join(one if bit else zero for bit in row) + "\n" for row in HX)


@pytest.mark.parametrize(
    "text",
    [
        table("0.000000000000000000e+00", "1.000000000000000000e+00", " "),
        table("0", "1", ""),
        table("0", "-1", " "),
        table("FALSE", "TRUE", ","),
        table("0,0", "1,0", ";"),
        table("0,00", "1,00", "\t"),
        table("0", "1,0", ";"),
        table('"0,0"', '"1,0"', ","),
        str(HX),
        str(HX.astype(float)),
        repr(HX),
        repr(HX.astype(bool)),
        str(HX.tolist()),
        "Hx = np.array(" + str(HX.tolist()) + ", dtype=int)",
        "Hx = np.array([\n" + ",\n".join(map(str, HX.tolist())) + ",\n])",
        str(HX.tolist()).replace("[", "{").replace("]", "}"),
        "H = [1 1 1 1 1 1 0 0 0; 0 0 0 1 1 1 1 1 1];",
        "H = [\n" + DENSE_HX + "]",
        "[1 1 1 1 1 1 0 0 0]\n[0 0 0 1 1 1 1 1 1]",
        '["111111000", "000111111"]',
        "2 9\n" + DENSE_HX,
        "2 9\n" + table("0", "1", ""),
        "H_X\n" + DENSE_HX,
        "X\n" + DENSE_HX,
        "Table 1\n" + DENSE_HX,
        ",".join(f"q{i}" for i in range(9)) + "\n" + table("0", "1", ","),
        "0,1,2,3,4,5,6,7,8\n" + table("0", "1", ","),
        ",0,1,2,3,4,5,6,7,8\n0,1,1,1,1,1,1,0,0,0\n1,0,0,0,1,1,1,1,1,1\n",
    ],
)
def test_ways_to_write_a_matrix(with_hx, text):
    assert with_hx("h.txt", text) == SHOR


@pytest.mark.parametrize("show", [str, repr])
def test_rows_that_numpy_wraps(write, show):
    matrix = np.random.default_rng(0).integers(0, 2, (3, 100))
    read = read_file(write("h.txt", show(matrix)))
    assert np.array_equal(array(read.rows, read.width), matrix)


@pytest.mark.parametrize("text", ["1 1 1 1", "1111", "[1, 1, 1, 1]", "[[1 1 1 1]]", "1.0\n1.0\n1.0\n1.0\n"])
def test_a_single_row(write, text):
    path = write("h.txt", text)
    assert load_source(path, path).code == CSSCode(4, ((0, 1, 2, 3),), ((0, 1, 2, 3),))


@pytest.mark.parametrize("text", ["", "# none\n", "[]"])
def test_an_empty_side_is_a_classical_code(write, text):
    assert load_source(write("hx.txt", text), write("hz.txt", "110\n011\n")).code == CSSCode(3, (), ((0, 1), (1, 2)))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1 1 0\n1 1\n", "line 2: this row has 2 entries, and the first has 3"),
        ("1 1 0\n1 2 0\n", "line 2: the entry 2 is not 0, 1 or -1"),
        ("1 1 0\n1 0.5 0\n", "line 2: expected 0 or 1, found '0.5'"),
        ("1 1 0\n1 nan 0\n", "line 2: expected 0 or 1"),
        ("1 l 0\n1 1 0\n", "line 1: expected 0 or 1, found 'l'"),
        ("11O0\n1100\n", "line 1: expected 0 or 1, found '11O0'"),
        ("1 1 0\nHZ\n0 1 1\n", "line 2: expected 0 or 1, found 'HZ'"),
        ("1,,1\n,1,1\n", "line 1: a cell is empty"),
        ("1\t\t1\n\t1\t1\n", "line 1: a cell is empty"),
        ("1,1,\n,1,1\n", "line 2: a cell is empty"),
        ("#N/A,1,0\n0,1,1\n", "line 1: expected 0 or 1, found '#N/A'"),
        ("3 4\n1 1 0 0\n0 1 1 0\n", "line 1 reads as a shape, but 2 rows"),
        ("[[1 1 0]\n [0 1 1]\n", "before its brackets are closed"),
        ("HX = [[1 1]]\nHZ = [[1 1]]\n", "line 2: a second matrix"),
        ("[[1 1]]\n[[1 1]]\n", "line 2: a second matrix"),
        (str(np.eye(100, dtype=int)), "parts left out"),
    ],
)
def test_damage(write, text, reason):
    with pytest.raises(InputError, match=reason):
        read_file(write("h.txt", text))
