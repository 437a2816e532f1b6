"""A quick exhaustive test for light logicals, for sifting many codes. It writes no proof."""

import ctypes
from collections.abc import Sequence

from certify.codes.css import SIDES, CSSCode, LogicalBasis, Side, Word
from certify.distance.derived import derive_rows
from certify.distance.permutations import Permutation
from certify.distance.planning import SideSearch

# Each rung costs about ten times the one before, so a light word ends the climb early and little is wasted.
RUNG = 2
LOWEST_RUNG = 6


def find_light_logical(
    code: CSSCode,
    basis: LogicalBasis,
    side: Side,
    limit: int,
    generators: Sequence[Permutation],
    stop: ctypes.c_int | None = None,
) -> Word | None:
    """A logical of weight at most `limit`. None means that there is none, unless `stop` was set."""
    search = SideSearch(code, basis, side, {s: derive_rows(code.checks(s), code.n) for s in SIDES}, generators)
    top = search.limit_below(limit + 1)
    for rung in sorted({top, *range(top, LOWEST_RUNG - 1, -RUNG)}) if top >= 1 else ():
        tree = search.tree(rung)
        if word := tree.search(tree.roots.paths, stop).word:
            return word
    return None
