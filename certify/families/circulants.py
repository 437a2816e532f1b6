"""Polynomials in one variable over F2 or F4, in each way that a definition may give them."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from certify.algebra.terms import PRODUCT, Term, Terms, collect
from certify.construction.entries import as_plain, read_coefficient, read_integer, read_list, read_term, shown
from certify.construction.expansion import row_weights
from certify.errors import InputError
from certify.families.polynomial_text import TermReader, terms_of

BlockRow = Mapping[int, Terms]
"""The nonzero entries of a row of polynomials, by block column."""

ROW_CHOICES = ("balanced", "raw")
_OMEGA = "wω"
_POWERS_OF_OMEGA = (1, 2, 3)
_READER = TermReader(
    f"txz{_OMEGA}",
    "the variable is t, x or z, and w stands for ω; for several variables, give a group",
    "1, x^3 or w^2*x^-1",
)


class PolynomialReader:
    """Reads all the entries of one definition, which must agree on their notation."""

    def __init__(self, size: int, field: int) -> None:
        self._size, self._field = size, field
        self._first_use: dict[str, str] = {}
        self._first_of_notation: dict[str, str] = {}

    def read(self, given: Any, name: str) -> Terms:
        """Text, a list of [coefficient, exponent], the exponent of a single term, or None for zero."""
        given = as_plain(given)
        if given is None:
            return ()
        if isinstance(given, int | float):
            self._keep_to("a number", name)
            return self._lone_number(read_integer(given, name), name)
        if isinstance(given, list | tuple):
            terms = list(read_list(given, name, partial(read_term, field=self._field)))
        else:
            self._keep_to("text", name)
            terms = self._written_terms(str(given).strip(), name)
        reduced = [(coefficient, exponent % self._size) for coefficient, exponent in terms if coefficient]
        if len(set(reduced)) < len(reduced):
            raise InputError(f"{name} has one term twice modulo P = {self._size}, and the two would cancel")
        return collect(reduced, self._size)

    def _keep_to(self, notation: str, name: str) -> None:
        """The number 0 is the identity and the text "0" is zero, so whoever mixes the two may mean either."""
        self._first_of_notation.setdefault(notation, name)
        if len(self._first_of_notation) > 1:
            uses = " and ".join(f"{place} is {each}" for each, place in self._first_of_notation.items())
            raise InputError(f'{uses}: a number is an exponent, so write all as text, with "1" and "0" in quotes')

    def _lone_number(self, number: int, name: str) -> Terms:
        if self._size == 1:
            # There are no shifts, and the factors are plain matrices.
            return collect([(read_coefficient(number, name, 2), 0)], 1)
        if number == -1:
            raise InputError(f"{name} is -1: write null for a block of zeros, or {self._size - 1} for that shift")
        return ((1, number % self._size),)

    def _written_terms(self, text: str, name: str) -> list[Term]:
        return [] if text == "0" else [self._written_term(term, name) for term in terms_of(text)]

    def _written_term(self, spelling: str, name: str) -> Term:
        factors = _READER.factors(spelling, name)
        coefficient = _POWERS_OF_OMEGA[sum(power for letter, power in factors if letter in _OMEGA) % 3]
        if coefficient >= self._field:
            raise InputError(f"{name} has the term {shown(spelling)} over F4, but field is 2")
        powers = [(letter, power) for letter, power in factors if letter not in _OMEGA]
        for letter, _ in powers:
            self._first_use.setdefault(letter, name)
        if len(self._first_use) > 1:
            uses = " and ".join(f"{place} uses {letter}" for letter, place in self._first_use.items())
            raise InputError(f"{uses}, but circulants have one variable; for several, give a group")
        return coefficient, sum(power for _, power in powers)


def scaled(row: BlockRow, scalar: int) -> BlockRow:
    return {block: tuple((PRODUCT[scalar][c], e) for c, e in entry) for block, entry in row.items()}


def balancing_scalar(entries: Iterable[Terms]) -> int:
    """An F4 row spans three binary rows: u, v and u + v. It expands to u and v, ω times it to v and u + v, and ω² times
    it to u + v and u. This scalar leaves out the heaviest of the three, and the last of equals.
    """
    row = dict(enumerate(entries))
    u, v = row_weights(row.values(), 4)
    both = row_weights(scaled(row, 2).values(), 4)[1]
    return 1 if both >= max(u, v) else 3 if v >= u else 2
