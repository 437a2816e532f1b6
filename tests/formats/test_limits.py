"""Sizes past the limits are refused from the header alone: these files claim far more than they hold."""

import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import pytest
import scipy.sparse

from certify.errors import InputError
from certify.formats.load import load_source
from certify.formats.locating import detect
from tests.formats.samples import HZ, SHOR, SHOR_LX, SHOR_LZ
from tests.formats.test_json import certificate

BANNER = "%%MatrixMarket matrix coordinate integer general\n"


def header(shape, dtype="|u1"):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {"descr": dtype, "fortran_order": False, "shape": shape})
    return stream.getvalue()


def archive(method=zipfile.ZIP_DEFLATED, **members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as file:
        for name, content in members.items():
            file.writestr(f"{name}.npy", content)
    return stream.getvalue()


def sparse(shape, data):
    return archive(format=header((), "|S3") + b"csr", shape=header((2,), "<i8") + np.array(shape).tobytes(), data=data)


CASES = {
    "mtx columns": (BANNER + "1 131073 0\n", "131,073 columns; the limit is 131,072"),
    "mtx rows": (BANNER + "1000000000000 9 0\n", "rows; the limit is 262,144"),
    "mtx entries": (BANNER + "9 9 16777217\n", "the limit is 16,777,216"),
    "mtx array": (BANNER.replace("coordinate", "array") + "1000 131072\n1\n", "ends after 1"),
    "npy columns": (header((1, 10**12)), "columns; the limit"),
    "npy bytes": (header((262_144, 131_072)), "the limit is 2,147,483,648"),
    "npy cut short": (header((10_000, 100_000)), "cut short"),
    "npy negative": (header((-1, 9)), "header is damaged"),
    "npy header length": (b"\x93NUMPY\x02\x00\xff\xff\xff\xff", "header is damaged"),
    "npz bomb": (archive(hx=header((200_000, 100_000)) + bytes(1 << 20), hz=header((1, 1))), "the limit"),
    "npz bzip2": (archive(zipfile.ZIP_BZIP2, hx=header((1, 1))), "compressed in a way"),
    "sparse shape": (sparse([10**9, 9], header((0,))), "rows; the limit"),
    "sparse data": (sparse([9, 9], header((10**10,))), "the limit"),
    "sparse item": (sparse([9, 9], header((1,), "|S1000000000")), "cannot hold"),
    "challenge": ({"n": 10**12, "checks": {"X": [], "Z": []}}, "the limit is 131,072"),
    "recipe": ({"P": 10**9, "field": 2, "E": [[0, 0]], "D": [[0, 0]]}, "supported range"),
    "dense": ("0" * 2_000_000, "columns; the limit"),
    "pauli": ("X" * 131_073, "columns; the limit"),
}


@pytest.mark.parametrize("case", CASES)
def test_refused_in_little_memory(write, case):
    content, reason = CASES[case]
    path = write("input", content)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=reason):
            load_source(path, HZ)
        assert tracemalloc.get_traced_memory()[1] < 16 << 20
    finally:
        tracemalloc.stop()


def test_an_alist_header(with_hx):
    with pytest.raises(InputError, match="the limits are 131,072 qubits"):
        with_hx("h.alist", "1000000000 1000000000\n3 3\n")


def test_matrices_in_memory():
    with pytest.raises(InputError, match=r"H_X: .*rows; the limit"):
        load_source(scipy.sparse.coo_array((10**9, 9)), HZ)
    with pytest.raises(InputError, match=r"H_X: .*the limit is 16,777,216"):
        load_source(np.broadcast_to(True, (200_000, 100_000)), HZ)


def test_large_text_and_gzip_bombs(write, monkeypatch):
    monkeypatch.setattr(detect, "MAX_TEXT_BYTES", 1 << 20)
    monkeypatch.setattr(detect, "_MAX_UNPACKED_BYTES", 1 << 20)
    for content in (b"0 " * (1 << 20), gzip.compress(b"0 " * (1 << 20))):
        with pytest.raises(InputError, match="more than 1 MiB"):
            load_source(write("input", content))


def test_the_log_of_a_certificate_does_not_count(write, monkeypatch):
    monkeypatch.setattr(detect, "MAX_TEXT_BYTES", 1 << 12)
    text = write("c.json", certificate(SHOR, {"form": "rows", "LX": SHOR_LX, "LZ": SHOR_LZ})).read_text()
    chunk = f'"z:{"A" * 5000}"'
    assert load_source(write("c.json", f'{text[:-1]}, "log": {{"x": [\n{chunk},\n{chunk}\n], "z": []}}}}')).code == SHOR
