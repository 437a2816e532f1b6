"""Affine arrays, halved codes and tables of shifts."""

import numpy as np
import pytest

import certify
from tests.families.examples import definition

AFFINE, HALVED, PLAIN = map(definition, ["affine-1536-388-26", "halved-90-21-11", "halved-246-85"])
REVERSING = definition("reversing-256-64-12")


def changed(document, key, *place, by=1):
    array = np.array(document[key])
    array[place] += by
    return document | {key: array.tolist()}


def test_an_affine_qubit_meets_the_check_that_its_map_gives():
    code = certify.affine(*(AFFINE[key] for key in ("P", "aX", "bX", "aZ", "bZ")))
    for side, matrix in (("X", code.matrix_x), ("Z", code.matrix_z)):
        expected = np.zeros_like(matrix)
        for (row, column), slope in np.ndenumerate(AFFINE[f"a{side}"]):
            u = np.arange(192)
            expected[192 * row + (slope * u + AFFINE[f"b{side}"][row][column]) % 192, 8 * u + column] = 1
        assert np.array_equal(matrix, expected)


def test_an_affine_array_may_have_blocks_of_zeros():
    code = certify.affine(3, [[1, 1, None]], [[0, 1, None]], [[2, 2, 1]], [[0, 2, 0]])
    assert code.hx[0] == (0, 7) and code.k == 3


@pytest.mark.parametrize(("document", "sign"), [(HALVED, -1), (PLAIN, 1)])
def test_a_halved_array_is_the_halving_of_its_parent(document, sign):
    size, sigma, offsets = document["P"], document["sigma"], document["B"]
    shifts = np.array(document["E"])
    parent = {"P": size, "field": 2, "E": shifts, "D": (sign * shifts[:, sigma] + offsets).tolist()}
    pairs = [
        (block * size + t, partner * size + (sign * t - offsets[partner]) % size)
        for block, partner in enumerate(sigma)
        for t in range(size)
        if block < partner
    ]
    if document["fold"] == "plain":
        pairs.sort(key=lambda pair: pair[0] % size)
    whole = {"kind": "halved", "parent": parent | {"E": document["E"]}, "pairing": pairs}
    assert certify.halve(whole["parent"], pairs) == certify.read_code(whole) == certify.read_code(document)


def doubled_five_qubit_code():
    five = certify.read_code(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
    return five, (five.matrix, np.roll(five.matrix, 5, axis=1))


def test_halving_undoes_the_symplectic_double():
    five, (hx, hz) = doubled_five_qubit_code()
    mixed = np.cumsum(hz, axis=0) % 2
    assert certify.halve((hx, mixed), np.roll(range(10), 5)) == five


@pytest.mark.parametrize(
    ("pairing", "message"),
    [
        ([[0, 1], [2, 3], [4, 5], [6, 7], [8, 9]], "no fold: it takes row 0 of H_X"),
        ([[0, 5], [1, 6]], "leaves out qubit 2"),
        ([[0, 5], [5, 6]], r"pairing\[1\] holds 5, which is in a pair already"),
        ([[0, 10]], r"pairing\[0\] holds 10, which is not among"),
        (list(range(10)), r"pairing\[0\] is 0"),
        ([*range(1, 10), 0], r"pairing\[0\] is 1, but pairing\[1\] is 2"),
        ([1, 0], "pairing has 2 entries, but there are 10 qubits"),
    ],
)
def test_a_bad_pairing_is_named(pairing, message):
    with pytest.raises(certify.InputError, match=message):
        certify.halve(doubled_five_qubit_code()[1], pairing)


def test_a_fold_must_give_all_the_z_checks():
    hx, hz = doubled_five_qubit_code()[1]
    with pytest.raises(certify.InputError, match="row 3 of H_Z to no sum of rows of H_X"):
        certify.halve((hx[:3], hz), np.roll(range(10), 5))


@pytest.mark.parametrize("name", ["reversing-256-64-12", "reversing-1024-256-24"])
def test_each_slip_in_a_reversing_table_is_named(name):
    document = definition(name)
    for (i, column), scalar in np.ndenumerate(document["C"]):
        for key, by in (("E", 1), ("E", 5), ("C", scalar % 3 + 1 - scalar), ("C", -scalar)):
            with pytest.raises(certify.InputError, match=rf"check .*{key}\[{i}\]\[{column}\]"):
                certify.read_code(changed(document, key, i, column, by=by))


def test_each_slip_is_named_in_a_recipe_whose_terms_cancel_in_threes():
    recipe = certify.construct(REVERSING).recipe.to_json()
    assert "M" not in recipe
    for exponents, coefficients in (("E", "epsilon"), ("D", "delta")):
        for (i, column), scalar in np.ndenumerate(recipe[coefficients]):
            for key, by in ((exponents, 1), (coefficients, scalar % 3 + 1 - scalar)):
                with pytest.raises(certify.InputError, match=rf"check {key}\[{i}\]\[{column}\]$"):
                    certify.read_code(changed(recipe, key, i, column, by=by))


def test_a_table_of_shifts():
    code = certify.quasi_cyclic(3, [[0, 1], [None, 2], [-1, 0]])
    assert code.checks == ((0, 5), (1, 3), (2, 4), (4,), (5,), (3,), (3,), (4,), (5,))
    assert code == certify.read_code({"P": 3, "E": [[0, 1], [-1, 2], [-1, 0]]})


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (changed(AFFINE, "bZ", 1, 5), r"do not commute: .* check aZ\[1\]\[5\], bZ\[1\]\[5\]$"),
        (changed(AFFINE, "aX", 2, 0, by=4), r"do not commute: .* check aX\[2\]\[0\], bX\[2\]\[0\]$"),
        (changed(AFFINE, "aX", 0, 3), r"aX\[0\]\[3\] is 98, which shares a factor with P = 192"),
        (AFFINE | {"bX": AFFINE["bX"][:2]}, "bX is 2 × 8, but aX is 3 × 8"),
        (AFFINE | {"P": 65_536}, "524,288 columns; the limit is 131,072"),
        (changed(HALVED, "E", 2, 7), r"do not commute: .* check E\[2\]\[7\]$"),
        (changed(changed(HALVED, "B", 0), "B", 5), r"do not commute: .* check B\[0\] and B\[5\]$"),
        (changed(HALVED, "B", 0), r"B\[0\] and B\[5\] must be equal"),
        (changed(PLAIN, "B", 0), r"B\[0\] and B\[7\] must add up to 0"),
        (changed(HALVED, "sigma", 0), r"sigma\[0\] is 6, but sigma\[6\] is 2"),
        (HALVED | {"fold": "mirror"}, "fold must be"),
        (HALVED | {"P": 2, "E": [[0, 0]], "sigma": [0, 1], "B": [0, 0]}, "pair a qubit of block 0 with itself"),
        (changed(REVERSING, "E", 1, 1), r"do not commute: .* check E\[1\]\[1\]$"),
        (changed(changed(REVERSING, "E", 1, 1), "E", 2, 2), "rows 0 and 1 do not cancel; no single entry mends"),
        (definition("mitten-500-100-16") | {"group": [5, 3, 3]}, r"q\^r is not 1 modulo m"),
        (definition("classical-96-26-24") | {"P": 10**12}, "the limit is 131,072"),
        (changed(definition("classical-96-26-24"), "E", 0, 1, by=-2), r"E\[0\]\[1\] must be a shift"),
    ],
)
def test_a_fault_is_named_before_any_expansion(document, message, monkeypatch):
    for module in ("affine", "halving", "group_codes"):
        monkeypatch.setattr(f"certify.families.{module}.expand_blocks", None)
    monkeypatch.setattr("certify.construction.expansion.expand_rows", None)
    with pytest.raises(certify.InputError, match=message):
        certify.read_code(document)
