import numpy as np
import pytest
import scipy.sparse

from certify.codes.css import LogicalBasis
from certify.errors import InputError
from certify.formats.load import load_source
from tests.formats.samples import HX, HZ, SHOR, SHOR_LX, SHOR_LZ, array, read_matrix


@pytest.fixture
def path(tmp_path):
    return tmp_path / "code.npz"


@pytest.mark.parametrize(("x", "z"), [("hx", "hz"), ("Hx", "Hz"), ("HX", "HZ"), ("H_X", "H_Z")])
@pytest.mark.parametrize("dtype", [bool, np.uint8, ">i4", np.float16, np.float64])
def test_keys_and_types(path, x, z, dtype):
    np.savez_compressed(path, **{z: np.asfortranarray(HZ.astype(dtype)), x: HX.astype(dtype)})
    assert load_source(path).code == SHOR


def test_a_basis_is_kept_and_other_arrays_are_not_opened(path):
    np.savez(path, HX=HX, HZ=HZ, LX=array(SHOR_LX), LZ=array(SHOR_LZ)[0], notes=np.array({"a": 1}))
    assert load_source(path).basis == LogicalBasis(SHOR_LX, SHOR_LZ)


def test_one_matrix_in_each_file(tmp_path):
    np.save(tmp_path / "a.npy", HX)
    np.savez(tmp_path / "b.npz", HZ)
    assert load_source(tmp_path / "a.npy", tmp_path / "b.npz").code == SHOR


def test_an_array_that_is_named_for_its_form(path):
    np.savez(path, parity_checks=HZ, seed=[3, 4])
    source = load_source(path)
    assert source.code.checks == SHOR.hz and source.notes == (f"{path}: these arrays were not read: 'seed'",)


def test_a_matrix_named_for_the_other_side_is_refused(tmp_path):
    np.savez(tmp_path / "a.npz", hz=HZ)
    with pytest.raises(InputError, match="holds H_Z, but is given as H_X"):
        load_source(tmp_path / "a.npz", HX)


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_nothing_is_unpickled(path, tmp_path):
    np.savez(path, hx=np.array(Trap(tmp_path / "sprung")), hz=HZ)
    with pytest.raises(InputError, match=r"array 'hx': pickled.*numpy\.savez.*save_npz"):
        load_source(path)
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    ("arrays", "reason"),
    [
        ({"arr_0": HX, "arr_1": HZ}, "expected arrays named hx and hz, found 'arr_0', 'arr_1'"),
        ({"hx": HX[:1], "H_X": HX, "hz": HZ}, "'H_X' was not used, but could be more rows"),
        ({"hx": HX, "hz": HZ, "lx": HX}, "both L_X and L_Z"),
        ({"hx": HX, "hz": HZ, "lx": HX[:, :8], "lz": HX}, "L_X has 8 columns, but the code has 9"),
        ({"hx": HX, "hz": HZ[:, :8]}, "H_X has 9 columns and H_Z has 8"),
        ({"hx": HX * 2, "hz": HZ}, "array 'hx': row 0, column 0 .*the entry 2"),
        ({"hx": HX * np.nan, "hz": HZ}, "the entry nan"),
        ({"hx": HX[None], "hz": HZ}, "3 dimensions"),
        ({"hx": HX.astype(str), "hz": HZ}, "booleans, integers or floats"),
    ],
)
def test_refusals(path, arrays, reason):
    np.savez(path, **arrays)
    with pytest.raises(InputError, match=reason):
        load_source(path)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
@pytest.mark.parametrize("container", [scipy.sparse.csr_matrix, scipy.sparse.csr_array])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.float64])
def test_scipy_layouts(path, layout, container, dtype):
    matrix = container(HZ.astype(dtype))
    scipy.sparse.save_npz(path, matrix.tobsr((2, 3)) if layout == "bsr" else matrix.asformat(layout))
    assert load_source(HX, path).code == SHOR


def test_stored_zeros_and_repeats(path):
    scipy.sparse.save_npz(path, scipy.sparse.coo_matrix(([1.0, 0.0, 1.0], ([0, 0, 1], [2, 1, 0])), shape=(3, 4)))
    assert read_matrix(path).rows == ((2,), (0,), ())
    scipy.sparse.save_npz(path, scipy.sparse.coo_matrix(([True] * 3, ([0, 0, 0], [2, 1, 2])), shape=(1, 4)))
    with pytest.raises(InputError, match=r"row 0, column 2 .*is repeated"):
        read_matrix(path)
    assert read_matrix(path, "sum").rows == ((1,),)
    assert read_matrix(path, "overwrite").rows == ((1, 2),)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"indptr": [0, 3, 2]}, "indptr"),
        ({"indices": [0, 7]}, "indices must be < 2"),
        ({"indices": [0.5, 1]}, "must be integers"),
        ({"format": "lil"}, "format lil"),
    ],
)
def test_an_inconsistent_sparse_matrix(path, change, reason):
    np.savez(
        path, **{"format": "csr", "shape": [2, 2], "data": [1, 1], "indices": [0, 1], "indptr": [0, 1, 2]} | change
    )
    with pytest.raises(InputError, match=reason):
        read_matrix(path)


def test_a_damaged_file_is_refused_or_still_right(path):
    np.savez_compressed(path, hx=HX, hz=HZ)
    good = path.read_bytes()
    for position in range(len(good)):
        for damaged in (good[:position], good[:position] + bytes([good[position] ^ 0x55]) + good[position + 1 :]):
            path.write_bytes(damaged)
            try:
                assert load_source(path).code == SHOR
            except InputError as error:
                assert "code.npz" in str(error)
