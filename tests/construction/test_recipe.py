import pickle
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify import catalog
from certify.construction.build import construct
from certify.construction.expansion import expand_checks
from certify.construction.recipe import Recipe
from certify.errors import InputError

MONOMIAL, GENERAL = "pp-320-80-13", "f2-multicpm-j3-l8-p128-d22-w9"
ABSENT = object()


def edited(name, path, value):
    """The recipe as JSON, with one entry replaced or removed. M is written out if the path leads into it."""
    recipe = catalog.load(name)
    data = recipe.to_json()
    if path[0] == "M" and len(path) > 1:
        data["M"] = np.array(construct(recipe).partitions).tolist()
    holder = data
    for step in path[:-1]:
        holder = holder[step]
    if value is ABSENT:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return data


@pytest.mark.parametrize("name", [MONOMIAL, GENERAL])
def test_round_trips(name):
    recipe = catalog.load(name)
    assert Recipe.from_json(recipe.to_json()) == pickle.loads(pickle.dumps(recipe)) == recipe


def test_ordinary_spellings_give_the_same_recipe():
    recipe = catalog.load(MONOMIAL)
    data = recipe.to_json()
    for spelling in (
        {key.swapcase(): value for key, value in data.items()},
        {key: np.array(value, dtype=float) for key, value in data.items()},
        data | {"d": 13, "m": 120, "name": "mine", "M": None},
        data | {"E": (np.array(data["E"]) - 20).tolist()},
        {key: value for key, value in data.items() if key != "field"},
        data | {"H_X": recipe.hx, "hz": recipe.hz},
    ):
        assert Recipe.from_json(spelling) == recipe


def test_terms_are_summed_and_sorted():
    entry = [[1, 7], [2, 0], [3, 2], [0, 1], [2, 5]]
    assert Recipe.from_json({"P": 5, "HX": [[entry]], "HZ": [[[]]]}).hx == ((((2, 2),),),)


@pytest.mark.parametrize(
    ("name", "path", "value", "message"),
    [
        (MONOMIAL, ["P"], ABSENT, "has no P"),
        (MONOMIAL, ["P"], 0, "P is 0"),
        (MONOMIAL, ["P"], True, "P must be a whole number, not true"),
        (MONOMIAL, ["P"], 10**9, "supported range is 1 to 65,536"),
        (MONOMIAL, ["P"], 60_000, "n = 960,000; the limit is 131,072"),
        (MONOMIAL, ["field"], 3, "field is 3"),
        (MONOMIAL, ["field"], 2, "epsilon[0][1] is 2, but a coefficient over F2"),
        (MONOMIAL, ["D"], ABSENT, "has no D"),
        (MONOMIAL, ["delta"], ABSENT, "has no delta"),
        (MONOMIAL, ["E"], [], "E is empty"),
        (MONOMIAL, ["E", 1], 5, "E[1] must be a list"),
        (MONOMIAL, ["E", 1, 3], ABSENT, "E[1] has 7 entries, but E[0] has 8"),
        (MONOMIAL, ["E", 1, 3], 1.5, "E[1][3] must be a whole number, not 1.5"),
        (MONOMIAL, ["E", 1, 3], float("nan"), "E[1][3] must be a whole number"),
        (MONOMIAL, ["D", 2, 0], "z", "D[2][0] must be a whole number"),
        (MONOMIAL, ["epsilon", 2], ABSENT, "epsilon is 2 × 8, but E is 3 × 8"),
        (MONOMIAL, ["epsilon", 2, 1], 0, "epsilon[2][1] is 0"),
        (MONOMIAL, ["delta", 0, 4], 4, "delta[0][4] is 4"),
        (MONOMIAL, ["A"], [0, 1], "A has 2 columns, but needs 3"),
        (MONOMIAL, ["B", 1], 8, "B[1] is 8"),
        (MONOMIAL, ["I", 0], 2, "I[0] repeats column 2 of A[2]"),
        (MONOMIAL, ["M", 2], ABSENT, "M must be a 3 × 3 array"),
        (MONOMIAL, ["M", 0, 1, 0], [0], "M[0][1][0] must be a pair"),
        (MONOMIAL, ["M", 0, 1, 0], ABSENT, "M[0][1] is no partition: it lacks column 0"),
        (MONOMIAL, ["M", 0, 1, 0], [0, 1], "M[0][1] is no partition: it holds column 1 twice"),
        (MONOMIAL, ["M", 0, 1, 0], [0, -4], "M[0][1] is no partition: it holds column -4"),
        (MONOMIAL, ["M", 0, 0], [[0, 1], [5, 7], [2, 4], [3, 6]], "[0, 1] of M[0][0] breaks the shift condition"),
        (GENERAL, ["field"], ABSENT, 'no "field"'),
        (GENERAL, ["HZ"], ABSENT, "has no HZ"),
        (GENERAL, ["HX", 1, 2], 7, "HX[1][2] must be a list of [coefficient, exponent] terms"),
        (GENERAL, ["HX", 1, 2], [1, 1], "HX[1][2][0] must be a pair [coefficient, exponent]"),
        (GENERAL, ["HZ", 0, 3, 1, 0], 2, "HZ[0][3][1][0] is 2"),
        (GENERAL, ["HZ", 1, 0], [[1, 9]], "the sum of HX[0][l]·HZ[1][l]*"),
        (GENERAL, ["M"], [[[[0, 1]]]], "pair partitions need a single term"),
        (GENERAL, ["E"], [[0]], "HX disagrees with E"),
    ],
)
def test_a_bad_recipe_names_the_entry(name, path, value, message):
    with pytest.raises(InputError, match=re.escape(message)):
        expand_checks(Recipe.from_json(edited(name, path, value)))


@pytest.mark.parametrize("key", ["E", "D", "epsilon", "delta"])
def test_one_mistyped_entry_is_singled_out_without_m(key):
    original = catalog.load(MONOMIAL).to_json()[key]
    for row, column in np.ndindex(3, 8):
        value = original[row][column] % 3 + 1 if key.islower() else original[row][column] + 1
        with pytest.raises(InputError, match="shift" if key.isupper() else "coefficient") as error:
            expand_checks(Recipe.from_json(edited(MONOMIAL, [key, row, column], value)))
        assert str(error.value).endswith(f"check {key}[{row}][{column}]")


def test_a_given_m_is_checked_against_the_coefficients():
    data = edited(MONOMIAL, ["epsilon", 0, 5], 2) | {"M": construct(catalog.load(MONOMIAL)).partitions}
    with pytest.raises(InputError, match=re.escape("[0, 5] of M[0][0] breaks the coefficient condition")):
        expand_checks(Recipe.from_json(data))


def test_a_key_in_two_spellings_is_refused():
    with pytest.raises(InputError, match="gives HX twice"):
        Recipe.from_json({"P": 1, "hx": [[[]]], "Hx": [[[]]]})


@pytest.mark.parametrize(
    ("hx", "message"),
    [([[[[1, e] for e in range(257)]]], "nonzero entries; the limit"), ([[[]]] * 5, "rows; the limit")],
)
def test_limits_are_checked_before_expansion(hx, message):
    with pytest.raises(InputError, match=message):
        Recipe.from_json({"P": 65_536, "field": 2, "HX": hx, "HZ": [[[]]]})


@given(
    st.sampled_from(["P", "field", "E", "D", "epsilon", "delta", "M", "A", "B", "I", "HX"]),
    st.recursive(st.none() | st.booleans() | st.floats() | st.sampled_from(["", "1"]), st.lists, max_leaves=6),
)
def test_junk_is_refused_or_changes_nothing(key, junk):
    try:
        code = expand_checks(Recipe.from_json(edited(MONOMIAL, [key], junk)))
    except InputError as error:
        assert str(error)
    else:
        assert code == expand_checks(catalog.load(MONOMIAL))
