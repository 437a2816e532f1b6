"""Qubit permutations that keep both row spaces of a code, and one that swaps them."""

import ctypes
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from certify.algebra import gf2
from certify.codes.css import SIDES, CSSCode, Matrix, Side, Word, opposite
from certify.distance.bliss_process import ask_bliss
from certify.distance.derived import lightest_spanning, sum_rows
from certify.distance.permutations import Permutation, few_generators, image


@dataclass(frozen=True)
class Symmetry:
    generators: tuple[Permutation, ...] = ()
    exchange: Permutation | None = None


class _RowSpace:
    """The span of one side's checks."""

    def __init__(self, rows: Matrix, derived: list[tuple[int, ...]]) -> None:
        self.given = frozenset(rows) - {()}
        self.known = self.given.union(sum_rows(rows, indices) for indices in derived) - {()}

    @cached_property
    def _echelon(self) -> gf2.Echelon:
        return gf2.Echelon(map(gf2.to_bits, sorted(self.given)))

    def maps_into(self, permutation: Permutation, other: "_RowSpace") -> bool:
        images = (image(permutation, row) for row in self.given)
        return all(word in other.known or gf2.to_bits(word) in other._echelon for word in images)


def find_symmetry(
    code: CSSCode,
    derived: dict[Side, list[tuple[int, ...]]],
    seconds: float | None,
    stop: ctypes.c_int | None = None,
) -> Symmetry:
    """What the Tanner graph shows, or as much of it as was found when `seconds` ran out or `stop` was set.

    `derived[side]` lists sums of `code.checks(side)`. Every permutation has been checked against the row spaces.
    """
    deadline = None if seconds is None else time.monotonic() + seconds

    def give_up() -> bool:
        return (stop is not None and bool(stop.value)) or (deadline is not None and time.monotonic() >= deadline)

    spaces = {side: _RowSpace(code.checks(side), derived.get(side, [])) for side in SIDES}
    generators: list[Permutation] = []
    exchange = None
    solved: list[tuple[frozenset[Word], frozenset[Word]]] = []
    for hx, hz in _presentations(spaces["z"], spaces["x"]):
        if (hx, hz) in solved:
            continue
        if give_up() or (answer := ask_bliss(code.n, tuple(sorted(hx)), tuple(sorted(hz)), give_up)) is None:
            break
        found, swap = answer
        generators += [
            generator
            for generator in found
            if not any(_keeps(generator, x_rows) and _keeps(generator, z_rows) for x_rows, z_rows in solved)
            and all(space.maps_into(generator, space) for space in spaces.values())
        ]
        if not exchange and swap and all(spaces[side].maps_into(swap, spaces[opposite(side)]) for side in SIDES):
            exchange = swap
        solved.append((hx, hz))
    return Symmetry(tuple(few_generators(generators, code.n)), exchange)


def _presentations(hx: _RowSpace, hz: _RowSpace) -> Iterator[tuple[frozenset[Word], frozenset[Word]]]:
    """Generating sets whose graphs may each show symmetries that the others hide, the most promising first."""
    yield hx.known, hz.known
    yield hx.given, hz.given
    yield frozenset(lightest_spanning(sorted(hx.known))), frozenset(lightest_spanning(sorted(hz.known)))


def _keeps(permutation: Permutation, rows: frozenset[Word]) -> bool:
    return all(image(permutation, row) in rows for row in rows)
