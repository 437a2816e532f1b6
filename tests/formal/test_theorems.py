"""Lean's kernel checks the exported theorem of a true claim, and no other."""

import re
import subprocess
from pathlib import Path

import pytest

from certify.cli.main import main
from certify.formal.theorem import search, steps
from certify.formal.theorem.file import plan_theorem
from certify.formal.theorem.modules import joined
from certify.formal.toolchain import SOURCES, find_lake
from certify.verifier import read_certificate
from tests.formal.documents import opened
from tests.verifier import codes, kinds, problems
from tests.verifier.forgeries import INTERVAL
from tests.verifier.forgeries_of_disjoint_forms import FORMS, by_forms
from tests.verifier.forgeries_of_trellis import swept

pytestmark = pytest.mark.formal

CERTIFICATES = Path(__file__).parents[2] / "certificates"
EDITED = {"css": "bb-72-12-6", "stabilizer": "five-qubit-5-1-3"}
STANDARD_AXIOMS = "[propext, Classical.choice, Quot.sound]"


def run_lean(path):
    """It runs in the checker's folder only so that elan picks the pinned toolchain."""
    lean = Path(find_lake()).with_name("lean")
    return subprocess.run([lean, path], cwd=SOURCES, capture_output=True, text=True, timeout=1200)


def checked_together(documents, folder, edit=str):
    """The axioms of each theorem, and all that Lean said. One file holds them all, since its modules take long."""
    plans = {name: plan_theorem(document) for name, document in documents.items()}
    texts = {name: re.split(r"^(?=/-! # )", "\n\n".join(plan.lemmas()), flags=re.M) for name, plan in plans.items()}
    opening = next(iter(texts.values()))[0]
    parts = [opening, *joined([module for plan in plans.values() for module in plan.modules], already=["Spec"])]
    for name, (_, claim, _, *proof) in texts.items():
        parts.append(
            "".join([edit(claim), *proof, "\nend Certify.Exported"]).replace("Certify.Exported", f"Certify.{name}")
        )
    path = folder / "Theorems.lean"
    path.write_text("\n".join(parts))
    said = run_lean(path).stdout
    return dict(re.findall(r"'Certify\.(\w+)\.certified' depends on axioms: (\[.*?\])", said, flags=re.S)), said


def distance_1():
    return problems.proved(problems.classical(2, [[0]]), lambda *_: ({"rule": "trivial"}, []))


def test_each_kind_and_each_rule_gives_a_theorem(tmp_path, monkeypatch):
    monkeypatch.setattr(steps, "PIECE_STEPS", 4)
    monkeypatch.setattr(search, "LEMMA_STEPS", 40)
    makers = {
        "surcharges": codes.priced,
        "no_logicals": codes.no_logicals,
        "interval": INTERVAL,
        "cycles": lambda: codes.toric_by_cycles(3),
        "stabilizer": kinds.five_qubit,
        "subsystem": kinds.bacon_shor,
        "classical": kinds.hamming,
        "split_and_project": kinds.two_lines,
        "widen": kinds.widened,
        "trellis": swept(range(8), lower=3),
        "forms": by_forms(FORMS, lower=3),
        "trivial": distance_1,
    }
    documents = {name: opened(make()) for name, make in makers.items()}
    documents["information_sets"] = read_certificate(CERTIFICATES / "five-qubit-5-1-3.json")
    axioms, said = checked_together(documents, tmp_path)
    assert axioms == dict.fromkeys(documents, STANDARD_AXIOMS), said
    assert len(said.splitlines()) == len(documents), said


def raised(make):
    """Every other check still holds, as a witness may be lighter than `upper`."""
    document = opened(make())
    for bound in document["distance"].values():
        bound["lower"] += 1
        bound["upper"] += 1
    return document


def with_a_changed_check():
    document = opened(codes.steane())
    document["code"]["HX"][0] = document["code"]["HX"][0][1:]
    return document


def without_a_root():
    document = opened(codes.toric())
    document["distance"]["x"]["proof"]["roots"].pop()
    return document


def test_a_false_claim_or_proof_gives_no_theorem(tmp_path, monkeypatch):
    """The verifier would stop these before Lean saw them."""
    monkeypatch.setattr(search.Search, "columns_to_root", lambda *_: [])
    documents = {
        "raised_search": raised(codes.steane),
        "raised_search_with_symmetries": raised(codes.toric),
        "raised_cycles": raised(lambda: codes.toric_by_cycles(3)),
        "changed_check": with_a_changed_check(),
        "missing_root": without_a_root(),
    }
    axioms, said = checked_together(documents, tmp_path)
    assert {name for name, listed in axioms.items() if "sorryAx" in listed} == set(documents), said
    assert said.count("error") == said.count("Tactic `decide` proved that the proposition"), said


def test_an_edited_claim_is_an_error(tmp_path):
    """To compare it with the claim that was proved, Lean must not start to run the checker."""
    documents = {name: read_certificate(CERTIFICATES / f"{file}.json") for name, file in EDITED.items()}
    axioms, said = checked_together(documents, tmp_path, lambda claim: re.sub(r"(\.between\s+)", r"\g<1>1", claim))
    assert {name for name, listed in axioms.items() if "sorryAx" in listed} == set(documents), said
    assert said.count("Not a definitional equality") == len(documents), said


def test_the_file_of_the_gross_code_checks_as_it_is(tmp_path):
    path = tmp_path / "Theorem.lean"
    assert main(["export", str(CERTIFICATES / "bb-144-12-12.json"), "-o", str(path)]) == 0
    checked = run_lean(path)
    assert checked.stdout == f"'Certify.Exported.certified' depends on axioms: {STANDARD_AXIOMS}\n"
    assert checked.returncode == 0
