"""What an input says of itself is compared with what was read."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.errors import InputError
from certify.formats import statements
from certify.formats.load import load_source

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
HAMMING = "1010101\n0110011\n0001111\n"


@pytest.mark.parametrize(
    ("content", "claimed"),
    [
        ({"stabilizers": FIVE, "n": 5, "k": 2, "d": 4}, (5, 2, 4)),
        ({"stabilizers": FIVE, "name": "the [[5,1,4]] code"}, (5, 1, 4)),
        ({"stabilizers": FIVE, "parameters": {"n": 6}}, (6, None, None)),
        ("# n = 5, k = 1, d = 2\n" + "\n".join(FIVE), (5, 1, 2)),
        ("# physical qubits: 5\n# logical qubits: 1\n" + "\n".join(FIVE), (5, None, None)),
        ("# made from a code with n = 5, k = 3\n" + "\n".join(FIVE), (None, None, None)),
        ("The [[5,1,3]] code\n" + "\n".join(FIVE), (5, 1, 3)),
    ],
)
def test_sizes_become_claims(write, content, claimed):
    claims = load_source(write("code.txt", content)).claims
    assert (claims.n, claims.k, claims.d) == claimed


@pytest.mark.parametrize(
    ("content", "form", "reason"),
    [
        ({"stabilizers": FIVE, "q": 3}, None, "over the field 3"),
        ({"stabilizers": FIVE, "type": "CSS"}, None, "its kind is css"),
        ({"stabilizers": FIVE, "kind": "subsystem"}, None, "all its gauge generators"),
        ({"parity_checks": [[1, 1, 0]], "kind": "quantum"}, None, "its kind is quantum"),
        ({"P": 5, "E": [[0, 1], [2, 3]], "sigma": [1, 0]}, None, "'sigma' may make this one a part of another"),
        ("# field: GF(4)\n" + HAMMING, "generator", r"GF\(4\)"),
        ("A ternary code\n" + HAMMING, "generator", r"GF\(3\)"),
        ("# shape: 4 7\n" + HAMMING, "generator", "has 4 rows, but it holds 3"),
        ("H^T =\n" + HAMMING, "generator", "a transpose is not evaluated"),
        ("# form: generator\n" + HAMMING, "parity-checks", "its form is generator"),
    ],
)
def test_another_field_or_kind_is_refused(write, content, form, reason):
    with pytest.raises(InputError, match=reason):
        load_source(write("code.txt", content), form=form)


@pytest.mark.parametrize(
    ("comment", "words"),
    [("the [8,4,4] code", "has n = 7"), ("over GF(3)", "read over GF(2)"), ("parity-check matrix", "the dual code")],
)
def test_prose_that_does_not_fit_is_a_doubt(write, comment, words):
    (warning,) = load_source(write("code.txt", f"# {comment}\n{HAMMING}"), form="generator").warnings
    assert words in warning


def test_other_data_beside_a_code_is_only_noted():
    others = {"lx_min": [1, 1, 0, 0], "is_boundary": [0, 1, 0, 1], "params": [4, 2, 2], "metadata": "from a script"}
    source = load_source({"hx": [[1, 1, 1, 1]], "hz": [[1, 1, 1, 1]]} | others)
    assert source.code.hx == ((0, 1, 2, 3),) and not source.warnings and all(key in source.notes[0] for key in others)


KEYS = [key for name, keys in vars(statements).items() if name.endswith("_KEYS") for key in keys]
KEYS += ["name", "form", "distance", "d", "X", "value", "confidence", "gauge", "lx", "H", "E", "checks", "other"]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 5) | st.floats() | st.sampled_from(["", "2", "CSS", "XX", "[[4,2]]"]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=8,
)


@settings(max_examples=300)
@given(st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=3))
def test_any_value_under_a_known_key_gives_the_code_or_a_refusal(others):
    try:
        source = load_source({"stabilizers": FIVE} | others)
    except InputError:
        return
    assert source.code == load_source(FIVE).code


def test_keys_that_may_be_the_parts_of_paulis():
    document = {"x": [[1, 1, 1, 1]], "z": [[1, 1, 1, 1]]}
    assert "say --symplectic" in load_source(document).warnings[0]
    assert not load_source(document, form="symplectic").warnings


@pytest.mark.parametrize(
    ("content", "form", "words"),
    [
        ("Z | X\n1 1 | 0 0\n0 0 | 1 1\n", None, "puts Z before X"),
        ("1 0 | 0 1\n0 1 | 1 0\n", None, "an identity beside a bar"),
        ("1 1 1 1\n1 1 0 0  # logical X\n", "parity-checks", "line 2 speaks of logical operators"),
        ({"stabilizers": FIVE, "params": {"q": 3}}, None, "if that is its field"),
        ({"stabilizers": FIVE, "lift": 3}, None, "circulants of size 3"),
        ({"H": [[1, 1, 0]]}, "generator", "makes it the dual code's"),
    ],
)
def test_other_doubts(write, content, form, words):
    assert any(words in warning for warning in load_source(write("code.txt", content), form=form).warnings)
