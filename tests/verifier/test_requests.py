"""What `--expect` can state, what a verdict prints of it, and what `--strict` turns from a warning into a rejection."""

import json
import math
from pathlib import Path

import pytest

import certify
from certify.verifier import verify, verify_file
from tests.verifier import codes, kinds, problems

PAPER = Path(__file__).parents[2] / "certificates" / "pp-320-80-13.json"


def test_the_paper_s_figures_are_stated_and_printed():
    claims = ["basis<=27", "basis = 27", "Checks ≤ 10", "girth>=4", "symbol_girth=6", "dx=13", "d_Z>=13"]
    verdict = certify.verify(PAPER, expect=claims, strict=True, jobs=1)
    assert "\n  basis weight 27, check weight 10, girth 4, symbol girth 6\n" in str(verdict)
    figures = {"basis_weight": 27, "check_weight": 10, "girth": 4, "symbol_girth": 6}
    assert figures.items() <= verdict.to_json().items()
    assert "warnings" not in verdict.to_json()
    assert "claims girth 4" in certify.verify(PAPER, expect="girth>=6").reason


def test_a_graph_without_a_cycle_has_any_girth(save):
    verdict = verify_file(save(codes.no_logicals()), expect="girth>=1000")
    assert (verdict.girth, verdict.to_json()["girth"], verdict.basis_weight) == (math.inf, None, None)


def test_the_worse_side_counts(save):
    document = certify.prove([[1, 1, 1, 1, 1, 1]], [[1, 1, 1, 1, 0, 0], [1, 1, 0, 0, 1, 1]]).to_json()
    rows = document["basis"]["LX"] + document["basis"]["LZ"]
    verdict = certify.verify(document)
    assert (verdict.check_weight, verdict.girth, verdict.basis_weight) == (6, 4, max(map(len, rows)))


def test_a_y_weighs_one(save):
    verdict = verify_file(save(problems.proved(problems.stabilizer(3, problems.paulis("YYI", "IYY")))))
    assert verdict.check_weight == 2
    assert verdict.basis_weight <= 3


@pytest.mark.parametrize(
    ("make", "words", "warning"),
    [
        (kinds.bacon_shor, ["--code", "bare.txt", "--expect", "[[4,1,2]]"], "do not commute"),
        (kinds.bacon_shor, ["--expect", "[[4,1,2]]"], "do not commute"),
        (kinds.bacon_shor, ["--code", "bare.txt", "--expect", "[[4,1,1,2]]"], None),
        (kinds.bacon_shor, ["--code", "gauge.json", "--expect", "[[4,1,2]]"], None),
        (kinds.bacon_shor, ["--expect", "d=2"], None),
        (codes.steane, ["--expect", "[7,1,3]"], "single brackets"),
        (codes.steane, ["--expect", "[[7,1,3]]"], None),
        (kinds.hamming, ["--expect", "[7,4,3]"], None),
    ],
)
def test_a_doubt_is_a_warning_and_strictly_a_rejection(make, words, warning, save, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("bare.txt").write_text("\n".join(kinds.BACON_SHOR))
    Path("gauge.json").write_text(json.dumps({"gauge": kinds.BACON_SHOR}))
    words = [save(make()), "--jobs=1", *words]
    assert verify.main(words) == verify.main([*words, "--json"]) == 0
    *text, line = capsys.readouterr().out.splitlines()
    warnings = json.loads(line).get("warnings", [])
    assert [warning in found for found in warnings] == [True] * bool(warning)
    assert [f"  WARNING: {found}" for found in warnings] == [each for each in text if "WARNING" in each]
    assert verify.main([*words, "--strict"]) == bool(warning)
