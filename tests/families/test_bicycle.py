"""Bicycle codes from their polynomials, and polynomials from their matrices."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify import catalog
from certify.algebra.words import to_dense
from certify.errors import InputError
from certify.families.bicycle import Bicycle, recognise
from certify.families.bivariate import format_polynomial, read_polynomial

SMALL = ["--bicycle", 6, 6, "x^3+y+y^2", "y^3+x+x^2"]


@st.composite
def bicycles(draw):
    orders = draw(st.integers(1, 6)), draw(st.integers(1, 6))
    monomials = st.tuples(st.integers(0, orders[0] - 1), st.integers(0, orders[1] - 1))
    a, b = (draw(st.lists(monomials, min_size=1, max_size=4, unique=True)) for _ in "AB")
    return Bicycle.read(*orders, a, b)


@pytest.mark.parametrize(
    "spelling",
    [
        "1+x^3*y^2+y^5",
        " y**5 + x**3 * y**2 + 1 ",
        "x^0 + x^{3}y^{2} + y^{-1}",
        "1 + x³y² + y⁻¹",
        "1 + x x y^2·x + y^(−1)",
        "1 + y**2/x**9 + 1/(x**12*y)",
        "x^12 + y^8 x^15 + y^5",
        [(0, 0), [3, 2], (np.int64(0), -1)],
    ],
)
def test_ways_to_write_a_polynomial(spelling):
    assert read_polynomial(spelling, "A", (12, 6)) == ((0, 0), (3, 2), (0, 5))


@pytest.mark.parametrize(
    ("polynomial", "advice"),
    [
        ("", "a term is missing"),
        ("x++y", "a term is missing"),
        ("x3+y", r"at 'x3': write a power as x\^3"),
        ("1+z", "only variables are x and y"),
        ("A=x+y", "without its name"),
        ("x-y", r"join all terms with \+"),
        ("2x", "modulo 2"),
        ("0", "modulo 2"),
        ("1/xy", r"x\^-1"),
        ("x(1+y)", "multiply out"),
        ("x^1 2", "write terms such as"),
        ("x^", "write terms such as"),
        ("x^1.5", "write terms such as"),
        ("x^" + "9" * 5000, "write terms such as"),
        ("1+x+y^6", r"1 and y\^6 are one term"),
        ([], "has no terms"),
        ([1, 2], "list of exponents"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_polynomial_gets_advice(polynomial, advice):
    with pytest.raises(InputError, match=advice):
        Bicycle.read(12, 6, polynomial, "1+x")


@pytest.mark.parametrize(("orders", "cause"), [((0, 6), "l, the"), ((6, 2.0), "m, the"), ((10**9, 10**9), "limit")])
def test_bad_orders(orders, cause):
    with pytest.raises(InputError, match=cause):
        Bicycle.read(*orders, "x", "y")


@given(bicycles())
def test_the_matrices_are_those_of_the_definition(bicycle):
    x_shift, y_shift = (np.eye(order, dtype=int) for order in bicycle.orders)
    a, b = (
        sum(np.kron(np.roll(x_shift, i, axis=1), np.roll(y_shift, j, axis=1)) for i, j in terms)
        for terms in (bicycle.a, bicycle.b)
    )
    code = bicycle.code()
    assert np.array_equal(to_dense(code.hx, code.n), np.hstack([a, b]))
    assert np.array_equal(to_dense(code.hz, code.n), np.hstack([b.T, a.T]))


@given(bicycles())
def test_the_polynomials_that_are_shown_give_the_same_matrices(bicycle):
    code = bicycle.code()
    found = recognise(code.n, code.hx, code.hz)
    assert Bicycle.read(*found.orders, format_polynomial(found.a), format_polynomial(found.b)).code() == code


def test_one_changed_entry_is_no_longer_that_bicycle():
    code = catalog.load("bb-72-12-6")
    assert recognise(72, code.hx, code.hz) == Bicycle.read(*SMALL[1:])
    assert recognise(72, code.hx, (*code.hz[:-1], code.hz[-1][1:])) is None
    assert recognise(72, (*code.hx[:-1], code.hx[0]), code.hz) is None
    assert recognise(72, (), ()) is None


def test_each_command_takes_polynomials(command):
    status, [proved], _ = command("prove", *SMALL, "--json")
    assert (status, proved["certificate"]) == (0, "bicycle-6-6-x3+y+y2-x+x2+y3.cert.json")
    assert command("verify", proved["certificate"], "--code", "bb-72-12-6", "--expect", "[[72,12,6]]")[0] == 0
    assert command("verify", proved["certificate"], *SMALL)[0] == 0
    assert command("verify", proved["certificate"], *SMALL[:4], "y^3+x+x^4")[0] == 1
    assert command("export", *SMALL, "-o", "code.npz")[0] == 0
    assert command("verify", proved["certificate"], "--code", "code.npz")[0] == 0
    assert "F4" in command("simulate", *SMALL, "-p", 0.01)[2]

    for code in (SMALL, [proved["certificate"]]):
        status, output, _ = command("show", *code, "--html", "report.html")
        assert status == 0 and "x³ + y + y²" in output and "l = 6, m = 6" in output
        assert "Bicycle code" in Path("report.html").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["prove", "bb-72-12-6", *SMALL], "leave out CODE"),
        (["prove", *SMALL[:3], "x^3", "+", "y", "1+x"], "in quotes"),
        (["prove", *SMALL[:4]], "expected 4 arguments"),
        (["prove", "--bicycle", "six", 6, "x", "y"], "--bicycle: l, the order of x"),
        (["verify", "cert.json", "--code", "bb-72-12-6", *SMALL], "leave out --code"),
    ],
)
def test_bad_usage(command, words, cause):
    status, _, messages = command(*words)
    assert status == 2 and cause in messages
