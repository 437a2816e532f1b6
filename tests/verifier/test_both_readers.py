"""One table of forms, put to verify.py's reader and to the package's. Neither may miss what the other notices."""

import json
from pathlib import Path

import pytest

import certify
from certify.verifier import verify_file
from tests.verifier import codes, kinds, recipes
from tests.verifier.forgeries_of_requests import STEANE, STEANE_PAULIS

BITS = [[int(qubit in row) for qubit in range(7)] for row in codes.HAMMING]
FIVE_QUBIT_PARTS = [
    {side: [qubit for qubit, letter in enumerate(pauli) if letter == side] for side in "XZ"}
    for pauli in kinds.FIVE_QUBIT
]
# The certificate, the file, and whether verify.py reads that form.
FORMS = {
    "checks": (codes.steane, STEANE, True),
    "recipe": (codes.quaternary, recipes.SMALL | recipes.PAPER_COLUMNS, True),
    "stabilizers": (kinds.five_qubit, {"stabilizers": kinds.FIVE_QUBIT}, True),
    "CSS stabilizers": (codes.steane, {"stabilizers": STEANE_PAULIS}, True),
    "gauge": (kinds.bacon_shor, {"gauge": kinds.BACON_SHOR}, True),
    "parity_checks": (kinds.hamming, {"n": 7, "parity_checks": codes.HAMMING}, True),
    "hx and hz": (codes.steane, {"hx": BITS, "hz": BITS}, False),
    "checks.S": (kinds.five_qubit, {"n": 5, "checks": {"S": FIVE_QUBIT_PARTS}}, False),
}


@pytest.fixture(params=FORMS)
def form(request):
    return FORMS[request.param]


@pytest.fixture
def verdicts(form, save, tmp_path):
    """The verdict of each reader that takes the form, on the file with some more keys."""
    make, content, is_standalone = form
    path = tmp_path / "code.json"

    def with_keys(more, **options):
        path.write_text(json.dumps(content | more))
        standalone = verify_file(save(make()), code=path, jobs=1, **options)
        assert is_standalone or standalone.status == "unreadable"
        try:
            package = certify.verify(save(make()), code=path, jobs=1, **options)
        except certify.InputError as error:
            package = certify.Verdict("unreadable", str(error))
        return [package, *[standalone] * is_standalone]

    return with_keys


def test_true_figures_pass_strictly(verdicts):
    first = verdicts({})[0]
    figures = {"n": first.n, "k": first.k, "d": first.distance.upper}
    assert all(verdict and not verdict.contradictions for verdict in verdicts(figures, strict=True))


@pytest.mark.parametrize(
    ("name", "more"),
    [("k", {"k": 99}), ("d", {"d": 99}), ("d", {"distance": 99}), ("d", {"distance": {"d": 99}}), ("n", {"n": 99})],
)
def test_a_false_figure_is_noticed(name, more, verdicts):
    for verdict in verdicts(more):
        if name == "n" and not verdict:
            continue  # a form that needs its n is then another code, or no code
        assert len(verdict.contradictions) == 1
        assert f"claims {name} = 99, but" in verdict.contradictions[0]
    assert not any(verdicts(more, strict=True))


def test_a_second_code_is_refused(form, verdicts):
    n = form[0]()["code"]["n"]
    if {"stabilizers", "gauge"} & form[1].keys():
        second = {"n": n, "checks": {"X": [[0, 1]], "Z": [[0, 1]]}}
    else:
        second = {"stabilizers": ["ZZ".ljust(n, "I")]}
    assert {verdict.status for verdict in verdicts(second)} == {"unreadable"}


@pytest.mark.parametrize("form", [FORMS["checks"], FORMS["hx and hz"]])
def test_the_same_code_twice_is_one_code(verdicts):
    assert all(verdicts({"stabilizers": STEANE_PAULIS[::-1] + STEANE_PAULIS[:1]}))
    assert all(verdicts({"x_stabilizers": STEANE_PAULIS[:3], "z_stabilizers": STEANE_PAULIS[3:]}))
    for generators in ([[1, 2, 0], [1, 0, 2]], ["x^3", "y"], ["X", "Y"]):
        assert all(verdicts({"generators": generators, "stabilizers": 6}))


@pytest.mark.parametrize("form", [FORMS["checks"]])
@pytest.mark.parametrize("key", ["hz", "symplectic", "stabilizer_matrix", "x_stabilizer_matrix"])
def test_another_matrix_beside_checks_is_refused(key, verdicts):
    assert {verdict.status for verdict in verdicts({key: [[1] * 14]})} == {"unreadable"}


def test_a_file_that_contradicts_itself_fails_strictly(verdicts):
    d = verdicts({})[0].distance.upper
    assert not any(verdicts({"distance": d, "d": 99}, strict=True))
    assert not any(verdicts({"distance": 99, "code_distance": d}, strict=True))
    assert all(verdicts({"distance": d, "d": -1}, strict=True))


@pytest.mark.parametrize("form", [FORMS["checks"]])
@pytest.mark.parametrize(
    ("value", "confidence", "holds"), [(5, "upper_bound", True), (5, "exact", False), (2, "upper_bound", False)]
)
def test_a_loose_upper_bound_on_a_side_is_true(value, confidence, holds, verdicts):
    found = verdicts({"distance": {"X": {"value": value, "confidence": confidence}}}, strict=True)
    assert [bool(verdict) for verdict in found] == [holds] * 2


@pytest.mark.parametrize(
    "text", ["7,4,4\n1000011\n0100101\n0010110\n0001111\n", json.dumps({"d": 4, "stabilizers": kinds.FIVE_QUBIT})]
)
def test_a_contradicted_file_fails_both_commands_only_strictly(text, command):
    Path("code.txt").write_text(text)
    for words in (["prove", "code.txt", "-o", "cert.json"], ["verify", "cert.json", "--code", "code.txt"]):
        status, output, _ = command(*words)
        assert (status, output.count("CONTRADICTED")) == (0, 1)
        assert command(*words, "--strict")[0] == 1
