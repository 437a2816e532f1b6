import pytest

from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.load import load_source
from tests.formats.samples import PAULI, SHOR

STRINGS = PAULI.split()


@pytest.mark.parametrize(
    "text",
    [
        PAULI.replace("I", "_"),
        "".join(f"{'+-'[index % 2]}{string}\n" for index, string in enumerate(STRINGS)),
        "".join(" ".join(string) + "\n" for string in STRINGS),
        ", ".join(STRINGS),
        f"stabilizers = {STRINGS}",
        "[" + ",\n".join(f'stim.PauliString("+{string}")' for string in STRINGS) + "]",
        "9 1\n" + PAULI,
        "".join(f"S{index}: {string}\n" for index, string in enumerate(STRINGS)),
        PAULI + "IIIIIIIII\n",
    ],
)
def test_ways_to_write_generators(write, text):
    assert load_source(write("shor.txt", text)).code == SHOR


def test_mixed_rows_that_generate_a_css_group(write):
    code = load_source(write("code.txt", "XXXX\nYYYY\n")).code
    assert (set(code.hx), set(code.hz)) == ({(0, 1, 2, 3)}, {(0, 1, 2, 3)})


def test_one_file_for_each_side(write):
    assert load_source(write("x.txt", "XX"), write("z.txt", "ZZ")).code == CSSCode(2, ((0, 1),), ((0, 1),))
    with pytest.raises(InputError, match=r"z\.txt: the file holds no H_X"):
        load_source(write("z.txt", "ZZ"), write("x.txt", "XX"))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n", "not CSS"),
        ("YY\n", "not CSS"),
        ("XXI\nIZZ\n", "do not commute: row 0 of H_X and row 0 of H_Z"),
        ("XXXX\nZZZ\n", "line 2: this string acts on 3 qubits, and the first on 4"),
        ("XX1X\nZZZZ\n", "line 1: expected only I, X, Y, Z or _, found '1'"),
        ("X0*X1\nZ0*Z1\n", "line 1: .*a letter for every qubit"),
    ],
)
def test_refusals(write, text, reason):
    with pytest.raises(InputError, match=reason):
        load_source(write("code.txt", text))
