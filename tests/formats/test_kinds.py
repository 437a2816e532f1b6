"""Stabilizer, subsystem and classical codes: from files, from objects, in tables, and written out again."""

import numpy as np
import pytest
import stim

import certify
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats.claims import Claims
from certify.formats.load import load_source
from certify.formats.locating.find import find_codes
from certify.formats.writing.export import EXTENSIONS
from certify.formats.writing.export_rows import export_rows, flag_to_read_back
from tests.formats.samples import array

FIVE = StabilizerCode(5, ((0, 3, 6, 7), (1, 4, 7, 8), (0, 2, 8, 9), (1, 3, 5, 9)))
FIVE_STRINGS = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
FIVE_SPARSE = ["X0*Z1*Z2*X3", "X1*Z2*Z3*X4", "X0*X2*Z3*Z4", "Z0*X1*X3*Z4"]
FIVE_BITS = ["1001001100", "0100100110", "1010000011", "0101010001"]
BACON_SHOR = SubsystemCode(4, ((0, 1), (2, 3), (4, 6), (5, 7)))
BACON_SHOR_STRINGS = ["XXII", "IIXX", "ZIZI", "IZIZ"]
HAMMING = ((0, 2, 4, 6), (1, 2, 5, 6), (3, 4, 5, 6))


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(FIVE_STRINGS),
        "\n".join(f"-{string}" for string in FIVE_STRINGS).replace("I", "_"),
        "\n".join("⊗".join(string) for string in FIVE_STRINGS),
        "\n".join(FIVE_SPARSE),
        "\n".join(FIVE_SPARSE).replace("*", " "),
        ", ".join(FIVE_SPARSE).replace("*", ""),
        "S1: -X_{1} Z_{2} Z_{3} X_{4}\nS2: X2 Z3 Z4 X5\nS3: X1 X3 Z4 Z5\nS4: Z1 X2 X4 Z5",
        "\n".join(f"[{' '.join(bits[:5])}|{' '.join(bits[5:])}]" for bits in FIVE_BITS),
        "\n".join(f"{bits[:5]}|{bits[5:]}" for bits in FIVE_BITS),
        "5,1,3\n" + "\n".join(FIVE_BITS),
        str({"n": 5, "stabilizers": FIVE_STRINGS, "logicals": ["XXXXX", "ZZZZZ"]}),
    ],
)
def test_ways_to_write_the_five_qubit_code(write, text):
    assert load_source(write("five.txt", text)).code == FIVE


def test_the_five_qubit_code_in_python():
    matrix = array(FIVE.stabilizers, 10)
    for strings in (FIVE_STRINGS, FIVE_SPARSE):
        for given in (strings, np.array(strings), [stim.PauliString(string) for string in strings]):
            assert load_source(given).code == FIVE
    for given in ((matrix,), (matrix.tolist(),), (FIVE_BITS,), (matrix[:, :5], matrix[:, 5:])):
        assert load_source(*given, form="symplectic").code == FIVE
    assert certify.prove(FIVE_STRINGS, jobs=1).parameters == "[[5,1,3]]"


def test_sparse_strings_say_how_n_was_found(write):
    source = load_source(write("a.txt", "X1 X2\nZ1 Z2"))
    assert source.code.n == 2 and "counted from 1" in source.notes[0] and "n = 2" in source.notes[1]
    source = load_source(write("a.txt", "# n = 3\nX0 X1\nZ0 Z1"))
    assert source.code == CSSCode(3, ((0, 1),), ((0, 1),)) and not source.notes


def test_gauge_generators(write):
    path = write("gauge.txt", "\n".join(BACON_SHOR_STRINGS))
    x, z = [[1, 1, 0, 0], [0, 0, 1, 1]], [[1, 0, 1, 0], [0, 1, 0, 1]]
    for given in ((path,), (BACON_SHOR_STRINGS,), (x, z)):
        assert load_source(*given, form="gauge").code == BACON_SHOR
        with pytest.raises(InputError, match=r"do not commute.*--gauge"):
            load_source(*given)
    assert load_source(array(BACON_SHOR.gauge, 8), form="gauge").code == BACON_SHOR


def test_an_empty_side_points_to_parity_checks(caplog):
    assert certify.prove([], array(HAMMING, 7), jobs=1).parameters == "[[7,4,1]]"
    assert "--parity-checks" in caplog.text


@pytest.mark.parametrize(
    ("given", "form", "reason"),
    [
        (["XX", "ZZ", "a title"], None, "generator 2: expected only"),
        ([stim.PauliString("iXX")], None, "imaginary sign"),
        (["X0*Z0"], None, "names a qubit twice"),
        (["XX"], "generator", "takes one binary matrix"),
        ([[1, 0, 1]], "symplectic", "2n columns"),
        ([[1, 0, 0, 0], [0, 0, 1, 0]], "symplectic", "if X and Z alternate"),
        ([[1, 2]], "symplectic", "qudits"),
        ([[1, 1]], "stabilizer", "form must be one of"),
        ("bb-72-12-6", "gauge", "--gauge does not apply"),
        ({"generator": [[1, 1]]}, "parity-checks", "its form is generator"),
    ],
)
def test_refusals(given, form, reason):
    with pytest.raises(InputError, match=reason):
        load_source(given, form=form)


TABLE = "4,1,4\n1111\n\n4,2,2\n1001\n0111\n\n5,1,3\n" + "\n".join(FIVE_BITS) + "\n\n3,1,3\n11\n"


def test_a_table_is_read_code_by_code(write):
    path = write("table.txt", TABLE)
    found = dict(find_codes([str(path)]))
    assert list(found) == [f"{path}:{line}" for line in (1, 4, 8, 14)]
    source = found[f"{path}:4"]()
    assert (source.name, source.code) == ("table-4-2-2", ClassicalCode(4, generators=((0, 3), (1, 2, 3))))
    assert source.claims == Claims(4, 2, 2, exact=True) and "generator matrix" in source.notes[0]
    assert found[f"{path}:8"]().code == load_source(f"{path}:8").code == FIVE
    with pytest.raises(InputError, match=r"table\.txt:14: n = 3, and the rows have 2 bits"):
        found[f"{path}:14"]()
    with pytest.raises(InputError, match=r"holds 4 codes.*FILE:4"):
        load_source(path)


def test_a_table_that_does_not_show_what_its_rows_are(write):
    assert load_source(write("t.txt", "3,1,3\n110\n011\n")).code == ClassicalCode(3, checks=((0, 1), (1, 2)))
    path = write("t.txt", "4,2,2\n1001\n0111\n")
    with pytest.raises(InputError, match="say --generator or --parity-checks"):
        load_source(path)
    assert load_source(path, form="parity-checks").code == ClassicalCode(4, checks=((0, 3), (1, 2, 3)))
    with pytest.raises(InputError, match="with --symplectic they need 8"):
        load_source(path, form="symplectic")


def test_the_listed_distance_is_a_claim(command, write):
    path = write("t.txt", "4,1,4\n1111\n\n5,1,4\n" + "\n".join(FIVE_BITS))
    status, results, messages = command("prove", path, "-o", "out", "--json", "--jobs", 1)
    assert [(result["kind"], result["distance"]["upper"]) for result in results] == [
        ("classical", 4),
        ("stabilizer", 3),
    ]
    assert status == 0 and "d = 4 is claimed, but d = 3" in messages
    assert command("verify", "out/t-4-1-4.cert.json", "--code", f"{path}:1", "--jobs", 1)[0] == 0


CODES = {
    "stabilizer": FIVE,
    "with Y and the identity": StabilizerCode(3, ((0, 1, 3, 4), ())),
    "subsystem": BACON_SHOR,
    "commuting gauge": SubsystemCode(2, ((0, 1), (2, 3))),
    "parity checks": ClassicalCode(8, checks=HAMMING),
    "generator": ClassicalCode(7, generators=HAMMING),
    "one row": ClassicalCode(3, generators=((0, 1, 2),)),
    "no checks": ClassicalCode(3, checks=()),
}


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("name", CODES)
def test_round_trip(tmp_path, name, extension):
    path = tmp_path / f"code{extension}"
    export_rows(path, CODES[name])
    flag = flag_to_read_back(path, CODES[name])
    assert load_source(path, form=flag and flag.removeprefix("--")).code == CODES[name]


@pytest.mark.parametrize("name", ["stabilizer", "subsystem", "parity checks", "generator"])
def test_a_certificate_exports_its_code(command, name):
    certify.prove(CODES[name], jobs=1).save("c.json")
    assert command("export", "c.json", "-o", "out.txt")[:2] == (0, "out.txt\n")
    assert load_source("out.txt").code == CODES[name]
    assert command("verify", "c.json", "--code", "out.txt", "--jobs", 1)[0] == 0
