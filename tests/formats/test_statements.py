"""What an input says of itself is compared with what was read."""

import pytest

from certify.errors import InputError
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
