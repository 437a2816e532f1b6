"""The ring R_P = F[z]/(z^P − 1) over F2 or F4. This is the only module that uses python-flint."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from certify.algebra.terms import Term, Terms, collect, format_terms

if TYPE_CHECKING:
    from flint import fq_default, fq_default_poly, fq_default_poly_ctx

# Up to this many terms, taking them off the top one by one beats reading every coefficient.
_FEW_TERMS = 12
# Without it, two threads could each make a context. The cache would keep one, and the other would be collected.
_FIRST_USE = threading.Lock()


@cache
def _field_and_polynomials(field: int) -> tuple[list[fq_default], fq_default_poly_ctx]:
    """Kept for good: flint crashes if the garbage collector clears a context before one of its polynomials."""
    # Only recipes need flint, and loading it takes as long as a small proof.
    from flint import fq_default_ctx, fq_default_poly_ctx

    scalars = fq_default_ctx(2, field // 2, "w")
    # flint reads the integer 2 as 0, so ω has to come from a table.
    return [scalars.zero(), scalars.one(), scalars.gen(), scalars.gen() + 1][:field], fq_default_poly_ctx(scalars)


class Ring:
    """R_P for P = `size`. It has zero divisors whenever P > 1, so a nonzero element need not be a unit."""

    def __init__(self, size: int, field: int = 4) -> None:
        # flint aborts the process on a zero modulus.
        if size < 1 or field not in (2, 4):
            raise ValueError(f"R_P needs P ≥ 1 and a field of 2 or 4 elements, not P = {size} and {field}")
        self.size = size
        self.field = field
        with _FIRST_USE:
            self._scalars, self._polynomials = _field_and_polynomials(field)
        self._modulus = self._polynomials.one().left_shift(size) + 1
        self.zero = self.element(())
        self.one = self.element([(1, 0)])

    def element(self, terms: Iterable[Term]) -> Element:
        """The sum of (coefficient, exponent) terms. Any integer may be an exponent."""
        collected = collect(terms, self.size)
        coefficients = [self._scalars[0]] * (collected[-1][1] + 1 if collected else 0)
        for coefficient, exponent in collected:
            coefficients[exponent] = self._scalars[coefficient]
        return Element(self, self._polynomials(coefficients))  # type: ignore[arg-type]  # The stub lacks lists.

    def matrix(self, rows: Iterable[Iterable[Iterable[Term]]]) -> list[list[Element]]:
        return [[self.element(entry) for entry in row] for row in rows]

    def _terms(self, polynomial: fq_default_poly) -> Terms:
        top: list[Term] = []
        while len(top) < _FEW_TERMS and (degree := polynomial.degree()) >= 0:
            top.append((self._scalars.index(polynomial.leading_coefficient()), degree))
            polynomial = polynomial.truncate(degree)
        rest = [(self._scalars.index(c), e) for e, c in enumerate(polynomial.coeffs()) if not c.is_zero()]
        return (*rest, *reversed(top))


class Element:
    """An element of a `Ring`. In characteristic two, subtraction is addition."""

    def __init__(self, ring: Ring, polynomial: fq_default_poly) -> None:
        self.ring = ring
        self._polynomial = polynomial

    def __add__(self, other: Element) -> Element:
        return Element(self.ring, self._polynomial + other._polynomial)

    def __mul__(self, other: Element) -> Element:
        product, size = self._polynomial * other._polynomial, self.ring.size
        return Element(self.ring, product.truncate(size) + product.right_shift(size))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self._polynomial == other._polynomial

    def __hash__(self) -> int:
        return hash(self.terms)

    def __bool__(self) -> bool:
        return not self._polynomial.is_zero()

    def __repr__(self) -> str:
        return format_terms(self.terms)

    @cached_property
    def terms(self) -> Terms:
        return self.ring._terms(self._polynomial)

    def star(self) -> Element:
        """p*(z) = p(z⁻¹), whose circulant is the transpose of this one."""
        return self.ring.element((coefficient, -exponent) for coefficient, exponent in self.terms)

    def common_factor(self) -> Terms:
        """The monic greatest common divisor with z^P − 1 in F[z]. That of zero is z^P − 1 itself."""
        return self.ring._terms(self._polynomial.gcd(self.ring._modulus))

    def is_unit(self) -> bool:
        return bool(self._polynomial.gcd(self.ring._modulus).is_one())

    def bezout(self) -> tuple[Element, Element]:
        """u and v of degree below P with u·p + v·(z^P − 1) = 1 in F[z], by the extended Euclidean algorithm."""
        divisor, u, v = self._polynomial.xgcd(self.ring._modulus)
        if not divisor.is_one():
            raise ZeroDivisionError(f"{self} is no unit modulo z^{self.ring.size} − 1")
        return Element(self.ring, u), Element(self.ring, v)

    def inverse(self) -> Element:
        return self.bezout()[0]
