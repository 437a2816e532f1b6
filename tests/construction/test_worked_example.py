"""Section 3 of the paper, to the last coefficient. `w` is ω and `W` is ω²."""

import pytest

from certify import catalog
from certify.construction.build import construct
from certify.construction.cofactor_words import cofactor_words
from certify.construction.expansion import expand_checks
from certify.construction.recipe import Recipe


def polynomial(text):
    """`w5` is ωz⁵, and a bare number is a power of z."""
    return tuple(({"w": 2, "W": 3}.get(term[0], 1), int(term.lstrip("wW"))) for term in text.split())


def partition(text):
    return tuple((int(u), int(v)) for u, v in text.split())


ALPHA, BETA, ZERO = polynomial("2 4 14"), polynomial("0 2 10"), ()
P = [
    polynomial(text)
    for text in (
        "0 W1 w2 w5 W9 W15",
        "3 4 5 13 w17 W18",
        "0 W2 W6 w7 w11 w12",
        "W1 w5 W11 12 w14 W17",
        "3 5 W10 15 16 w19",
        "2 w3 W4 W6 w12 w19",
    )
]
Q = [
    polynomial(text)
    for text in (
        "2 4 w8 11 12 W17",
        "w4 W10 W12 w13 14 w17",
        "w0 W4 W8 w11 13 W14",
        "2 3 4 W9 w10 14",
        "w4 w5 w9 W10 W14 16",
        "w0 w3 W4 5 W10 W16",
    )
]
M1, M2, M3, M4, M5 = map(partition, ("05 17 24 36", "04 15 26 37", "07 16 25 34", "04 15 23 67", "07 13 25 46"))
FIRST_M = ((M1, M2, M3), (M3, M1, M4), (M2, M5, M1))
SECOND_M = ((M1, M2, M3), (M3, M1, M2), (M2, M3, M1))


@pytest.fixture(scope="module")
def example():
    return construct(catalog.load("pp-320-80-13"))


def test_submatrices_determinants_and_pairing(example):
    cofactors = example.cofactors
    for found, rows in (
        (cofactors.x, ("0 w0 W0", "w0 2 16", "W0 6 2")),
        (cofactors.z, ("W18 0 w9", "0 w18 5", "13 W17 0")),
    ):
        assert found.matrix == tuple(tuple(map(polynomial, row.split())) for row in rows)
    assert cofactors.x.determinant == polynomial("4 6 16")
    assert cofactors.z.determinant == polynomial("6 16 18")
    assert (cofactors.g, cofactors.u) == (polynomial("6"), polynomial("14"))


def test_seeds(example):
    assert example.seeds.lx == (
        (ZERO, ZERO, ZERO, ALPHA, P[0], P[1], ZERO, P[2]),
        (ZERO, ZERO, ZERO, ZERO, P[3], P[4], ALPHA, P[5]),
    )
    assert example.seeds.lz == (
        (Q[0], Q[1], Q[2], BETA, ZERO, ZERO, ZERO, ZERO),
        (Q[3], Q[4], Q[5], ZERO, ZERO, ZERO, BETA, ZERO),
    )


@pytest.mark.parametrize("name", ["320-80-13", "320-80-14", "352-88-15", "416-104-17", "448-112-18", "2048-512-24"])
def test_the_papers_partitions_and_the_inferred_ones_meet_both_conditions(name):
    recipe = catalog.load(f"pp-{name}")
    for partitions in (FIRST_M if recipe.size in (20, 26) else SECOND_M, construct(recipe).partitions):
        built = construct(Recipe.from_json(recipe.to_json() | {"M": partitions}))
        assert built.partitions == partitions is not None
        assert built.code == expand_checks(recipe)


@pytest.mark.parametrize("side", "xz")
def test_cofactor_words_satisfy_the_checks(example, side):
    words = list(cofactor_words(example.recipe, side))
    assert len(words) == 3 * 70
    assert all(word == tuple(sorted(set(word))) for word in words)
    assert not any(len(set(word).intersection(row)) % 2 for word in words for row in example.code.checks(side))


def test_a_cofactor_word_of_the_largest_code_has_weight_24():
    assert min(map(len, cofactor_words(catalog.load("pp-2048-512-24"), "x"))) == 24
