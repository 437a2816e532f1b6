"""Binary polynomials in x and y, as papers write them."""

import numbers
from collections.abc import Iterable

from certify.errors import InputError
from certify.families.polynomial_text import SUPERSCRIPTS, TermReader, terms_of

Monomial = tuple[int, int]
"""The pair (i, j) stands for xⁱyʲ."""
Monomials = tuple[Monomial, ...]

_TO_SUPERSCRIPTS = str.maketrans("0123456789-", SUPERSCRIPTS)
_READER = TermReader(
    "xy",
    "the only variables are x and y; for a third one such as z = xy, write that product",
    "1, x, y^2 or x^3*y^-1",
)


def read_polynomial(given: object, name: str, orders: tuple[int, int]) -> Monomials:
    """From text, a SymPy expression, or a list of pairs (i, j). Exponents are reduced modulo `orders`."""
    if isinstance(given, list | tuple):
        terms = [(str(pair), _pair(pair, name)) for pair in given]
    else:
        terms = [(term, _monomial(term, name)) for term in terms_of(str(given))]
    if not terms:
        raise InputError(f"{name} has no terms")
    spellings: dict[Monomial, str] = {}
    for spelling, (i, j) in terms:
        reduced = (i % orders[0], j % orders[1])
        # Far likelier a slip, such as l and m exchanged, than a wish for the two to cancel.
        if reduced in spellings:
            raise InputError(
                f"in {name}, {spellings[reduced]:.40} and {spelling:.40} are one term when x^{orders[0]} = "
                f"y^{orders[1]} = 1, and would cancel; check l and m, or leave both out"
            )
        spellings[reduced] = spelling
    return in_order(spellings)


def _pair(given: object, name: str) -> Monomial:
    if isinstance(given, list | tuple) and len(given) == 2 and all(isinstance(i, numbers.Integral) for i in given):
        return int(given[0]), int(given[1])
    raise InputError(f"{name} must be text such as 'x^3+y+y^2', or a list of exponents (i, j); it holds {given!r:.40}")


def _monomial(spelling: str, name: str) -> Monomial:
    exponents = {"x": 0, "y": 0}
    for variable, exponent in _READER.factors(spelling, name):
        exponents[variable] += exponent
    return exponents["x"], exponents["y"]


def in_order(monomials: Iterable[Monomial]) -> Monomials:
    """By the power of y, and then by that of x."""
    return tuple(sorted(monomials, key=lambda monomial: monomial[::-1]))


def format_polynomial(monomials: Monomials) -> str:
    """Such as `1 + x³ + xy²`, which `read_polynomial` reads back."""
    return " + ".join(_power("x", i) + _power("y", j) or "1" for i, j in monomials)


def _power(variable: str, exponent: int) -> str:
    return "" if exponent == 0 else variable if exponent == 1 else variable + str(exponent).translate(_TO_SUPERSCRIPTS)
