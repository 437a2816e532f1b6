"""Which JSON objects are definitions, and what becomes of their other keys."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify import catalog
from certify.formats.load import load_source
from tests.families.examples import definition

BICYCLE = {"kind": "bicycle", "l": 6, "m": 6, "A": "x^3+y+y^2", "B": "y^3+x+x^2"}
PRODUCT = {"kind": "lifted_product", "P": 5, "A": [["1", "x+x^2"]]}
S3 = {"x": "(1,2,3)", "z": [2, 1, 3]}
STEANE = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
DOUBLE = {"hx": [[1, 1, 1, 1]], "hz": [[1, 1, 1, 1]]}
ONE_OF_EACH = [
    BICYCLE,
    PRODUCT | {"B": [["w", "1"]], "pivots": [0], "rows": "raw", "field": 4},
    {"kind": "lifted_product", "group": S3, "A": [["1", "x"]]},
    {"kind": "two_block", "group": S3, "A": "1+x", "B": ["1", [2, 1, 3]]},
    {"kind": "group_lift", "group": S3, "HX": [["x", "x"]], "HZ": [["z", {"left": "z"}]]},
    {"kind": "affine", "P": 3, "aX": [[1, 1]], "bX": [[0, 1]], "aZ": [[2, 2]], "bZ": [[0, 2]]},
    {"kind": "halved", "parent": DOUBLE, "pairing": [1, 0, 3, 2]},
    *map(definition, ["halved-90-21-11", "mitten-500-100-16", "classical-96-26-24", "reversing-256-64-12"]),
]


def test_a_file_of_polynomials_is_the_catalog_s_code(write, command):
    path = write("code.json", BICYCLE | {"n": 72, "k": 12, "d": 8})
    status, (result,), _ = command("prove", path, "-o", "cert.json", "--json")
    assert (status, result["distance"]["upper"], len(result["contradicted"])) == (0, 6, 1)
    assert command("verify", "cert.json", "--code", "bb-72-12-6")[0] == 0


def test_spellings():
    loose = {"Kind": " Lifted product", "p": "5", "a": PRODUCT["A"], "Field": "GF(2)", "second_factor": "A"}
    source = load_source(loose)
    assert source.code == load_source(PRODUCT).code and source.notes == ()


@pytest.mark.parametrize(
    ("name", "key"), [("reversing-256-64-12", "rows"), ("halved-246-85", "fold"), ("halved-246-85", "representative")]
)
def test_a_word_may_have_capitals_and_spaces(name, key):
    document = definition(name)
    assert load_source(document | {key: f" {document[key].upper()} "}).code == load_source(document).code


def test_other_keys_are_reported():
    assert load_source(PRODUCT | {"source": "a paper", "pivot": 0}).notes == ("these keys were not read: 'pivot'",)


@pytest.mark.parametrize(
    ("document", "key", "value"),
    [
        (BICYCLE, "twist", 3),
        (BICYCLE, "C", "1 + x"),
        (PRODUCT, "modulus", "x^5 + x + 1"),
        (definition("halved-90-21-11"), "C", [[1, 2], [3, 1]]),
        (definition("mitten-500-100-16"), "a2", [[0, 1]]),
        (definition("classical-96-26-24"), "punctured", [0]),
    ],
)
def test_a_key_that_may_define_another_code_is_a_warning(document, key, value, write, command):
    source = load_source(document | {key: value})
    assert source.code == load_source(document).code
    assert f"takes no '{key}'; if that is a part of the definition" in source.warnings[0]
    assert command("prove", write("code.json", document | {key: value}), "--strict")[0] == 2


def test_figures_and_remarks_are_no_warning():
    assert load_source(BICYCLE | {"d": [4, 6], "w": 6, "p": 0.01, "seed": 3, "remark": "A + B"}).warnings == ()


@pytest.mark.parametrize("key", ["field", "modulus"])
def test_a_field_that_is_not_understood_is_reported(key):
    assert load_source(DOUBLE | {key: "Z3"}).notes[0] == f"these keys were not read: '{key}'"
    assert not any(key in note for note in load_source(DOUBLE | {key: "GF(2)"}).notes)


@pytest.mark.parametrize(
    "checks", [{"hx": STEANE, "hz": STEANE}, {"code": {"hx": STEANE, "hz": STEANE}}, {"stabilizers": ["XXXX", "ZZZZ"]}]
)
def test_beside_checks_the_numbers_only_say_how_they_were_made(checks):
    source = load_source(BICYCLE | checks)
    assert source.code == load_source(checks).code and "'A'" in source.notes[0]


def test_a_recipe_may_call_itself_a_lifted_product():
    recipe = catalog.load("pp-320-80-13")
    assert load_source(recipe.to_json() | {"kind": "lifted_product", "p": 0.001}).recipe == recipe


def test_a_kind_without_its_numbers_is_only_a_remark():
    assert load_source({"kind": "bicycle", "n": 7, "H": STEANE}).code.k == 4
    assert load_source({"kind": "group_lift", "HX": STEANE, "HZ": STEANE}).code.k == 1


def test_circulant_permutation_matrices_are_binary():
    assert load_source({"kind": "cpm", "P": 3, "E": [[0, 1]], "D": [[0, 1]]}).code.n == 6


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"kind": "lifted_product", "P": 5, "E": [[0, 1]]}, "has no A; the kind lifted_product needs P, A, or else"),
        ({"kind": "halved", "P": 5, "E": [[0, 1]]}, "has no sigma"),
        ({"kind": "halved", "parent": DOUBLE}, "has no pairing"),
        ({"kind": "halved", "parent": "parent.json", "pairing": []}, "parent: expected a name from the catalog"),
        ({"kind": "halved", "parent": {"kind": "halved"}, "pairing": []}, "parent: expected a name"),
        ({"kind": "halved", "parent": {"stabilizers": ["XY"]}, "pairing": []}, "only a CSS code can be halved"),
        (PRODUCT | {"group": S3}, "has both P and group"),
        (PRODUCT | {"a": [["x"]]}, "gives A twice"),
        (PRODUCT | {"A2": [["x", "1"]]}, "'A2' may be a second factor"),
        (PRODUCT | {"second_factor": "transposed"}, "'second_factor' may be a second factor"),
        (PRODUCT | {"kind": "lifted_prodcut"}, 'such as "kind": "lifted_product"'),
        (definition("halved-90-21-11") | {"kind": None}, 'such as "kind": "halved"'),
        (BICYCLE | {"field": 3}, "only GF\\(2\\)"),
    ],
)
def test_refusals(document, message):
    with pytest.raises(certify.InputError, match=message):
        load_source(document)


junk = st.recursive(
    st.sampled_from([None, True, -1, 0, 1, 2, 7, 10**30, 0.5, "", "x", "1", "(1,2)", "raw", "plain"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["x", "left", "P"]), inner, max_size=2),
    max_leaves=5,
)


@pytest.mark.parametrize("document", ONE_OF_EACH, ids=lambda document: document["kind"])
@settings(max_examples=25)
@given(st.data())
def test_a_damaged_definition_is_a_code_or_a_clear_error(document, data):
    assert load_source(document).code.n > 0
    damaged = holder = json.loads(json.dumps(document))
    place = data.draw(st.sampled_from(list(holder)))
    while isinstance(holder[place], list | dict) and data.draw(st.booleans()):
        holder = holder[place]
        place = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
    holder[place] = data.draw(junk)
    with contextlib.suppress(certify.InputError):
        assert load_source(damaged).code.k >= 0
