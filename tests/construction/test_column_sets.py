import pickle
import random
from dataclasses import replace
from itertools import combinations

import pytest

from certify import catalog
from certify.algebra.matrices import dagger, multiply, to_terms
from certify.algebra.ring import Ring
from certify.codes.basis import validate_basis
from certify.construction.build import construct
from certify.construction.expansion import row_weights
from certify.construction.recipe import Recipe
from certify.construction.seeds import ColumnSets, PolynomialChecks
from certify.errors import InputError
from certify.prover.kinds.css_algebra import algebraic_parts

ONE, NONE = [[1, 0]], []


def with_sets(name, a=None, b=None, free=None):
    return replace(catalog.load(name), a=a, b=b, free=free)


def built(recipe):
    construction = construct(recipe if isinstance(recipe, Recipe) else Recipe.from_json(recipe))
    validate_basis(construction.code, construction.basis)
    return construction


def weight(seeds, field):
    weights = [weight for row in seeds.lx + seeds.lz for weight in row_weights(row, field)]
    return max(weights), sum(weights)


def random_recipe(seed, size, field, jx, jz, free):
    """Ĥ_X = [1 | U | V] and Ĥ_Z = [W | 1 | Y] commute when W† = U + V Y†."""
    generator, ring = random.Random(seed), Ring(size, field)

    def block(height, width):
        return ring.matrix(
            [[[(generator.randrange(field), generator.randrange(size))] for _ in range(width)] for _ in range(height)]
        )

    def identity(order):
        return ring.matrix([[[(int(i == j), 0)] for j in range(order)] for i in range(order)])

    def beside(*blocks):
        return [[entry for part in row for entry in part] for row in zip(*blocks, strict=True)]

    u, v, y = block(jx, jz), block(jx, free), block(jz, free)
    w = dagger(multiply(beside(u, v), dagger(beside(identity(jz), y))))
    return Recipe(size, field, to_terms(beside(identity(jx), u, v)), to_terms(beside(w, identity(jz), y)))


@pytest.mark.parametrize("name", ["q4-j3-l8-p13-d10-w9-girth6", "q4-j3-l8-p24-d13-w10"])
def test_absent_sets_are_the_lightest_of_all(name):
    recipe = with_sets(name)
    checks = PolynomialChecks(recipe)
    every = [
        weight(checks.seeds(ColumnSets(a, b, tuple(set(range(8)).difference(a, b)))), 4)
        for a in combinations(range(8), 3)
        for b in combinations(set(range(8)).difference(a), 3)
        if checks.pairing(a, b).is_unit()
    ]
    construction = built(recipe)
    assert weight(construction.seeds, 4) == min(every) < max(every)
    assert construction.remarks == ()


@pytest.mark.parametrize("keys", [("a",), ("b",), ("free",), ("a", "b"), ("a", "free"), ("b", "free")])
def test_partly_given_sets_are_kept_in_their_order(keys):
    given = {key: {"a": (2, 0, 1), "b": (7, 5, 4), "free": (6, 3)}[key] for key in keys}
    construction = built(with_sets("pp-320-80-13", **given))
    assert {key: getattr(construction.cofactors, key) for key in keys} == given
    assert max(map(len, construction.basis.lx + construction.basis.lz)) == 27
    assert construction.remarks == ()


@pytest.mark.parametrize("partly", [False, True])
def test_failing_sets_are_explained_and_replaced(partly):
    recipe = with_sets("pp-320-80-13")
    checks = PolynomialChecks(recipe)
    a = next(a for a in combinations(range(8), 3) if checks.x.of(a) and not checks.x.of(a).is_unit())
    b = None if partly else tuple(sorted(set(range(8)).difference(a))[:3])
    construction = built(replace(recipe, a=a, b=b))
    failure, remedy = construction.remarks
    assert f"A = {list(a)}" in failure
    assert "is no unit: its common factor with z^20 − 1 is 1 + z" in failure
    assert remedy.startswith(f"Column sets that work: A = {list(construction.cofactors.a)}")
    assert construction.seeds == construct(recipe).seeds


def test_a_plain_binary_array_falls_back_to_elimination():
    paper = catalog.load("pp-320-80-13").to_json()
    construction = built({key: paper[key] for key in "PEDABI"} | {"field": 2})
    assert construction.seeds is construction.cofactors is None
    assert "plain binary CPM array" in construction.remarks[0]
    assert "elimination" in construction.remarks[1]
    assert construction.basis.k > 40
    parts = algebraic_parts(construction.code, construction.basis, construction)
    assert (parts["basis"]["form"], parts["construction"]["cofactors"]) == ("rows", None)


@pytest.mark.parametrize(
    ("size", "hx", "hz", "reason"),
    [
        (3, [[[[1, 0], [1, 1]]] * 2], [[ONE, ONE]], "block rows of H_X are dependent"),
        (3, [[[[1, 0], [1, 1], [1, 2]]] * 2], [[ONE, ONE]], "common factor with z^3 − 1 is 1 + z + z²"),
        (2, [[ONE, ONE, NONE]] * 2, [[ONE, ONE, NONE]] * 2, "need 2 + 2 block columns"),
        (1, [[ONE if j == i else NONE for j in range(11)] for i in range(9)], [[NONE] * 10 + [ONE]], "J ≤ 8"),
    ],
)
def test_other_obstructions(size, hx, hz, reason):
    construction = built({"P": size, "field": 2, "HX": hx, "HZ": hz})
    assert construction.seeds is None
    assert reason in construction.remarks[0]


def test_commuting_monomials_without_partitions():
    construction = built({"P": 5, "E": [[0, 1, 2]], "D": [[0, 1, 2]], "epsilon": [[1, 2, 3]], "delta": [[1, 1, 1]]})
    assert construction.basis.k == 10
    assert "no pair partitions" in construction.remarks[0]
    assert algebraic_parts(construction.code, construction.basis, construction)["construction"]["recipe"]["M"] is None


def test_no_free_column_gives_an_empty_basis():
    construction = built({"P": 3, "field": 2, "E": [[0, 1]], "D": [[0, 1]]})
    assert (construction.basis.k, construction.cofactors.free) == (0, ())


@pytest.mark.parametrize("field", [2, 4])
@pytest.mark.parametrize(("size", "jx", "jz", "free"), [(1, 1, 1, 1), (6, 1, 3, 2), (7, 3, 2, 1), (8, 4, 4, 2)])
def test_general_polynomials_with_unequal_block_rows(size, field, jx, jz, free):
    construction = built(random_recipe(size, size, field, jx, jz, free))
    assert len(construction.seeds.lx) == free
    assert pickle.loads(pickle.dumps(construction)) == construction


def test_many_columns_are_sampled_and_the_remarks_say_so():
    recipe = random_recipe(0, 2, 4, 3, 3, 34)
    construction = built(recipe)
    assert len(construction.seeds.lx) == 34
    assert "lightest of those sampled" in construction.remarks[0]


def test_a_basis_past_the_limit_is_refused_before_expansion():
    trinomial = [[1, 0], [1, 1], [1, 2]]
    data = {"P": 8192, "field": 2, "HX": [[ONE, ONE, NONE]], "HZ": [[trinomial, trinomial, ONE]], "A": [0], "B": [1]}
    with pytest.raises(InputError, match=r"L_Z would have .* nonzero entries; the limit"):
        construct(Recipe.from_json(data))
