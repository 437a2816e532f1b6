import numpy as np
import pytest
import scipy.io
import scipy.sparse

from certify.errors import InputError
from certify.formats.load import load_source
from certify.formats.matrices import matlab
from tests.formats.samples import HX, HZ, SHOR


@pytest.fixture
def path(tmp_path):
    return tmp_path / "code.mat"


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("container", [np.asarray, scipy.sparse.csc_array])
@pytest.mark.parametrize("dtype", [bool, np.uint8, float])
def test_a_workspace(path, compressed, container, dtype):
    arrays = {"Hx": container(HX.astype(dtype)), "Hz": container(HZ.astype(dtype))}
    scipy.io.savemat(path, arrays | {"n": 9, "name": "Shor", "E": [[3, 4]]}, do_compression=compressed)
    source = load_source(path)
    assert source.code == SHOR and source.notes == (f"{path}: these arrays were not read: 'E'",)


def test_a_file_that_unpacks_past_the_limit(path, monkeypatch):
    scipy.io.savemat(path, {"hx": np.zeros((1000, 1000))}, do_compression=True)
    monkeypatch.setattr(matlab, "MAX_BYTES", 1 << 20)
    with pytest.raises(InputError, match="unpacks to more than 1 MiB"):
        load_source(path, HZ)


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.thorough
def test_damage_is_never_a_crash(path, compressed):
    scipy.io.savemat(path, {"hx": HX, "hz": scipy.sparse.csc_array(HZ.astype(float))}, do_compression=compressed)
    good = path.read_bytes()
    for position in range(124, len(good), 1 if not compressed else 5):
        flipped = good[:position] + bytes([good[position] ^ 0x55]) + good[position + 1 :]
        for damaged in (good[:position], flipped)[position % 8 > 0 :]:
            path.write_bytes(damaged)
            try:
                # Only a compressed file has a checksum.
                assert load_source(path).code == SHOR or not compressed
            except InputError as error:
                assert "code.mat" in str(error)


def test_a_struct_and_version_4(path):
    scipy.io.savemat(path, {"code": {"Hx": HX, "Hz": HZ, "n": 9}})
    assert load_source(path).code == SHOR
    scipy.io.savemat(path, {"Hx": HX.astype(float), "Hz": HZ.astype(float)}, format="4")
    assert load_source(path).code == SHOR
