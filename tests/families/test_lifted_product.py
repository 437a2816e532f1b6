import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify.codes.basis import validate_basis
from certify.formats.stabilizers import are_same_code

SCALARS = {1: [[1, 0], [0, 1]], 2: [[0, 1], [1, 1]], 3: [[1, 1], [1, 0]]}
HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]


@st.composite
def products(draw):
    size, field = draw(st.integers(1, 6)), draw(st.sampled_from([2, 4]))
    terms = st.tuples(st.integers(1, field - 1), st.integers(0, size - 1))
    entries = st.lists(terms, max_size=2, unique_by=lambda term: term[1])

    def factor():
        height, width = draw(st.integers(1, 2)), draw(st.integers(1, 3))
        return [[draw(entries) for _ in range(width)] for _ in range(height)]

    return factor(), factor(), size, field


def dense_factor(matrix, size, field):
    """By block row, block column, and then the rows and columns of the block."""

    def block(entry):
        total = np.zeros((size * field // 2,) * 2, int)
        for coefficient, exponent in entry:
            total += np.kron(np.roll(np.eye(size, dtype=int), -exponent, 1), SCALARS[coefficient] if field == 4 else 1)
        return total % 2

    return np.array([[block(entry) for entry in row] for row in matrix])


def dense_product(a, b):
    def with_identity(factor, count, order):
        blocks = np.einsum(f"abst,cd->{order}", factor, np.eye(count, dtype=int))
        return blocks.reshape(len(factor) * count * factor.shape[2], -1)

    first, second = "acsbdt", "casdbt"
    a_star, b_star = a.transpose(1, 0, 3, 2), b.transpose(1, 0, 3, 2)
    hx = np.hstack([with_identity(a, b.shape[1], first), with_identity(b_star, len(a), second)])
    return hx, np.hstack([with_identity(b, a.shape[1], second), with_identity(a_star, len(b), first)])


@given(products())
def test_the_checks_are_the_kronecker_products(product):
    a, b, size, field = product
    code = certify.lifted_product(a, b, size=size, field=field, rows="raw")
    hx, hz = dense_product(dense_factor(a, size, field), dense_factor(b, size, field))
    assert np.array_equal(code.matrix_x, hx) and np.array_equal(code.matrix_z, hz)


@given(products())
def test_balanced_rows_are_the_same_code_and_no_heavier(product):
    a, b, size, field = product
    raw, balanced = (certify.lifted_product(a, b, size=size, field=field, rows=rows) for rows in ("raw", None))
    assert are_same_code(raw, balanced)
    assert max(map(len, balanced.hx + balanced.hz)) <= max(map(len, raw.hx + raw.hz))


@given(products())
def test_factors_with_unit_minors_give_a_canonical_basis(product):
    a, b, size, field = product
    unit = [(1, 0), (field - 1, 1), (1, 2)] if size == 4 else [(field - 1, 1)]
    a, b = ([row + [unit * (i == j) for j in range(len(m))] for i, row in enumerate(m)] for m in (a, b))
    code = certify.lifted_product(a, b, size=size, field=field)
    validate_basis(code, code.basis)
    assert code.k == code.basis.k > 0


def test_a_determinant_of_several_terms_is_divided_out():
    a, b = [["1+x+x^2", "1+x"]], [["1+x^3", "1+w*x+x^2"]]
    code = certify.lifted_product(a, b, size=8, pivots=[[0], [1]])
    validate_basis(code, code.basis)
    assert code.k == 16


def test_without_a_unit_minor_the_prover_finds_the_basis(certified):
    toric = certify.lifted_product([[0, 0, 0], [0, 1, 2]], size=3)
    assert toric.basis is None and certified(toric).k == toric.k > 0


def test_size_one_is_the_hypergraph_product_of_plain_matrices(certified):
    code = certify.lifted_product(np.array(HAMMING), size=1)
    assert certified(code).parameters == "[[58,16,3]]" and max(map(len, code.basis.lx + code.basis.lz)) == 4


def test_long_factors_are_never_laid_out_as_dense_blocks():
    repetition = np.eye(99, 100, dtype=int) + np.eye(99, 100, 1, dtype=int)
    assert certify.lifted_product(repetition, size=1).n == 100**2 + 99**2


def test_every_notation_gives_one_code():
    x = sympy.Symbol("x")
    spellings = [
        [[0, 3, None], [6, 1, 2]],
        [[[[1, 0]], [[1, 3]], []], [[[1, -1]], [[1, 8]], [[1, 2]]]],
        [["1", "t³", "0"], ["t^-1", "t", "t*t"]],
        sympy.Matrix([[1, x**3, 0], [1 / x, x, x**2]]),
    ]
    assert len({certify.lifted_product(a, size=7) for a in spellings}) == 1
    assert certify.lifted_product([["ω² z", "w"]], size=3) == certify.lifted_product([[[[3, 1]], [[2, 0]]]], size=3)


def test_a_cyclic_group_gives_the_product_of_circulants():
    a, b = [["1+x", "x^2", "x^4"]], [["x", "1"], ["x^3", "1+x^2"]]
    assert certify.lifted_product(a, b, group={"x": "(1,2,3,4,5)"}) == certify.lifted_product(a, b, size=5)


@pytest.mark.parametrize(
    ("a", "options", "message"),
    [
        ([[0, -1]], {}, r"A\[0\]\[1\] is -1: write null"),
        ([[1, "x"]], {}, r"A\[0\]\[0\] is a number and A\[0\]\[1\] is text"),
        ([["x", "z"]], {}, r"A\[0\]\[0\] uses x and A\[0\]\[1\] uses z"),
        ([["x", "y"]], {}, r"cannot read A\[0\]\[1\] at 'y': the variable is"),
        ([["x+x^6", "1"]], {}, r"A\[0\]\[0\] has one term twice"),
        ([["w", "1"]], {"field": 2}, r"A\[0\]\[0\] has the term 'w' over F4"),
        ([[[[4, 0]]]], {}, r"A\[0\]\[0\]\[0\]\[0\] is 4"),
        ([[0, 1], [0]], {}, r"A\[1\] has 1 entries"),
        ([[0, 2]], {"size": 1}, r"A\[0\]\[1\] is 2"),
        ([[0, 1]], {"field": 3}, "field is 3"),
        ([[0, 1]], {"rows": "light"}, "rows must be"),
        ([[0, 1]], {"pivots": [2]}, "pivots must list 1 different columns of A"),
        ([["1+x", "1"]], {"pivots": [0]}, r"pivots \[0\] of A have the determinant 1 \+ z, which is no unit"),
        ([[0, 1]], {"size": 10**9}, "P is 1,000,000,000"),
        ([[0, 1]], {"size": 30_000}, r"A \(1 × 2\) and B \(1 × 2\).* 150,000 columns; the limit is 131,072"),
        ([[0, 1]], {"size": None}, "give either size"),
        ([["x"]], {"size": None, "group": {"x": [1, 0]}, "field": 4}, "over a group is binary"),
    ],
)
def test_a_fault_is_named(a, options, message):
    with pytest.raises(certify.InputError, match=message):
        certify.lifted_product(a, **{"size": 5} | options)
