"""Code objects, what a notebook shows of each result, the report from Python, and the notebook to start from."""

import ast
import html
import json
from pathlib import Path

import numpy as np
import pytest

import certify
from tests.families.examples import definition

NOTEBOOK = Path(__file__).parents[2] / "examples" / "getting-started.ipynb"
FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def steane():
    return certify.prove(HAMMING, HAMMING)


@pytest.mark.parametrize(
    ("given", "form", "kind", "k"),
    [
        ((HAMMING, HAMMING), None, certify.CSSCode, 1),
        ([*FIVE, FIVE[0]], None, certify.StabilizerCode, 1),
        (["XXII", "IIXX", "ZIZI", "IZIZ"], "gauge", certify.SubsystemCode, 1),
        (HAMMING, "parity-checks", certify.ClassicalCode, 4),
        (HAMMING, "generator", certify.ClassicalCode, 3),
    ],
)
def test_a_code_object_has_the_size_that_is_proved(given, form, kind, k):
    code = certify.read_code(given, form=form)
    assert type(code) is kind and code.k == certify.prove(code).k == k
    assert f"[{code.n},{k}]" in code._repr_html_()


def test_a_circuit_is_no_code_object():
    import stim

    with pytest.raises(certify.InputError, match="is a circuit"):
        certify.read_code(stim.DetectorErrorModel("error(0.1) D0 L0"))


def test_qldpc_and_ldpc_take_the_matrices():
    import ldpc
    import qldpc

    css, five = certify.read_code("bb-72-12-6"), certify.read_code(FIVE)
    simplex = certify.read_code(HAMMING, form="generator")
    assert certify.read_code(qldpc.codes.CSSCode(css.matrix_x, css.matrix_z)) == css
    assert qldpc.codes.QuditCode(five.matrix).dimension == 1
    assert qldpc.codes.ClassicalCode(simplex.matrix).dimension == 3
    decoder = ldpc.BpOsdDecoder(css.matrix_z, error_rate=0.01)
    assert np.flatnonzero(decoder.decode(css.matrix_z[:, 5].copy())).tolist() == [5]


def test_each_result_has_a_card(steane):
    cards = {
        "certificate, unchecked</span><strong>[[7,1,3]]": steane,
        "verified</span><strong>[[7,1,3]]": certify.verify(steane),
        "rejected</span><strong>Nothing is established": certify.verify(steane, expect="d=4"),
        "estimate</span><strong>[[7,1]] with d = 3, uncertified": certify.estimate(HAMMING, HAMMING),
        "pairing polynomial g = z⁶": certify.construct("pp-320-80-13"),
        "a canonical basis of weight 10": certify.read_code(definition("lp-f2-320-64-10")),
        "1 round of 6 layers of CNOTs": certify.circuit(HAMMING, HAMMING, at_least=1, rounds=1, jobs=1),
    }
    for text, result in cards.items():
        assert text in result._repr_html_()
        assert ("verified" in result._repr_html_()) == text.startswith("verified")


def test_a_card_shows_a_file_s_text_as_text(steane):
    card = certify.verify(steane.to_json() | {MARKUP: 1})._repr_html_()
    assert "&lt;img" in card and "<img" not in card


def test_the_report_is_that_of_the_command(steane, command):
    steane.save("steane.json")
    assert command("show", "steane.json", "bb-72-12-6", "--html", "command.html")[0] == 0
    report = certify.show(steane, "bb-72-12-6", names=["steane.json", "bb-72-12-6"])
    report.save("python.html")
    report.save("python.tex")
    assert Path("python.html").read_bytes() == Path("command.html").read_bytes()
    assert Path("python.tex").read_text() == command("show", "steane.json", "bb-72-12-6", "--latex")[1]
    assert html.escape(report.html()) in report._repr_html_()


def test_a_report_tells_what_was_checked(steane):
    forged = steane.to_json()
    forged["code"]["k"] = 2
    report = certify.show(steane, forged, "no-such-code", FIVE)
    assert [entry["status"] for entry in report.to_json()] == ["verified", "rejected", "unreadable", "uncertified"]
    assert repr(certify.show(steane, verify=False)) == "Report(certificate 1: NOT CHECKED)"
    assert "<img src=x" not in certify.show(steane, names=[MARKUP]).html()


def test_a_report_replaces_no_certificate(steane, tmp_path):
    steane.save(tmp_path / "odd.html")
    for name, message in (("odd.html", "is a certificate"), ("report.json", "saved as .html or .tex")):
        with pytest.raises(certify.InputError, match=message):
            certify.show(FIVE).save(tmp_path / name)


def test_the_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, shown = {}, []
    for cell in json.loads(NOTEBOOK.read_text())["cells"]:
        if cell["cell_type"] == "code":
            *statements, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(statements, []), NOTEBOOK.name, "exec"), names)
            shown.append(eval(compile(ast.Expression(last.value), NOTEBOOK.name, "eval"), names)._repr_html_())
    assert any("verified</span><strong>[[320,64,10]]" in card for card in shown)
    assert (tmp_path / "report.html").exists()
