"""Searches for new pair-partition codes, and keeps the best with their certificates.

1. Solve. The shift condition is a linear system modulo P, and the coefficient condition one modulo 3. Diagonalising
   gives all solutions, torsion included. Where M builds an X/Z exchange into the exponents, drawn coefficients keep it.
   The check weight depends only on the coefficients, so it is settled here.
2. Screen random solutions, in C: girth 6 of the symbol graph, a unit or monomial g on some column sets, and no cofactor
   word lighter than the distance.
3. Skip candidates that are equivalent to an earlier one. A class is known by a 64-bit hash.
4. Sieve with random information sets over F4. For each prime factor q of P, the same arrays modulo P/q are tried first:
   q copies of a logical of that shorter code are a logical of this one.
5. Lighten the seeds, and work out the distance that the code now needs to enter the front.
6. Confirm with a longer sieve, then a ladder of exhaustive searches.
7. Prove the exact distance, and verify the certificate. Only then does the code enter the front.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certify.discover.folder import Tally
    from certify.discover.front import Find
    from certify.discover.search import Status, discover

__all__ = ["Find", "Status", "Tally", "discover"]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module("certify.discover.search"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
