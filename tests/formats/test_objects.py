"""Codes and matrices that are already in memory."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse

from certify import catalog
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.load import load_source
from tests.formats.samples import CHALLENGE, HX, HZ, MARKET_HX, SHOR, array

CONTAINERS = {
    "lists": lambda matrix: matrix.tolist(),
    "tuples of arrays": tuple,
    "bool": lambda matrix: matrix.astype(bool),
    "uint8": lambda matrix: matrix,
    "float64": lambda matrix: matrix.astype(float),
    "signed": lambda matrix: -matrix.astype(np.int8),
    "object": lambda matrix: matrix.astype(object),
    "Fortran": np.asfortranarray,
    "todense": lambda matrix: scipy.sparse.csr_matrix(matrix).todense(),
    "CSR": scipy.sparse.csr_matrix,
    "CSC": scipy.sparse.csc_array,
    "COO": scipy.sparse.coo_array,
    "LIL": scipy.sparse.lil_matrix,
    "DOK": scipy.sparse.dok_array,
    "DIA": scipy.sparse.dia_array,
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_container_gives_one_code(container):
    code = load_source(CONTAINERS[container](HX), CONTAINERS[container](HZ)).code
    assert code == SHOR
    assert type(code.hx[0][0]) is int


@pytest.mark.parametrize("empty", [[], np.zeros((0, 3)), scipy.sparse.csr_array((0, 3))])
def test_a_classical_code(empty):
    assert load_source(empty, [[1, 1, 0], [0, 1, 1]]).code == CSSCode(3, (), ((0, 1), (1, 2)))


def test_bool_checks_commute_by_parity():
    assert load_source(np.ones((1, 4), dtype=bool), np.ones(4, dtype=bool)).code.n == 4
    with pytest.raises(InputError, match="row 0 of H_X and row 1 of H_Z"):
        load_source(np.ones((1, 3), dtype=bool), np.array([[1, 1, 0], [1, 1, 1]], dtype=bool))


def test_whole_codes():
    recipe = catalog.load("pp-320-80-14")
    named = load_source("pp-320-80-14")
    assert (named.name, named.recipe) == ("pp-320-80-14", recipe)
    assert load_source(recipe).code == load_source(recipe.to_json()).code == named.code
    assert load_source({key: np.array(value) for key, value in recipe.to_json().items()}).recipe == recipe
    assert load_source(named) is named
    for code in (SHOR, CHALLENGE, {"hx": HX, "hz": HZ}, (HX, HZ)):
        assert load_source(code).code == SHOR


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((HX,), "give H_X and H_Z as two arguments"),
        ((None, HZ), "H_X: expected a matrix, found NoneType"),
        (([[1, 1], [1]], HZ), "H_X: expected rows of equal length"),
        ((HX, [[0, 1], [1, 2]]), "H_Z: row 1, column 1 .*the entry 2"),
        ((HX, [[None, 1]]), "H_Z: row 0, column 0"),
        (([], []), "both empty"),
        (("pp-320-80-15",), "no such file.*did you mean pp-320-80-1"),
        (("",), "no such file"),
        (("a\0b",), "no such file"),
        (("a\0b", HZ), "cannot read"),
    ],
)
def test_refusals(arguments, reason):
    with pytest.raises(InputError, match=reason):
        load_source(*arguments)


def test_an_unknown_rule_for_repeats():
    with pytest.raises(InputError, match="'sum' or 'overwrite'"):
        load_source(HX, HZ, repeated="max")


def test_codes_of_the_qldpc_package():
    from qldpc import codes

    steane = codes.SteaneCode()
    code = load_source(steane).code
    assert np.array_equal(array(code.hx, 7), steane.matrix_x) and np.array_equal(array(code.hz, 7), steane.matrix_z)
    shor = codes.CSSCode(HX.astype(int), HZ.astype(int))
    assert load_source(shor).code == load_source(shor.matrix_x, shor.code_z).code == SHOR
    assert load_source(codes.QuditCode(shor.matrix)).code == SHOR
    five = codes.FiveQubitCode()
    assert np.array_equal(array(load_source(five).code.stabilizers, 10), five.matrix)
    assert load_source(shor.code_z).code == ClassicalCode(9, checks=SHOR.hz)
    # Built from its gauge operators, because qldpc 0.4.1's `BaconShorCode` raises under galois 0.4.13.
    neighbours, identity = np.array([[1, 1, 0], [0, 1, 1]]), np.eye(3, dtype=int)
    bacon_shor = codes.CSSCode(np.kron(neighbours, identity), np.kron(identity, neighbours))
    for gauge_code in (bacon_shor, codes.QuditCode(bacon_shor.matrix)):
        assert np.array_equal(array(load_source(gauge_code).code.gauge, 18), bacon_shor.matrix)


@pytest.mark.slow
def test_a_qldpc_code_over_another_field():
    from qldpc import codes

    with pytest.raises(InputError, match=r"GF\(3\)"):
        load_source(codes.SurfaceCode(3, field=3))


def test_text_and_json_need_neither_scipy_nor_qldpc(write):
    csr = {"shape": [1, 2], "indptr": [0, 2], "indices": [0, 1]}
    paths = write("h.json", {"hx": csr, "hz": csr}), write("h.txt", "1 1"), write("h.mtx", MARKET_HX)
    script = (
        "import sys; sys.modules.update(scipy=None, qldpc=None, stim=None); from certify.formats.load import *;"
        "print([load_source(path, []).code.n for path in sys.argv[1:]])"
    )
    assert subprocess.check_output([sys.executable, "-c", script, *paths], text=True) == "[2, 2, 9]\n"


def test_a_dictionary_of_keys_is_a_matrix():
    assert load_source(scipy.sparse.dok_matrix(HZ), form="parity-checks").code == ClassicalCode(9, checks=SHOR.hz)


def test_numbers_as_numpy_prints_them(write):
    path = write("h.txt", "[[np.int64(1), np.int64(1), np.int64(0)], [np.int64(0), np.int64(1), np.int64(1)]]")
    assert load_source(path, form="parity-checks").code.checks == ((0, 1), (1, 2))
