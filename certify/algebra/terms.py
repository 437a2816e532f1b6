"""Polynomials over F2 or F4 as plain data, and their written form. Coefficients 1, 2, 3 are 1, ω, ω²."""

from collections.abc import Iterable, Sequence

Term = tuple[int, int]
"""A nonzero coefficient and its exponent."""
Terms = tuple[Term, ...]
"""A polynomial, by increasing exponent. Zero has no terms."""
TermsMatrix = tuple[tuple[Terms, ...], ...]

# The sum of two coefficients is their exclusive or. F2 is the subfield {0, 1}.
PRODUCT = ((0, 0, 0, 0), (0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2))
INVERSE = {1: 1, 2: 3, 3: 2}
COEFFICIENT_NAMES = ("0", "1", "ω", "ω²")
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def collect(terms: Iterable[Term], size: int) -> Terms:
    """The sum of any terms, with exponents reduced modulo `size`."""
    coefficients: dict[int, int] = {}
    for coefficient, exponent in terms:
        coefficients[exponent % size] = coefficients.get(exponent % size, 0) ^ coefficient
    return tuple((coefficient, exponent) for exponent, coefficient in sorted(coefficients.items()) if coefficient)


def starred(terms: Terms, size: int) -> Terms:
    """p(z⁻¹), whose circulant is the transpose."""
    return collect(((coefficient, -exponent) for coefficient, exponent in terms), size)


def terms_to_json(terms: Terms) -> list[list[int]]:
    return [list(term) for term in terms]


def matrix_to_json(matrix: TermsMatrix) -> list[list[list[list[int]]]]:
    return [[terms_to_json(entry) for entry in row] for row in matrix]


def format_terms(terms: Sequence[Sequence[int]], most: int | None = None) -> str:
    """Such as `1 + ω²z + z¹⁴`. Terms past the first `most` are only counted."""
    written = []
    for coefficient, exponent in terms[:most]:
        power = "" if exponent == 0 else "z" if exponent == 1 else "z" + str(exponent).translate(_SUPERSCRIPTS)
        written.append(power if coefficient == 1 and power else COEFFICIENT_NAMES[coefficient] + power)
    if len(written) < len(terms):
        written.append(f"… ({len(terms):,} terms)")
    return " + ".join(written) or "0"
