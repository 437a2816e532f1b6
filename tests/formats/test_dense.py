import numpy as np
import pytest

from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.load import load_source
from tests.formats.samples import DENSE_HX, HX, HZ, SHOR, array, read_matrix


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
        table(".", "1", " "),
        table(".", "1", ""),
        "2×9 SparseMatrixCSC{Int64, Int64} with 12 stored entries:\n" + table("⋅", "1", "  "),
        f"H = Matrix(GF(2), {HX.tolist()})",
        f"H = matrix(GF(2), 2, 9, {HX.tolist()})",
        f"H := Matrix(GF(2), 2, 9, {HX.ravel().tolist()});",
        f"H := KMatrixSpace(GF(2), 2, 9) ! {HX.ravel().tolist()};",
        f"H := {HX.tolist()} * Z(2);",
        str(HX.tolist()).replace("0", "0*Z(2)").replace("1", "Z(2)^0"),
        str(HX.tolist()).replace("0", "0*Z(2)").replace("1", "Z(2)^0").replace("],", "],\n"),
        ",a,b,c,d,e,f,g,h,i\nleft,1,1,1,1,1,1,0,0,0\nright,0,0,0,1,1,1,1,1,1\n",
        f"GF({HX.tolist()}, order=2)",
        "Hx = 111111000\n     000111111\n",
        "S1: 1 1 1 1 1 1 0 0 0\nS2: 0 0 0 1 1 1 1 1 1\n",
        '"",' + ",".join(f'"V{i}"' for i in range(1, 10)) + '\n"1",1,1,1,1,1,1,0,0,0\n"2",0,0,0,1,1,1,1,1,1\n',
        "   a  b  c  d  e  f  g  h  i\n0  1  1  1  1  1  1  0  0  0\n1  0  0  0  1  1  1  1  1  1\n",
        " ".join(f"[,{i}]" for i in range(1, 10)) + "\n[1,] 1 1 1 1 1 1 0 0 0\n[2,] 0 0 0 1 1 1 1 1 1\n",
        "# index," + ",".join(f"q{i}" for i in range(9)) + "\n0,1,1,1,1,1,1,0,0,0\n1,0,0,0,1,1,1,1,1,1\n",
        ",0,1,2,3,4,5,6,7,8\n0,1,1,1,1,1,1,0,0,0\n1,0,0,0,1,1,1,1,1,1\n",
    ],
)
def test_ways_to_write_a_matrix(with_hx, text):
    assert with_hx("h.txt", text) == SHOR


@pytest.mark.parametrize("heading", ["{} =", "{}:", "# {}", "{}"])
def test_both_matrices_in_one_file(write, heading):
    text = "\n".join([heading.format("H_X"), DENSE_HX, heading.format("H_Z"), str(HZ)])
    path = write("shor.txt", text)
    assert load_source(path).code == load_source(path, path).code == SHOR


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (DENSE_HX, []),
        ("Shor\n" + DENSE_HX, ["line 1 was taken for a title: 'Shor'"]),
        ("2 9\n" + DENSE_HX, ["line 1 was read as the shape of the matrix"]),
        (",a,b,c\n0,1,1,0\n", ["line 1 was taken for a header", "first column was taken for an index"]),
        ("1 -1 0\n", ["-1 were read as 1"]),
        ("110\n011\n\n101\n", ["2 blocks of rows were read as one matrix"]),
        ("1\n1\n", ["a single column was read as a row"]),
    ],
)
def test_every_guess_is_stated(write, text, notes):
    stated = (source := load_source(write("h.txt", text), form="generator")).notes + source.warnings
    assert all(part in note for part, note in zip(notes, stated, strict=True))


@pytest.mark.parametrize("show", [str, repr])
def test_rows_that_numpy_wraps(write, show):
    matrix = np.random.default_rng(0).integers(0, 2, (3, 100))
    read = read_matrix(write("h.txt", show(matrix)))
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
        ("1 1 0\nHZ\n0 1 1\n", "line 2: a second matrix"),
        ("1,,1\n,1,1\n", "line 1: a cell is empty"),
        ("1\t\t1\n\t1\t1\n", "line 2: a cell is empty"),
        ("1,1,\n,1,1\n", "line 2: a cell is empty"),
        ("#N/A,1,0\n0,1,1\n", "line 1: expected 0 or 1, found '#N/A'"),
        ("3 4\n1 1 0 0\n0 1 1 0\n", "line 1 reads as a shape, but 2 rows"),
        ("[[1 1 0]\n [0 1 1]\n", "before its brackets are closed"),
        ("A = [[1 1]]\nB = [[1 1]]\n", "line 2: a second matrix"),
        ("A = 110\n    011\nB = 101\n", "line 3: expected a row like those above"),
        ("110\n011\n# logicals\n100\n", "line 3: a second matrix"),
        ("X 1111\nX 1100\nZ 1111\n", "name different matrices"),
        ("Steane 1010101\n0110011\n", "line 1: .* neither a clean row of 7 entries nor clearly a title"),
        ("Hx = 1 0 1 0 1 O 1\n0 1 1 0 0 1 1\n", "line 1: .* neither a clean row"),
        ("1 w w 0\n0 1 1 0\n", "line 1: .* neither a clean row"),
        ("NaN,NaN,NaN\n0,1,1\n", "line 1: .* neither a clean row"),
        ("row 0 1 1 0\nrow 1 0 1 1\n", "may belong to the label or to the row"),
        ("0,1,1\n1,0,1\n2,1,0\n", "no header says that it is an index"),
        ("foo,q0,q1,q2\n0,1,1,0\n1,0,1,1\n", "'foo', may be a qubit or number the rows"),
        ("q0,q1,q2,sign\n1,1,0,1\n", "the column 'sign' is no qubit"),
        ("q0,q1,q2,\n1,1,1,0\n", "a column other than the first has no name"),
        ("q0,q1,q2,index\n1,1,1,0\n", "the column 'index' is no qubit"),
        ("q0,q1,q2,q3\n1,1,1,\n1,1,0,\n", "names 4 columns, but the rows have 3"),
        ("alice,bob,carol\n0,1,1,0\n", "may be a title, or a header"),
        ("0001 0000\n", "may be one entry or several"),
        ("[1 1 0; 0 1 1]'", "transpose"),
        ("circulant([1, 1, 0])", "'circulant' is not evaluated"),
        ("1 - np.array([[1, 1, 0]])", "unexpected"),
        ("Matrix(GF(3), [[1, 0, 1]])", r"GF\(3\)"),
        ("Matrix(GF(2), 2, 3, [1, 0, 1])", "2 by 3, but has 3 entries"),
        ("0 3 5\n2 4 9\n", "no binary matrix. Lists of qubits go in JSON"),
        ("[[1 1]]\n[[1 1]]\n", "line 2: a second matrix"),
        (str(np.eye(100, dtype=int)), "parts left out"),
    ],
)
def test_damage(write, text, reason):
    with pytest.raises(InputError, match=reason):
        load_source(write("h.txt", text), form="generator")


def test_a_rule_down_the_middle_of_a_latex_array_divides_x_from_z(write):
    text = "\\begin{array}{cc|cc}\n1 & 1 & 0 & 0 \\\\\n0 & 0 & 1 & 1\n\\end{array}\n"
    code = load_source(write("code.tex", text)).code
    assert (code.hx, code.hz) == (((0, 1),), ((0, 1),))


def test_comments_on_the_halves_of_symplectic_rows_do_not_divide_them(write):
    path = write("code.txt", "# X checks\n1 1 1 1 0 0 0 0\n# Z checks\n0 0 0 0 1 1 1 1\n")
    assert load_source(path, form="symplectic").code.n == 4


def test_comments_cannot_turn_checks_into_logicals(write):
    with pytest.raises(InputError, match="they may be checks"):
        load_source(write("code.txt", "# Hx\n1 1 1 1\n# Hz\n1 1 1 1\n# Lx\n1 1 0 0\n# Lz\n1 1 0 0\n"))
