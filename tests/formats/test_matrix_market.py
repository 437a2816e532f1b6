import numpy as np
import pytest
import scipy.io
import scipy.sparse

from certify.codes.css import CSSCode
from certify.codes.stabilizer import StabilizerCode
from certify.errors import InputError
from certify.formats.load import load_source
from tests.formats.samples import HX, MARKET_HX, SHOR, array, read_matrix

BANNER = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize("dtype", [np.uint8, np.uint64, np.int64, np.float64])
@pytest.mark.parametrize("container", [np.asarray, scipy.sparse.coo_array, scipy.sparse.csr_matrix])
@pytest.mark.parametrize("matrix", [HX, np.array([[1, 1, 0], [1, 0, 1], [0, 1, 1]])], ids=["general", "symmetric"])
def test_whatever_scipy_picks(tmp_path, matrix, container, dtype):
    scipy.io.mmwrite(tmp_path / "h.mtx", container(matrix.astype(dtype)))
    read = read_matrix(tmp_path / "h.mtx")
    assert np.array_equal(array(read.rows, read.width), matrix)


@pytest.mark.parametrize("container", [np.asarray, scipy.sparse.coo_array])
def test_a_skew_symmetric_boundary_map(tmp_path, container):
    scipy.io.mmwrite(tmp_path / "h.mtx", container(np.array([[0, 1, 0], [-1, 0, -1], [0, 1, 0]])))
    assert "skew" in (tmp_path / "h.mtx").read_text()
    assert read_matrix(tmp_path / "h.mtx").rows == ((1,), (0, 2), (1,))


def test_a_pattern(tmp_path):
    scipy.io.mmwrite(tmp_path / "h.mtx", scipy.sparse.coo_array(HX), field="pattern")
    assert read_matrix(tmp_path / "h.mtx").rows == SHOR.hx


def test_comments_disorder_signs_and_stored_zeros(write):
    text = BANNER + "%% {5,5} [[4,2,2]]\n%\n\n2 4 4\n2 4 -1\n\n1 3 1\n% late\n1 2 0\n1 1 −1\n"
    assert read_matrix(write("h.mtx", text)).rows == ((0, 2), (3,))


def test_a_repeated_entry_needs_a_rule(write):
    path = write("l.mmx", BANNER + "1 3 5\n1 1 1\n1 2 1\n1 2 1\n1 3 1\n1 3 0\n")
    with pytest.raises(InputError, match=r"l\.mmx: line 5: the entry in row 1, column 2 is repeated.*--repeated"):
        read_matrix(path)
    assert read_matrix(path, "sum").rows == ((0, 2),)
    assert read_matrix(path, "overwrite").rows == ((0, 1),)


def test_both_triangles_of_a_symmetric_matrix_are_a_repeat(write):
    with pytest.raises(InputError, match=r"line 4.*repeated"):
        read_matrix(write("h.mtx", BANNER.replace("general", "symmetric") + "2 2 2\n2 1 1\n1 2 1\n"))


def test_values_are_reduced_only_when_the_field_is_declared(write):
    body = "1 3 3\n1 1 3\n1 2 2\n1 3 1\n"
    assert read_matrix(write("h.mtx", BANNER + "% Field: GF(2)\n" + body)).rows == ((0, 2),)
    with pytest.raises(InputError, match="line 3: the entry 3 is not 0, 1 or -1"):
        read_matrix(write("h.mtx", BANNER + body))


@pytest.mark.parametrize(
    "comment", ["% Field: GF(7)", "%% field:GF(4)", "% Field: GF(2^3) PrimitiveP(x): x^3+x+1", "% Field: GF(23)"]
)
def test_other_fields(write, comment):
    with pytest.raises(InputError, match=r"line 2: the matrix is over the field .*only GF\(2\)"):
        read_matrix(write("h.mtx", f"{BANNER}{comment}\n1 1 1\n1 1 1\n"))


def test_complex_entries_are_x_and_z_parts(write):
    banner = BANNER.replace("integer", "complex")
    path = write("bell.mtx", banner + "2 2 4\n1 1 1 0\n1 2 -1 0\n2 1 0 1\n2 2 0 1\n")
    assert load_source(path).code == CSSCode(2, ((0, 1),), ((0, 1),))
    assert load_source(write("xy.mtx", banner + "1 2 2\n1 1 1 0\n1 2 1 1\n")).code == StabilizerCode(2, ((0, 1, 3),))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (MARKET_HX[:-6], "promises 12 entries, but the file ends after 11"),
        (MARKET_HX + "1 9 1\n", "line 15: the header promises 12 entries, and there are more"),
        (BANNER + "2 9 1\n0 1 1\n", "line 3: row 0.*counts from 1"),
        (BANNER + "2 9 1\n1 10 1\n", "line 3: .*outside the 2 by 9"),
        (BANNER + "2 9 1\n1 1\n", "line 3: .*3 numbers, found 2"),
        (BANNER + "2 9 1\n1 1 0.5\n", "line 3: expected a whole number, found '0.5'"),
        (BANNER + "2 9\n", "line 2: expected the numbers of rows, columns and entries"),
        (BANNER, "ends before"),
        (BANNER.replace("general", "symmetric") + "2 9 0\n", "must be square"),
        (BANNER.replace("integer", "quaternion") + "2 9 0\n", "line 1: expected a banner"),
        ("2 9 1\n1 1 1\n", "starts with a line like"),
    ],
)
def test_damage(write, text, reason):
    with pytest.raises(InputError, match=reason):
        read_matrix(write("h.mtx", text))
