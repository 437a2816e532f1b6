"""Finds the one mistyped entry that keeps two matrices of single terms from commuting.

Terms may cancel in threes, as 1 + ω + ω² do, so the columns that lack a partner need not include the faulty one.
"""

from collections.abc import Iterator, Sequence

from certify.algebra.terms import INVERSE, PRODUCT, Terms, collect

Row = Sequence[Terms]


def slips_in(
    row: Row, others: Sequence[Row], remainders: Sequence[Terms], size: int, exponents: str, coefficients: str
) -> Iterator[str]:
    """The entries whose change alone makes `row` commute with the `others`.

    `remainders[j]` is row · others[j]†. `exponents` and `coefficients` name the row, as E[1] and epsilon[1] do.
    """
    # A change takes one term away, and adds one.
    if any(remainder[2:] for remainder in remainders):
        return
    for column, entry in enumerate(row):
        blocks = zip(remainders, (other[column] for other in others), strict=True)
        changes = {_change_that_cancels(*block, size) for block in blocks if any(block)}
        if len(changes) == 1 and (change := changes.pop()):
            mended = collect((*entry, *change), size)
            if len(mended) <= 1:
                is_shifted = entry and mended and entry[0][1] != mended[0][1]
                yield f"{exponents if is_shifted else coefficients}[{column}]"


def _change_that_cancels(remainder: Terms, other: Terms, size: int) -> Terms | None:
    """The quotient of `remainder` by other*."""
    if not other:
        return None
    ((scalar, shift),) = other
    return collect(((PRODUCT[c][INVERSE[scalar]], e + shift) for c, e in remainder), size)
