import itertools
import json
import re
import shutil
import subprocess
import time

import pytest

from certify import catalog
from certify.cli import show as command
from certify.cli import terminal
from certify.verifier import verify as verifier
from tests.report.certificates import HAMMING, forged, steane, with_recipe
from tests.verifier import builder, kinds


def visible(html):
    return re.sub(r"<[^>]*>", "", re.sub(r"(?s)<style>.*</style>", "", html))


def every_form(show, *words):
    """The exit status, and the text, LaTeX and page."""
    first, latex = show(*words, page=True), show(*words, "--latex")
    assert first.status == latex.status == show(*words, "--json").status
    return first.status, (first.out, latex.out, visible(first.html))


def test_a_true_certificate(show, save):
    path = save(steane())
    status, forms = every_form(show, path)
    assert status == 0
    assert all("[[7,1,3]]" in form and "verified" in form and "claimed" not in form for form in forms)
    line = json.loads(show(path, "--json").out)
    assert (line["status"], line["n"], line["k"], line["distance"]["lower"]) == ("verified", 7, 1, 3)


def test_an_interval_never_reads_as_exact(show, save):
    status, (text, latex, page) = every_form(show, save(steane(lower=2)))
    assert status == 0
    assert not re.search(r"\[\[7,1,|d = ", text + latex + page)
    assert "2 ≤ d ≤ 3" in text
    assert r"$2 \le d \le 3$" in latex
    assert "bounds only, not exact" in page


def test_a_rejected_certificate_shows_no_claim_and_no_word_of_success(show, save):
    path = save(forged(), "verified.json")
    status, forms = every_form(show, path)
    assert status == 1
    assert all("REJECTED" in form and "[[7" not in form and "verified" not in form.lower() for form in forms)
    line = show(path, "--json").out
    assert set(json.loads(line)) == {"status", "name", "reason"}
    assert "verified" not in line


@pytest.mark.parametrize(
    ("option", "exit_status", "status"),
    [(["--no-verify"], 0, "unchecked"), (["--time-limit", "1e-9"], 3, "incomplete")],
)
def test_unchecked_claims_are_marked_in_every_form(show, save, option, exit_status, status):
    path = save(forged())
    found, forms = every_form(show, path, *option)
    assert found == exit_status
    for form in forms:
        assert "(claimed)" in form
        assert re.search("not (been )?checked|did not finish", form, re.IGNORECASE)
        assert "verified" not in form.lower()
        assert "✓" not in form
    line = json.loads(show(path, *option, "--json").out)
    assert (line["status"], line["claimed"]["distance"]["lower"]) == (status, 7)
    assert "distance" not in line


def test_a_recipe_shows_its_construction_and_no_distance(show):
    status, (text, latex, page) = every_form(show, "pp-320-80-13")
    assert status == 0
    assert re.search(r"20 +\[\[320,80\]\] +6/4 +3, 4 +10 +120 +z⁶ +27 \(80\)", text)
    for polynomial in ("z⁴ + z⁶ + z¹⁶", "z⁶ + z¹⁶ + z¹⁸", "z¹⁴\n", "1 + ω²z + ωz² + ωz⁵ + ω²z⁹ + ω²z¹⁵"):
        assert polynomial in text
    assert r"$6/4$ & $3, 4$ & $10$ & $120$ & $z^{6}$ & $27\ (80)$" in latex
    for form in (text, latex, page):
        assert "no distance is certified" in form.lower()
        assert "[[320,80," not in form
    assert "distance" not in json.loads(show("pp-320-80-13", "--json").out)


def test_remarks_on_a_recipe_are_shown(show, tmp_path):
    paper = catalog.load("pp-320-80-13").to_json()
    (path := tmp_path / "plain.json").write_text(json.dumps({key: paper[key] for key in "PED"} | {"field": 2}))
    shown = show(path, page=True)
    assert "plain binary CPM array" in shown.out
    assert "plain binary CPM array" in shown.html


def test_claims_in_a_codes_file_stay_claims(show, tmp_path):
    code = {"n": 7, "k": 2, "checks": {"X": HAMMING, "Z": HAMMING}, "distance": {"d": 5}}
    (path := tmp_path / "code.json").write_text(json.dumps(code))
    text = show(path).out
    assert "[[7,1]]" in text
    assert "claims k = 2, which is FALSE" in text
    assert "5, which is not checked" in text


def test_no_logical_qubit(show, save):
    status, forms = every_form(show, save(builder.certificate(2, [[0, 1]], [[0, 1]])))
    assert status == 0
    assert all("[[2,0]]" in form for form in forms)


def test_a_folder_with_bad_files_gets_every_row_and_the_gravest_status(show, save, tmp_path):
    save(steane(), "a.json"), save(forged(), "b.json")
    (tmp_path / "c.json").write_text(builder.dumps(steane())[:200])
    shown = show(tmp_path, "bb-72-12-6", "--json")
    assert shown.status == 1
    statuses = [json.loads(line)["status"] for line in shown.out.splitlines()]
    assert statuses == ["verified", "rejected", "unreadable", "uncertified"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_saved_another_way_is_still_verified(show, tmp_path, encoding):
    (path := tmp_path / "cert.txt").write_text(json.dumps(steane(), sort_keys=True, indent=2), encoding=encoding)
    assert json.loads(show(path, "--json").out)["status"] == "verified"


def test_ctrl_c_keeps_what_was_checked(show, save, monkeypatch):
    verify = command.Verifications.verify

    def interrupted(self, path):
        if path.endswith("b.json"):
            raise KeyboardInterrupt
        return verify(self, path)

    monkeypatch.setattr(command.Verifications, "verify", interrupted)
    shown = show(*(save(steane(), f"{name}.json") for name in "abc"), "--json", page=True)
    assert shown.status == 3
    assert [json.loads(line)["status"] for line in shown.out.splitlines()] == ["verified", "incomplete", "incomplete"]


@pytest.mark.parametrize("flags", [[], ["--no-verify"]])
def test_the_time_limit_covers_reading(show, save, monkeypatch, flags):
    def endless(*_):
        for _ in verifier.paced(itertools.count()):
            time.sleep(0.01)

    monkeypatch.setattr(verifier, "read_json", endless)
    shown = show(save(steane()), "--json", "--time-limit", "0.1", *flags)
    assert (shown.status, json.loads(shown.out)["reason"]) == (3, "the time limit was reached")


def test_a_pauli_has_the_weight_of_the_qubits_that_it_acts_on(show, save):
    """The witness spends two columns, X and Z, on one Y."""
    document = kinds.five_qubit()
    bound = document["distance"]
    qubit, letter = divmod(bound["witness"][0], 3)
    bound["witness"][:1] = [3 * qubit + other for other in range(3) if other != letter]
    bound["upper"] += 1
    shown = show(save(document), page=True)
    assert shown.status == 0
    assert re.findall(r" of weight (\d+)</figcaption>", shown.html) == ["3"]
    assert "At most 4: a witness of at most that weight" in shown.out


def test_bad_usage_loses_nothing(show, save, tmp_path):
    first, second = save(steane(), "a.json"), save(steane(), "b.json")
    for words, message in (
        ([first, "--html", first], "would overwrite an input"),
        (["--html", first, second], "would overwrite a certificate"),
        ([first, "--html", tmp_path / "no" / "out.html"], "does not exist"),
        ([first, "--latex", "--json"], "not allowed with"),
        (["no-such-code"], "no such file"),
    ):
        shown = show(*words)
        assert shown.status == 2
        assert message in shown.err
    assert first.read_text() == builder.dumps(steane())


def test_a_narrow_terminal_cuts_no_figure(show, monkeypatch):
    monkeypatch.setattr(terminal, "PIPED_WIDTH", 60)
    table = show("pp-416-104-17").out.split("pp-416-104-17: ")[0]
    assert max(map(len, table.splitlines())) <= 60
    assert all(cell in table for cell in ("[[416,104]]", "25 (52), 27 (52)", "z¹⁹", "no certificate"))


HOSTILE = "<img src=x>[red]\x1b[2J\n^^M\\input{x}%&_é.json"


def test_a_name_stays_text(show, save):
    path = save(forged(), HOSTILE)
    shown, latex = show(path, page=True), show(path, "--latex").out
    assert r"<img src=x>[red]\x1b[2J\n" in shown.out
    assert "<img" not in shown.html
    assert latex.isascii()
    assert "\\input" not in latex
    assert "^^" not in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(show, save, tmp_path):
    files = [save(steane(), HOSTILE), save(steane(2), "b.json"), save(forged(), "c" + HOSTILE), save(with_recipe())]
    tables = show(*files, "q4-j3-l8-p13-d10-w9-girth6", "q4-j3-l8-p24-d13-w10", "--latex").out
    tables += show(*files, "--no-verify", "--latex").out + show(files[2], "--latex").out
    source = rf"\documentclass{{article}}\usepackage{{booktabs,graphicx}}\begin{{document}}{tables}\end{{document}}"
    (tmp_path / "table.tex").write_text(source)
    result = subprocess.run(["pdflatex", "-interaction=nonstopmode", "table.tex"], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0, result.stdout.decode()
    assert b"Overfull" not in result.stdout


def test_escaped_keys_do_not_hide_a_certificate(show, tmp_path):
    path = tmp_path / "escaped.json"
    path.write_text(json.dumps(steane()).replace('"format"', '"\\u0066ormat"'))
    assert json.loads(show(path, "--json").out)["status"] == "verified"
