"""`--class`, `--flipping`, `--width` and `--count` on the command line, with `export --lightest` and `show`."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
import stim

import certify
from tests.verifier import builder, claims, problems
from tests.verifier import forgeries_of_claims as forgeries_of_claims  # adds to FORGERIES
from tests.verifier.forgeries import FORGERIES

FILES = {
    "five.txt": "XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n",
    "steane.txt": "XIXIXIX\nIXXIIXX\nIIIXXXX\nZIZIZIZ\nIZZIIZZ\nIIIZZZZ\n",
    "shor.txt": "# form: gauge\nXXII\nIIXX\nZIZI\nIZIZ\n",
    "bits.txt": "# form: parity-checks\n1 1 0\n0 1 1\n",
    "bell.txt": "XX\nZZ\n",
    "model.dem": "".join(f"error(0.1) {flips}\n" for flips in ("D0 L0", "D0", "D1 L0 L1", "D1 D2", "D2", "D3 L2")),
    "two.txt": "XXXXX\nZZZZZ\n",
    "titled.txt": "my logicals\nXXXXX\n",
    "far.txt": "X0 X9\n",
    "empty.txt": "# nothing\n",
    "keys.txt": '{"a": "XXXXX", "b": "ZZZZZ"}',
    "colon.txt": "XXXXX:\nZZZZZ\n",
}


@pytest.fixture(autouse=True)
def files(command):
    for name, text in FILES.items():
        Path(name).write_text(text)


def test_prove_and_verify_print_the_same_figures(command):
    asked = ("--width", "--count", "--lighten", "--class", "X1*X3", "--flipping", "Z0,Z3")
    status, [proved], _ = command("prove", "bb-72-12-6", *asked, "-o", "cert.json", "--json")
    expected = {"flipping": {"lower": 6, "upper": 6}, "count": {"x": 84, "z": 84}}
    _, [verified], _ = command("verify", "cert.json", "--json", "--expect", "count=168", "--expect", "width>=6")
    _, [shown], _ = command("show", "cert.json", "--json")
    rows = [f"Z[{','.join(map(str, row))}]" for row in json.loads(Path("cert.json").read_text())["basis"]["LZ"]]
    named = command("prove", "bb-72-12-6", "--flipping", f"{rows[0]},{rows[3]}", "--json")[1][0]["operators"]
    assert status == 0 and proved["operators"] == verified["operators"] == shown["operators"]
    assert verified["operators"]["flipping"] == named["flipping"] and verified["count_weight"] == {"x": 6, "z": 6}
    for answer in (proved, verified, shown):
        assert {key: answer[key] for key in expected} == expected
        assert answer["class"] == proved["class"] and answer["class"]["lower"] == answer["class"]["upper"]
        assert answer["width"] == {"lower": 6, "upper": verified["basis_weight"]} and "warnings" not in answer
    assert proved["witnesses"]["class"]["weight"] == proved["class"]["upper"]
    assert "count = 168: 84 X logicals of weight 6, 84 Z logicals of weight 6" in command("verify", "cert.json")[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["five.txt", "--class", "X1"], "the basis has no row X1: it has only X0 and only Z0"),
        (["bb-72-12-6", "--flipping", "Z0,Z12"], "no row Z12: it has X0 to X11 and Z0 to Z11"),
        (["five.txt", "--flipping", "L0"], "the basis has no row L0"),
        (["five.txt", "--class", "X0,Z0"], "a class is that of one operator, and 2 are given"),
        (["five.txt", "--class", "two.txt"], "2 are given"),
        (["five.txt", "--class", "X0", "--class", "Z0"], "2 are given"),
        (["five.txt", "--class", "XZZXI"], "'XZZXI' is no logical operator of five: it is a stabilizer"),
        (["five.txt", "--class", "X0*X0"], "X0*X0 is no logical operator of five: it is the identity"),
        (["five.txt", "--flipping", "XIIII"], "it anticommutes with stabilizer 3"),
        (
            ["steane.txt", "--flipping", "X[3]"],
            "X[3] is no logical operator of steane: it anticommutes with row 2 of H_Z",
        ),
        (["steane.txt", "--flipping", "two.txt"], "line 1 of two.txt: the string acts on 5 qubits, but the code has 7"),
        (["steane.txt", "--flipping", "far.txt"], "line 1 of far.txt: n is given as 7"),
        (["steane.txt", "--flipping", "X[2-7]"], "must increase, from 0 to at most 6"),
        (["five.txt", "--flipping", "titled.txt"], "titled.txt: line 1: 'my' is no Pauli string"),
        (["five.txt", "--flipping", "keys.txt"], "keys.txt: line 1: "),
        (["five.txt", "--flipping", "colon.txt"], "line 1: 'XXXXX:' is no Pauli string"),
        (["five.txt", "--flipping", "empty.txt"], "empty.txt: the file holds no Pauli string"),
        (["five.txt", "--flipping", "missing.txt"], "'missing.txt' is no file, and names no operator"),
        (["five.txt", "--flipping", ""], "no operator is named"),
        (["five.txt", "--flipping", "two.txt", "-o", "two.txt"], "is also an input"),
        (["shor.txt", "--flipping", "XIIX"], "'XIIX' is no bare logical"),
        (["shor.txt", "--class", "XXII"], "it is a gauge operator"),
        (["shor.txt", "--width"], "a width is only for CSS codes and stabilizer codes"),
        (["model.dem", "--width"], "a width is only for CSS codes and stabilizer codes"),
        (["model.dem", "--flipping", "L0,L3"], "there is no observable L3: the circuit has L0 to L2"),
        (["model.dem", "--flipping", "X0"], "X0 is no observable"),
        (["model.dem", "--flipping", "L2"], "no set of faults flips 'L2' unseen"),
        (["model.dem", "--class", "L0*L2"], "no set of faults flips L0*L2 alone"),
        (["bits.txt", "--flipping", "L0"], "is a classical code, and has no logical operators to flip"),
        (["bits.txt", "--class", "X0"], "is a classical code"),
        (["bell.txt", "--count"], "has k = 0"),
        (["five.txt", "--count", "--at-least", 2], "a count needs the exact distance"),
    ],
)
def test_a_request_that_does_not_fit_is_named(command, words, message):
    status, _, messages = command("prove", *words)
    assert status == 2 and message in " ".join(messages.split()), messages
    assert sorted(os.listdir()) == sorted(FILES)


@pytest.mark.parametrize(
    "content",
    [
        b"XXXIIII\n",
        b"\xef\xbb\xbf# a logical\r\n\r\n+XXX____\r\n",
        "X0 X1 X2".encode("utf-16"),
        b"logicals:\nLX = X0*X1*X2\n",
        b'["xxxiiii"]',
    ],
)
def test_a_file_of_pauli_strings_however_it_was_saved(command, content):
    Path("operator.txt").write_bytes(content)
    assert command("prove", "steane.txt", "--class", "operator.txt", "--flipping", "operator.txt")[0] == 0
    assert [
        claim.get("operator") or claim["operators"]
        for claim in json.loads(Path("steane.cert.json").read_text())["claims"]
    ] == [[[0, 1, 2]], [0, 1, 2]]


def test_qubits_in_a_file_are_never_counted_from_one(command):
    Path("operator.txt").write_text("X1 X2 X3 X4")
    Path("code.txt").write_text("IXXXX\nZIIII\nIZZZZ")
    assert "it is a stabilizer" in " ".join(command("prove", "code.txt", "--class", "operator.txt")[2].split())


def test_operators_from_python():
    for given in (stim.PauliString("XXXXX"), ["XXXXX"], "X[0-4]"):
        assert certify.prove("five.txt", logical_class=given, flipping=Path("two.txt")).logical_class == 3
    with pytest.raises(certify.InputError, match="an operator cannot be a"):
        certify.prove("five.txt", logical_class=3)


def test_a_circuits_class_and_flipping(command):
    _, [answer], _ = command("prove", "model.dem", "--class", "L1", "--flipping", "L1", "--count", "--json")
    assert (answer["class"]["upper"], answer["flipping"]["upper"], answer["count"]) == (5, 3, 1)
    assert command("verify", "model.cert.json", "--code", "model.dem", "--expect", "class=5")[0] == 0


def test_rows_are_those_of_your_basis_although_a_width_replaces_it():
    checks = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
    asked = {"basis": ([[1] * 7], [[1] * 7]), "width": True, "logical_class": "X0"}
    operators = [
        next(
            claim["operator"]
            for claim in certify.prove(checks, checks, lighten=lighten, **asked).to_json()["claims"]
            if "operator" in claim
        )
        for lighten in (False, True)
    ]
    assert list(map(len, operators)) == [7, 3]


def test_a_count_that_is_only_at_least_is_incomplete(command, monkeypatch):
    monkeypatch.setattr("certify.distance.search.engine.MOST_LISTED", 20)
    status, [answer], _ = command("prove", "five.txt", "--count", "--json")
    assert (status, answer["count_is_exact"]) == (3, False) and "at least" in answer["warnings"][0]
    assert "count >= " in command("verify", "five.cert.json")[1]
    assert "At least " in command("show", "five.cert.json")[1]
    assert "may be more" in command("export", "five.cert.json", "--lightest", "-o", "words.txt")[2]


def test_a_weaker_claim_replaces_no_stronger_one(command, monkeypatch):
    command("prove", "five.txt", "--count")
    monkeypatch.setattr("certify.distance.search.engine.MOST_LISTED", 20)
    assert command("prove", "five.txt", "--count", "--json")[1][0]["certificate"] == "five.partial.cert.json"
    assert command("verify", "five.cert.json", "--expect", "count=30")[0] == 0


@pytest.mark.parametrize(
    ("name", "number", "columns"),
    [("steane.txt", 14, 14), ("five.txt", 30, 10), ("bits.txt", 1, 3), ("model.dem", 1, 6)],
)
def test_export_writes_the_listed_logicals(command, name, number, columns):
    command("prove", name, "--count", "-o", "cert.json")
    for output in ("words.txt", "words.json", "words.npy", "words.mtx"):
        assert command("export", "cert.json", "--lightest", "-o", output)[0] == 0
    matrix, listed = np.load("words.npy"), certify.load("cert.json").lightest_logicals()
    assert matrix.shape == (number, columns) and len(np.unique(matrix, axis=0)) == number
    assert len(set(Path("words.txt").read_text().splitlines())) == number
    assert [entry[listed[0].unit] for entry in json.loads(Path("words.json").read_text())] == list(map(list, listed))


def test_exported_logicals_can_be_given_back(command):
    command("prove", "five.txt", "--count", "-o", "cert.json")
    command("export", "cert.json", "--lightest", "-o", "words.txt")
    assert command("prove", "five.txt", "--flipping", "words.txt", "--json")[1][0]["flipping"]["lower"] == 3


def test_export_needs_a_count(command):
    command("prove", "five.txt")
    for name, message in (("five.cert.json", "lists no logicals"), ("five.txt", "takes a certificate")):
        status, _, messages = command("export", name, "--lightest", "-o", "words.txt")
        assert status == 2 and message in " ".join(messages.split()) and not Path("words.txt").exists()


@pytest.mark.parametrize("make", claims.ALL)
def test_the_report_shows_each_claim(command, make):
    Path("cert.json").write_text(builder.dumps(document := make()))
    status, output, _ = command("show", "cert.json", "--html", "page.html")
    topics = {"class": "Lightest of a class", "flipping": "Lightest that flips", "width": "Basis width"}
    for claim in document["claims"]:
        topic = topics.get(claim["claim"], "Lightest logicals")
        assert status == 0 and topic in output and topic in Path("page.html").read_text()
    assert command("show", "cert.json", "--latex")[1].isascii()


def test_a_false_claim_can_be_shown_unchecked_and_exported_without_a_crash(command):
    documents = [forgery.make() for forgery in FORGERIES if forgery.status == "rejected"]
    documents = [document for document in documents if isinstance(document, dict) and "claims" in document]
    assert len(documents) > 30
    for document in documents:
        Path("cert.json").write_text(builder.dumps(document))
        assert "NOT CHECKED" in command("show", "cert.json", "--no-verify", "--html", "page.html")[1]
        assert command("export", "cert.json", "--lightest", "-o", "words.txt")[0] in (0, 2)


def test_an_operator_is_printed_by_its_qubits_whatever_the_basis(command):
    document = claims.lopsided_class()
    document["claims"][0]["operator"] = [0, 1, 2]
    Path("cert.json").write_text(builder.dumps(document))
    assert "class = 3, for X[0-2]\n" in command("verify", "cert.json")[1]
    assert "class = 3, for X[0-4]\n" in command("prove", "five.txt", "--class", "XXXXX")[1]
    assert "flipping = 3, for X[3]*Y[0-1], Z[0-4]\n" in command("prove", "five.txt", "--flipping", "YYIXI,ZZZZZ")[1]


def test_a_count_of_all_paulis_is_not_taken_for_that_of_a_css_code(command):
    document = problems.proved(problems.stabilizer(7, claims.generators_of(claims.steane())))
    Path("cert.json").write_text(builder.dumps(claims.with_count(document)))
    status, output, _ = command("verify", "cert.json", "--code", "steane.txt", "--expect", "count=21")
    assert status == 0 and "WARNING: the given code is CSS" in output
    assert command("verify", "cert.json", "--code", "steane.txt", "--strict")[0] == 1


def test_a_side_that_is_counted_above_d_shows_its_weight(command):
    Path("code.txt").write_text("XXXXXX\nZZIIII\nIZZIII\nIIIZZI\nIIIIZZ\n")
    _, [answer], _ = command("prove", "code.txt", "--count", "--each-side", "--json")
    assert (answer["count"], answer["count_weight"]) == ({"x": 2, "z": 9}, {"x": 3, "z": 2})
    assert "X: 2 (d = 3)" in command("show", "code.cert.json")[1]
    assert "weights are 2 and 3" in command("export", "code.cert.json", "--lightest", "-o", "words.txt")[2]


@pytest.mark.parametrize("changes", [{"weight": 2}, {"weight": 200, "count": 200_000, "words": []}])
def test_an_unchecked_list_past_the_limits_is_not_expanded(command, changes):
    document = claims.hamming_count()
    document["claims"][0]["lists"] |= changes
    Path("cert.json").write_text(builder.dumps(document))
    status, _, messages = command("export", "cert.json", "--lightest", "-o", "words.txt")
    assert status == 2 and "past the limit" in " ".join(messages.split())
