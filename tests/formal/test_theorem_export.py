"""What `certify export -o Theorem.lean` writes and refuses. None of this needs Lean."""

import json
import re
from pathlib import Path

import pytest

import certify
from certify.cli.main import main
from certify.formal.hints.kinds import reduction_of
from certify.formal.theorem import plans
from certify.formal.theorem.modules import source_of
from certify.formal.theorem.trees import Trees
from certify.verifier import read_certificate
from certify.verifier.verify import Search
from tests.verifier import builder, codes
from tests.verifier.forgeries import INTERVAL

CERTIFICATES = Path(__file__).parents[2] / "certificates"


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """Gives the theorem, or else the error."""
    monkeypatch.setenv("PATH", str(tmp_path))

    def run(*source):
        if isinstance(source[0], dict):
            (tmp_path / "certificate.json").write_text(builder.dumps(source[0]))
            source = [tmp_path / "certificate.json"]
        output = tmp_path / "Theorem.lean"
        status = main(["export", *map(str, source), "-o", str(output)])
        assert (status, output.exists()) in ((0, True), (2, False))
        return output.read_text(encoding="utf-8") if status == 0 else capsys.readouterr().err

    return run


def test_the_file_opens_with_what_a_reader_needs(export):
    document = codes.steane()
    text = export(document)
    read_part = text[: text.index("/-! # The proof")]
    assert source_of("Spec").strip() in read_part
    for name in ("HX", "HZ"):
        written = re.search(rf"def {name} : Spec.Rows := (\[.*?\]\])", read_part, flags=re.S)[1]
        assert json.loads(written) == document["code"][name]
    assert "(n := 7) (k := 1)" in read_part
    assert re.search(r"\ntheorem certified : claim.Holds := .*\n\n#print axioms certified\s*$", text)
    assert not re.search(r"^import|^axiom|native_decide|sorry", text, flags=re.M)


def test_a_proof_that_fails_while_it_is_planned_is_no_crash(export):
    document = read_certificate(CERTIFICATES / "five-qubit-5-1-3.json") | {"log": []}
    document["distance"]["proof"]["parity"] = True
    assert "does not hold" in export(document)


def test_an_interval_stays_an_interval(export):
    document = INTERVAL()
    bounds = [(bound["lower"], bound["upper"]) for bound in document["distance"].values()]
    assert any(lower < upper for lower, upper in bounds)
    claim = " ".join(export(document).split())
    for name, (lower, upper) in zip(("dX", "dZ"), bounds, strict=True):
        assert f"({name} := (.between {lower} {upper}))" in claim


def test_notes_do_not_reach_the_file(export):
    document = codes.steane()
    document["notes"] = {"name": '-/ axiom false : False #eval "/-'}
    assert export(document) == export(codes.steane())


@pytest.mark.parametrize(
    "source",
    [
        ["bb-72-12-6"],
        [__file__],
        ["--bicycle", 6, 6, "x^3+y+y^2", "y^3+x+x^2"],
        [CERTIFICATES / "bb-72-12-6.json", "--lx", "lx.txt", "--lz", "lz.txt"],
    ],
)
def test_only_a_certificate_is_taken(export, source):
    assert "run `certify prove` first" in export(*source)


def test_a_false_certificate_is_refused(export):
    document = codes.steane()
    document["distance"]["x"]["witness"] = [0, 1, 3]
    assert "the witness" in export(document)


@pytest.mark.parametrize(("name", "need"), [("pp-2048-512-24", "GB of memory"), ("bb-360-12-24", "steps")])
def test_a_large_certificate_is_sent_to_the_compiled_checker(export, monkeypatch, name, need):
    monkeypatch.setattr(plans, "MOST_STEPS", 1_000_000)
    error = export(CERTIFICATES / f"{name}.json")
    assert need in error and "certify verify --formal" in error


def test_the_estimate_is_near_the_size_of_the_trees():
    _, [(problem, bound)] = reduction_of(read_certificate(CERTIFICATES / "bb-288-12-18.json"))
    trees = Trees(Search(problem, 16, bound["proof"], "search"))
    starts = filter(None, map(trees.start, range(len(bound["proof"]["roots"]))))
    steps = sum(len(trees.close(start)[0]) for start in starts)
    assert 0.7 < trees.estimate_steps(10**9) / steps < 1.3


def test_a_certificate_with_further_claims_is_refused(export, tmp_path):
    """A theorem of the distance alone could be taken for one of all that the certificate claims."""
    certify.prove("bb-72-12-6", count=True, jobs=1).save(tmp_path / "counted.json")
    error = export(tmp_path / "counted.json")
    assert "claims more (count)" in error and "certify verify --formal" in error
