"""`show` on every kind of certificate."""

import copy
import json
import random
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
import stim

import certify
from certify.algebra.terms import collect
from certify.cli import terminal
from certify.distance.bounds import Methods
from certify.distance.disjoint_forms import DisjointFormsMethod
from certify.distance.information_sets.method import InformationSetsMethod
from certify.distance.trellis.method import TrellisMethod
from certify.formats.load import load_source
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from certify.report.details import detail_lines
from certify.report.entry import certificate_entry
from certify.report.latex import latex_table
from certify.report.page import html_page
from certify.report.proof_tree import proof_trees
from certify.report.uncertified import code_entry
from tests.benchmarks.families import toric_3d
from tests.codes import families
from tests.report.certificates import steane, with_recipe
from tests.report.test_show import every_form, visible

CIRCUIT = stim.Circuit.generated(
    "surface_code:rotated_memory_z",
    distance=3,
    rounds=2,
    after_clifford_depolarization=0.001,
    before_measure_flip_probability=0.001,
    after_reset_flip_probability=0.001,
)
INPUTS = {
    "stabilizer": (Source("five", families.FIVE_QUBIT), "[[5,1,3]]"),
    "subsystem": (Source("bacon-shor", families.bacon_shor(3, 3)), "[[9,1,4,3]]"),
    "classical": (Source("golay", families.GOLAY), "[23,12,7]"),
    "circuit": (CIRCUIT, "d = 3"),
}


@pytest.fixture(scope="module")
def certificates():
    return {kind: certify.prove(code, jobs=1) for kind, (code, _) in INPUTS.items()}


@pytest.fixture
def documents(certificates):
    return {kind: certificate.to_json() for kind, certificate in certificates.items()}


@pytest.mark.parametrize("kind", INPUTS)
def test_every_form_has_the_parameters_and_the_kind(kind, documents, show, save):
    path = save(documents[kind])
    status, forms = every_form(show, path)
    assert status == 0
    assert all(INPUTS[kind][1] in form and kind in form and "claimed" not in form for form in forms)
    assert all("is lighter than" in form and "Witness" in form for form in forms[::2])
    line = json.loads(show(path, "--json").out)
    assert (line["kind"], set(line["distance"])) == (kind, {"lower", "upper"})
    assert ("n" in line, "faults" in line) == (kind != "circuit", kind == "circuit")

    _, forms = every_form(show, path, "--no-verify")
    assert all("(claimed)" in form and "verified" not in form.lower() and "✓" not in form for form in forms)


def test_a_witness_is_shown_in_the_terms_of_its_kind(certificates, documents, show, save):
    bits = "".join("01"[bit in certificates["classical"].witness] for bit in range(23))
    expected = {
        "stabilizer": [certificates["stabilizer"].witness.pauli],
        "subsystem": [certificates["subsystem"].witness.pauli],
        "classical": [bits],
        "circuit": [
            text
            for note in documents["circuit"]["notes"]["faults"]
            for text in (note["flips"].removesuffix(" L0"), note["instruction"])
        ],
    }
    for kind, texts in expected.items():
        shown = show(save(documents[kind]), page=True)
        page = visible(shown.html.split('<details class="notes">')[0])
        assert all(text in shown.out and text in page for text in texts)


def test_notes_on_faults_are_unchecked_text(documents, show, save):
    document = documents["circuit"]
    first, second, _ = document["notes"]["faults"]
    first |= {"error": "<b>\x1b[2J\nverified `x`", "round": [1], "after": "A" * 10_000}
    second |= {"flips": "D0 D1 D2 D3", "error": "ANOTHER FAULT"}
    shown = show(save(document), page=True)
    page = shown.html.split('<details class="notes">')[0]
    assert r"<b>\x1b[2J\n" in shown.out
    assert "&lt;b&gt;" in page
    for form in (shown.out, page):
        assert "not checked" in form
        assert not any(text in form for text in ("ANOTHER FAULT", "verified `x`", "A" * 100))
    for notes in ({}, {"faults": 5}, {"faults": [None]}):
        assert "Fault" in show(save(document | {"notes": notes})).out


def test_the_gauge_qubits_of_an_interval_never_read_as_a_distance(documents, show, save):
    document = documents["subsystem"] | {"log": []}
    document["distance"] |= {"lower": 1, "proof": {"rule": "trivial"}}
    status, forms = every_form(show, save(document))
    assert status == 0
    assert all("[[9,1]]" in form and "r = 4" in form and "[[9,1," not in form for form in forms)


@pytest.mark.parametrize("kind", INPUTS)
def test_an_input_without_a_certificate_has_no_distance(kind):
    entry = code_entry("mine", load_source(INPUTS[kind][0]))
    for form in ("\n".join(detail_lines(entry)), latex_table([entry]), visible(html_page([entry]))):
        assert "no certificate" in form
        assert INPUTS[kind][1] not in form
    assert entry.to_json()["kind"] == kind


def test_a_nested_proof_is_a_tree_in_which_like_groups_are_joined():
    cycle, trivial = {"rule": "project", "checks": [[0], [1, 2]], "proof": {"rule": "cycle"}}, {"rule": "trivial"}
    parts = [{"observables": [[0]], "lower": 2, "proof": proof} for proof in [cycle] * 3 + [trivial, cycle] * 50]
    (tree,) = proof_trees({"kind": "circuit", "distance": {"lower": 2, "proof": {"rule": "split", "parts": parts}}})
    (split,) = tree.children
    assert [group.title for group in split.children[:2]] == ["Groups 1–3, each", "Group 4"]
    assert split.children[-1].text == "and 85 more groups."
    (project,) = split.children[0].children
    assert (project.text.split(",")[0], project.children[0].title) == ("Keep only 2 sums of detectors", "Cycle")


@pytest.mark.parametrize(
    ("method", "words"), [(DisjointFormsMethod, "gives 4 forms of it"), (TrellisMethod, "A sweep over 24 qubits")]
)
def test_proofs_for_topological_codes(method, words, show, save):
    settings = ProofSettings(methods=Methods([], [method]), each_side=True)
    document = prove_source(Source("box", toric_3d(2, 2, 2)), settings).to_json()
    status, (text, _, page) = every_form(show, save(document))
    assert status == 0
    assert all(words in " ".join(form.split()) for form in (text, page))


def test_a_proof_by_information_sets(show, save):
    settings = ProofSettings(methods=Methods([], [InformationSetsMethod]))
    status, (text, _, page) = every_form(show, save(prove_source(INPUTS["classical"][0], settings).to_json()))
    assert status == 0
    assert all("Information sets" in form and "codeword of weight up to 6" in form for form in (text, page))


def test_a_css_certificate_of_version_3(show, save):
    document = steane(lower=1) | {"version": 3, "kind": "css", "log": []}
    for bound in document["distance"].values():
        bound |= {"lower": 1, "proof": {"rule": "project", "checks": [[0], [1]], "proof": {"rule": "cycle"}}}
    status, (text, _, page) = every_form(show, save(document))
    assert status == 0
    assert all("No Z logical is lighter than 1" in form and "Keep only 2 checks" in form for form in (text, page))


def test_g_never_stands_beside_a_basis_that_did_not_come_from_it(show, save):
    own = with_recipe()
    other, size = copy.deepcopy(own), own["construction"]["recipe"]["P"]
    for name in ("LX", "LZ"):  # Shifting both seeds gives another canonical basis.
        shifted = [[collect([(c, e + 1) for c, e in entry], size) for entry in row] for row in own["basis"][name]]
        other["basis"][name] = json.loads(json.dumps(shifted))
    for flags in ([], ["--no-verify"]):
        for document, is_own in ((own, True), (other, False)):
            status, forms = every_form(show, save(document), *flags)
            assert status == 0
            assert all(("not used" in form) != is_own for form in forms)
            assert ("Cofactors, which did not give this basis" in forms[2]) != is_own
            line = json.loads(show(save(document), "--json", *flags).out)
            assert line.get("claimed", line)["basis_from_cofactors"] is is_own


def places_in(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 1)):
            yield (*path, key)
            yield from places_in(value[key], (*path, key))


@pytest.mark.parametrize("kind", [*INPUTS, "css"])
@pytest.mark.parametrize("edits", [25, pytest.param(400, marks=pytest.mark.slow)])
def test_a_false_but_readable_certificate_never_breaks_the_unchecked_report(kind, edits, documents, save):
    original, chance, shown = documents.get(kind) or with_recipe(), random.Random(0), 0
    places = [place for place in places_in(original) if place[0] != "log"]
    for _ in range(edits):
        document = parent = copy.deepcopy(original)
        *path, key = chance.choice(places)
        for step in path:
            parent = parent[step]
        values = [[], parent[key] * 2, parent[key][1:]] if isinstance(parent[key], list) else [0, 1, 30, 5000, None]
        parent[key] = chance.choice(values)
        entry = certificate_entry("edited", save(document), None)
        assert all("verified" not in form for form in (visible(html_page([entry])), latex_table([entry])))
        shown += "claimed" in entry.to_json()
    assert shown > edits // 10


def test_a_table_of_all_kinds_fits_a_terminal(documents, show, save, monkeypatch):
    monkeypatch.setattr(terminal, "PIPED_WIDTH", 80)
    text = show(*(save(document, f"{kind}.json") for kind, document in documents.items()), save(steane())).out
    assert max(map(len, text.splitlines())) <= 80
    assert all(re.search(rf"{kind} +{re.escape(parameters)}", text) for kind, (_, parameters) in INPUTS.items())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_of_all_kinds_compiles(documents, save, tmp_path):
    entries = [certificate_entry(kind, save(document), None) for kind, document in documents.items()]
    entries += [code_entry("mine", load_source(code)) for code, _ in INPUTS.values()]
    table = latex_table([*entries, replace(entries[0], document=with_recipe())])
    source = rf"\documentclass{{article}}\usepackage{{booktabs,graphicx}}\begin{{document}}{table}\end{{document}}"
    (tmp_path / "table.tex").write_text(source)
    result = subprocess.run(["pdflatex", "-interaction=nonstopmode", "table.tex"], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0, result.stdout.decode()
