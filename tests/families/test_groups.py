import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy.combinatorics import Permutation, SymmetricGroup

import certify
from tests.families.examples import definition

S3 = {"x": "(1,2,3)", "y": "(1,2)"}
S4 = {"a": [1, 2, 3, 0], "b": [1, 0, 2, 3]}
words = st.lists(st.tuples(st.sampled_from("ab"), st.integers(-3, 3)), min_size=1, max_size=4)


def value(word):
    product = Permutation(3)
    for name, exponent in word:
        product *= Permutation(S4[name]) ** exponent
    return product


def breadth_first():
    elements = [Permutation(3)]
    for element, name in ((element, name) for element in elements for name in S4):
        if (product := element * Permutation(S4[name])) not in elements:
            elements.append(product)
    return elements


@given(*[st.lists(words, min_size=1, max_size=3, unique_by=value)] * 2)
def test_a_two_block_code_multiplies_as_sympy_does(a, b):
    place = {element: index for index, element in enumerate(breadth_first())}
    left, right = np.zeros((2, 24, 24), int)
    for h, column in place.items():
        left[[place[g * h] for g in map(value, a)], column] = 1
        right[[place[h * g] for g in map(value, b)], column] = 1
    texts = (" + ".join("*".join(f"{name}^{power}" for name, power in word) for word in terms) for terms in (a, b))
    code = certify.two_block(S4, *texts)
    assert np.array_equal(code.matrix_x, np.hstack([left, right]))
    assert np.array_equal(code.matrix_z, np.hstack([right.T, left.T]))


def test_two_commuting_cycles_give_a_bicycle_code(certified):
    group = {"x": "(1,2,3,4,5,6)", "y": "(7,8,9,10,11,12)"}
    assert certified(certify.two_block(group, "x^3+y+y^2", "y^3+x+x^2")).parameters == "[[72,12,6]]"


def test_every_notation_gives_one_code():
    x, y = Permutation(0, 1, 2), Permutation(2)(0, 1)
    codes = [
        certify.two_block(dict(reversed(S3.items())), "1 + x y", "x/(x*y) + x²"),
        certify.two_block({"g1": [2, 3, 1], "g2": [[1, 2]]}, ["1", "g1g2"], "g1*g2^-1*g1^-1 + g1**2"),
        certify.two_block(["(1 2 3)", "(1 2)"], "() + (2,3)", ["(1,3)", [3, 1, 2]]),
        certify.two_block(SymmetricGroup(3), [x**0, x * y], [x * ~(x * y), x**2]),
    ]
    assert len(set(codes)) == 1


@pytest.mark.parametrize("swap", ["(12)(0 1)", "(10,11)(12)", [(1, 2)], ((1, 2),), Permutation(12)(0, 1)])
@pytest.mark.parametrize("identity", ["()", "(1)(2)", [], Permutation(12)])
def test_fixed_points_may_be_written(swap, identity):
    assert certify.two_block({"x": swap, "e": identity}, "e + x", "1").matrix_x.tolist() == [[1, 1, 1, 0], [1, 1, 0, 1]]


@pytest.mark.parametrize("numbers", [[3, 1, 1], [1, 3, 1]])
def test_a_metacyclic_group_may_be_cyclic(numbers):
    sums = {key: [[1, 1]] for key in ("a0", "a1", "b0", "b1")}
    assert certify.read_code({"kind": "mitten", "group": numbers} | sums).n == 15


def test_a_lift_with_both_sides_is_the_two_block_code():
    hx, hz = [["1+x*y", {"right": "x+y"}]], [[{"right": "x^-1+y"}, {"left": "1+y*x^-1"}]]
    assert certify.group_lift(S3, hx, hz) == certify.two_block(S3, "1+x*y", "x+y")


ELEMENTS = ["0", "1", "x", "x^2", "y", "x*y", "1+x+x^2", "1+x+x^2+y+x*y+y*x"]
entries = st.builds(lambda side, text: {side: text}, st.sampled_from(["left", "right"]), st.sampled_from(ELEMENTS))


@given(*[st.lists(entries, min_size=2, max_size=2)] * 2)
def test_a_lift_is_refused_exactly_when_its_expansion_does_not_commute(x_row, z_row):
    hx, hz = (certify.group_lift(S3, [row], [[0, 0]]).matrix_x.astype(int) for row in (x_row, z_row))
    if (hx @ hz.T % 2).any():
        with pytest.raises(certify.InputError, match=r"do not commute: in X block row 0 .* check HX\[0\]"):
            certify.group_lift(S3, [x_row], [z_row])
    else:
        assert np.array_equal(certify.group_lift(S3, [x_row], [z_row]).matrix_z, hz)


def test_terms_may_cancel_without_being_equal_in_pairs():
    """The sum over a normal subgroup is the same matrix on either side."""
    code = certify.group_lift(S3, [["1+x+x^2", {"right": "1+x+x^2"}]], [["1", "1"]])
    assert (code.n, code.k) == (12, 4)


def test_a_mitten_code_is_a_lifted_product_with_b_inverted():
    mitten = definition("mitten-500-100-16")
    group = {"x": "(0,1,2,3,4)", "y": f"(1,2,4,3)({','.join(map(str, range(5, 25)))})"}
    a = [[" + ".join(f"x^{i}*y^{j}" for i, j in mitten[key]) for key in ("a0", "a1")]]
    b = [[" + ".join(f"y^-{j}*x^-{i}" for i, j in mitten[key]) for key in ("b0", "b1")]]
    assert certify.lifted_product(a, b, group=group) == certify.read_code(mitten)


@pytest.mark.parametrize(
    ("group", "a", "message"),
    [
        (S3, "x+z", "cannot read A at 'z': the generators are x, y"),
        (S3, "x+x^4", r"in A, 'x' and 'x\^4' are one element"),
        (S3, "(1,4)", r"A has the permutation '\(1,4\)', which is not in the group"),
        ({"x": "(1,2,3)"}, ["1", "(1,2)"], r"A\[1\] has the permutation"),
        ({"x": "(1,2)(2,3)"}, "x", r"group\[x\] has the point 2 twice"),
        ({"x": [0, 0, 1]}, "x", r"group\[x\] lists the images of 3 points, but 2 is not"),
        ({"x": "(123)(45)"}, "x", r"group\[x\] has '\(123\)\(45\)', which moves nothing: put commas"),
        (S3, "x + (12)", r"A has '\(12\)', which moves nothing"),
        ({"x": [1, 2, 3]}, "x", r"group\[x\] is \[1, 2, 3\], which as a list of images moves nothing"),
        ([np.arange(3)], "()", r"group\[0\] is \[0, 1, 2\], which as a list"),
        (S3, [(1, 3, 2)], r"A\[0\] is the tuple \(1, 3, 2\): put a cycle in quotes"),
        ({"x": "rotate"}, "x", r"group\[x\] must be a permutation"),
        ({"xy": "(1,2)"}, "1", "a name is one letter"),
        (["(1,2)"], "x", "the generators have no names"),
        ("S3", "1", "group must give generators"),
        ({"x": [*range(1, 60), 0], "y": "(0,1)"}, "x", "more than 65,536 elements"),
        ({"x": [*range(1, 50_000), 0]}, "x", "more than 671 elements, the limit on 50,000 points"),
    ],
)
def test_a_fault_is_named(group, a, message):
    with pytest.raises(certify.InputError, match=message):
        certify.two_block(group, a, "1")


def test_a_lift_past_the_limits_is_refused():
    row = list(itertools.repeat("1", 22_000))
    with pytest.raises(certify.InputError, match=r"HX and HZ, over a group of order 6.* 132,000 columns"):
        certify.group_lift(S3, [row], [row])
