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
        PAULI.replace("I", "i"),
        PAULI.replace("\nZZI", "\n\nZZI", 1),
        "X checks:\n" + PAULI.replace("\nZZI", "\nZ checks:\nZZI", 1),
        "stars:\n" + PAULI.replace("\nZZI", "\nfaces:\nZZI", 1),
        "Shor's code: " + PAULI,
        "A code with 1 logical qubit\n" + PAULI,
        *(
            PAULI + logicals
            for logicals in (
                "logical_z:\nZIIZIIZII\n",
                "# Logical operators\nZIIZIIZII\n",
                "Observables\nX1: XXXIIIIII\nZ1: ZIIZIIZII\n",
                "Z_L = ZIIZIIZII\n",
                "witness:\nZIIZIIZII\n",
                "ZIIZIIZII  # logical Z\n",
            )
        ),
        "logicals:\nZIIZIIZII\nstabilizers:\n" + PAULI,
    ],
)
def test_ways_to_write_generators(write, text):
    assert load_source(write("shor.txt", text)).code == SHOR


@pytest.mark.parametrize(
    "text",
    [
        "XXXX\nZZZZ\n# the first qubit's logical\nZZII\n",
        "XXXX\nZZZZ\n# L\nZZII\n",
        "XXXX\nZZZZ\nZZII  # logical Z, weight 2\n",
        "# a logical Z of weight 2\nZZII\n# stabilizers\nXXXX\nZZZZ\n",
        "S1 = XXXX\nS2 = ZZZZ\nE1 = ZZII\n",
    ],
)
def test_a_mention_of_logicals_takes_no_check_away_and_is_a_doubt(write, text):
    source = load_source(write("code.txt", text))
    assert set(source.code.hz) == {(0, 1, 2, 3), (0, 1)} and source.warnings


@pytest.mark.parametrize("rest", ["L1: ZZII", "L = ZZII", "L:\nZZII", "# logical Z\nZZII"])
def test_named_logicals_that_could_be_checks_are_a_doubt(write, rest):
    source = load_source(write("code.txt", f"XXXX\nZZZZ\n{rest}\n"))
    assert source.code.hz == ((0, 1, 2, 3),) and "could also be checks" in source.warnings[0]


def test_left_and_right(write):
    source = load_source(write("code.txt", "T1: XXXX\nL1: ZZII\nR1: IIZZ\nd = 2\n"))
    assert source.code.hz == ((0, 1), (2, 3)) and not source.warnings and source.claims.d == 2


def test_an_unknown_heading_among_the_checks_is_a_doubt(write):
    assert not load_source(write("code.txt", "stars:\nXXXX\nfaces:\nZZZZ\n")).warnings
    (warning,) = load_source(write("code.txt", "stars:\nXXXX\nfaces:\nZZZZ\nerrors:\nZZII\n")).warnings[:1]
    assert "under 'errors' on line 5 were read as more stabilizers" in warning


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
        ("XXI\nIZZ\n", "generators 0 and 1 do not commute.*--gauge"),
        ("XXXX\nZZZ\n", "line 2: this string acts on 3 qubits, and the first on 4"),
        ("XX1X\nZZZZ\n", "line 1: expected only I, X, Y, Z or _, found '1'"),
        (",q1,q2,q3\nS1,X,X,\nS2,Z,Z,\n", "line 1: the header names 3 qubits, but the rows have 2"),
        ("X0,X1\nZ0,Z1\n", "line 1: join the factors"),
        ("-iXX__\nZZZZ\n", "line 1: .*imaginary sign"),
        ("i X X X\ni Z Z I\n", "line 1: .*imaginary sign"),
        ("XXII*IIXX\nZZZZ\n", "line 1: .*a sum or a product"),
        ("XXX XXX III\nZZI III III\n", "line 1: .*one generator or several"),
        ("Steane code XIXIXIX\nZIZIZIZ\n", "line 1"),
        ("The first of the generators is XXXX\nZZZZ\n", "line 1: .*neither a clean generator nor clearly a title"),
        ("XXXXabcde\nZZZZ\n", "line 1: .*neither a clean generator"),
        ("1111\nZZZZ\n", "line 1: .*neither a clean generator"),
        ("stabilizers:\nXXXX\nZZZZ\nothers:\nZZII\n", "line 4: it is not clear whether 'others'"),
        ("XXXX\nZZII\n# logicals\nIIZZ\n", "line 3: it is not clear"),
        ("XXXX\nZZZZ\n# two former logicals\nXXII\nZIZI\n", "line 3: it is not clear"),
        ("XXXX\nZZZZ\nerror: ZZII\n", "line 3: it is not clear"),
        ("Lz: ZZII\nXXXX\n", "line 2 follows a logical operator"),
        ("logicals:\nZZII\n", "only logical operators"),
        ("# one\nXXXX\nZZZZ\n# two\nXXII\nIIXX\nZZZZ\n", "two codes or one"),
        ("a: XXXX, ZZZZ\nb: XXII, IIXX, ZZZZ\n", "two codes or one"),
    ],
)
def test_refusals(write, text, reason):
    with pytest.raises(InputError, match=reason):
        load_source(write("code.txt", text))
