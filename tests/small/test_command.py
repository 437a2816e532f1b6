"""The command line of small.py: claims, code files, encodings, and what it prints."""

import json

import pytest

from certify.verifier import small, verify_file
from tests.small.false_claims import replayed
from tests.small.harness import ROOT, answer
from tests.verifier import builder, codes, recipes

STEANE = {"n": 7, "checks": {"X": codes.HAMMING, "Z": codes.HAMMING}}


def wide_interval():
    """3 <= d_X <= 7 and 1 <= d_Z <= 3."""
    document = builder.certificate(7, codes.HAMMING, codes.HAMMING, ([list(range(7))], [[0, 1, 2]]))
    return replayed(document, 3)


def no_checks():
    return builder.certificate(2, [], [])


# For each certificate, the claims that hold and those that do not.
CLAIMS = [
    (
        codes.steane,
        "[[7,1,3]] [[7,1]] [[7,1,>=3]] [[7,1,≥2]] [[7,1,<=3]] [[7,1,≤4]] d=3 D>=3 d<=3 Girth=4 CHECKS=4",
        "[[8,1,3]] [[7,2]] [[7,1,2]] [[7,1,0]] [[7,1,>=4]] [[7,1,≤2]] d=4 d>=4 d<=2 girth>=6 checks<=3 symbol_girth>=0",
    ),
    (codes.lopsided, "dx=3 d_X=3 dz=2 D_Z=2 d=2 checks=6 girth>=1000", "dx=2 dz=3 d=3 checks=2 girth<=1000 girth=0"),
    (
        wide_interval,
        "dx>=3 dx<=7 dz>=1 dz<=3 d>=1 d<=3 [[7,1,<=3]] basis=7 basis<=8 basis>=7",
        "dx>=4 dx<=6 dx=3 dx=7 dz>=2 d>=2 d<=2 d=1 d=3 [[7,1,3]] basis<=6 basis=3 basis>=8",
    ),
    (codes.no_logicals, "[[2,0]] checks=2", "[[2,0,0]] [[2,0,>=0]] d>=0 dx<=9 dz>=0 basis>=0 basis<=9"),
    (codes.quaternary, "symbol_girth=4 symbol_girth>=4 SYMBOL_GIRTH<=4", "symbol_girth>=6 symbol_girth<=3"),
    (no_checks, "checks=0 girth>=4", "checks>=1 girth=4"),
]


@pytest.mark.parametrize(("make", "true", "false"), CLAIMS, ids=[make.__name__ for make, _, _ in CLAIMS])
def test_claims(make, true, false, tmp_path):
    for claims, status in ((true, "verified"), (false, "rejected")):
        for claim in claims.split():
            assert answer(tmp_path, make(), "--expect", claim)[0] == status, claim
            assert verify_file(tmp_path / "certificate.json", jobs=1, expect=claim).status == status, claim


def test_the_two_girths_are_told_apart(tmp_path):
    claims = ["--expect=girth=4", "--expect=symbol_girth=6", "--expect", " [[ 320, 80 ]]\n"]
    assert answer(tmp_path, recipes.certificate(recipes.PAPER_320), *claims)[0] == "verified"


@pytest.mark.parametrize("claims", [("d=3", "d=4"), ("d=4", "d=3")])
def test_every_claim_must_hold(claims, tmp_path):
    assert answer(tmp_path, codes.steane(), *(f"--expect={claim}" for claim in claims))[0] == "rejected"


@pytest.mark.parametrize(
    "claim",
    [
        "",
        "7",
        "[7,1,3]",
        "7,1,3",
        "d>3",
        "d==3",
        "d=-3",
        "d=3.0",
        "d=３",
        "n=7",
        "[[7,1,3]",
        "[[7,1,0,3]]",
        "[[7,1,]]",
        "verified\x1b",
    ],
)
def test_a_claim_that_does_not_parse(claim, tmp_path):
    assert answer(tmp_path, codes.steane(), "--expect", claim)[0] == "unreadable"


def test_a_wrong_claim_or_code_fails_before_the_search(tmp_path, monkeypatch):
    monkeypatch.setattr(small, "check_search", None)
    assert answer(tmp_path, codes.steane())[0] == "incomplete"
    assert answer(tmp_path, codes.steane(), "--expect", "d=4")[0] == "rejected"
    assert answer(tmp_path, codes.steane(), code_files=[STEANE | {"n": 8}])[0] == "rejected"


def as_polynomials(recipe):
    blocks = small.blocks_of(recipe)
    return {"P": recipe["P"], "HX": blocks["x"], "HZ": blocks["z"]}


def steane_with(**checks):
    return STEANE | {"checks": STEANE["checks"] | checks}


@pytest.mark.parametrize(
    ("make", "code_file", "status"),
    [
        (codes.steane, STEANE, "verified"),
        (codes.steane, steane_with(X=[row[::-1] for row in codes.HAMMING[::-1]]), "verified"),
        (codes.steane, steane_with(X=[*codes.HAMMING, codes.HAMMING[0]]), "rejected"),
        (codes.steane, steane_with(Z=[[0, 1, 4, 5], *codes.HAMMING[1:]]), "rejected"),
        (codes.steane, steane_with(Z=[[0, 0, 2, 4, 6], *codes.HAMMING[1:]]), "unreadable"),
        (codes.steane, steane_with(Z=[[7]]), "unreadable"),
        (codes.steane, steane_with(Y=[]), "unreadable"),
        (codes.quaternary, recipes.SMALL, "verified"),
        (codes.quaternary, {key: value for key, value in recipes.SMALL.items() if key != "field"}, "verified"),
        (codes.quaternary, recipes.SMALL | {"epsilon": recipes.SMALL["delta"]}, "rejected"),
        (codes.quaternary, recipes.SMALL | {"field": 2}, "unreadable"),
        (codes.quaternary, recipes.PAPER_320, "rejected"),
        (codes.quaternary, as_polynomials(recipes.SMALL), "verified"),
        (codes.no_logicals, {"P": 2, "field": 2, "HX": [[[[1, 0], [1, 1]]]], "HZ": [[[]]]}, "rejected"),
        (codes.no_logicals, {"P": 1, "field": 2, "HX": [[[[1, 0]]] * 2], "HZ": [[[[1, 0]]] * 2]}, "verified"),
    ],
)
def test_code_files(make, code_file, status, tmp_path):
    assert answer(tmp_path, make(), code_files=[code_file])[0] == status
    assert verify_file(tmp_path / "certificate.json", jobs=1, code=tmp_path / "code-0.json").status == status


@pytest.mark.parametrize("files", [(STEANE, steane_with(X=[])), (steane_with(X=[]), STEANE)])
def test_every_code_file_must_match(files, tmp_path):
    assert answer(tmp_path, codes.steane(), code_files=files)[0] == "rejected"


@pytest.mark.parametrize(("make", "code_file"), [(codes.steane, STEANE), (codes.quaternary, recipes.SMALL)])
def test_two_codes_in_a_file(make, code_file, tmp_path):
    keys = (
        "stabilizers gauge gauge_operators parity_checks generators hx HX H_Z hx_rows Gx CZ H exponent_blocks checks P"
    )
    for key in sorted(set(keys.split()) - set(code_file)):
        status, output = answer(tmp_path, make(), code_files=[code_file | {key: [[0]]}])
        assert (status, "two codes" in output) == ("unreadable", True), key
    assert answer(tmp_path, make(), code_files=[STEANE | recipes.SMALL])[0] == "unreadable"


@pytest.mark.parametrize("code_file", ["XXXX\nZZZZ\n", [[0, 1]], {"stabilizers": ["XX"]}, {"HX": [], "HZ": []}])
def test_other_forms_of_code_point_to_the_full_verifier(code_file, tmp_path):
    status, output = answer(tmp_path, codes.steane(), code_files=[code_file])
    assert (status, "verify.py" in output) == ("unreadable", True)


def test_keys_that_were_not_checked_are_named(tmp_path):
    _, output = answer(tmp_path, codes.steane(), code_files=[STEANE | {"k": 5, "d": 9, "é\n\x1b": 0}])
    assert output.endswith('the code file has the same checks; NOT checked: ["d", "k", "\\u00e9\\n\\u001b"]')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_and_line_ends(encoding, tmp_path):
    def saved(content):
        mark = "\ufeff" if encoding == "utf-16-be" else ""
        return (mark + json.dumps(content, indent=1).replace("\n", "\r\n")).encode(encoding)

    clean = answer(tmp_path, codes.steane(), code_files=[STEANE])
    assert answer(tmp_path, saved(codes.steane()), code_files=[saved(STEANE)]) == clean


def test_later_versions_point_to_the_full_verifier(tmp_path):
    for certificate in (
        (ROOT / "certificates" / "five-qubit-5-1-3.json").read_bytes(),
        codes.steane() | {"version": 4},
    ):
        status, output = answer(tmp_path, certificate)
        assert (status, "verify.py" in output) == ("unreadable", True)


@pytest.mark.parametrize(
    "arguments",
    [["--help"], ["-h"], ["--exp", "d=3"], ["--expect"], ["--code"], ["--code", "verified\n"], ["--verified"], ["\0"]],
)
def test_bad_usage_beside_a_true_certificate(arguments, tmp_path):
    assert answer(tmp_path, codes.steane(), *arguments)[0] == "unreadable"


@pytest.mark.parametrize("arguments", [[], ["--help"]])
def test_help(arguments):
    assert small.run(arguments) == (2, f"unreadable: {small.USAGE}")


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "verified.json", tmp_path):
        status, output = small.run([str(path)])
        assert (status, "verified" in output) == (2, False)


@pytest.mark.parametrize("error", [MemoryError, RecursionError, KeyboardInterrupt, SystemExit, KeyError])
def test_an_interruption_is_no_verdict(error, tmp_path, monkeypatch):
    def interrupted(*_):
        raise error("verified")

    monkeypatch.setattr(small, "check_search", interrupted)
    assert answer(tmp_path, codes.steane()) == ("incomplete", f"incomplete: stopped by {error.__name__}")
