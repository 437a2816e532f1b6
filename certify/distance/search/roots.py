"""Chooses the roots of the search from the problem's symmetries."""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from certify.algebra.words import Matrix, Word, transpose
from certify.distance.search.engine import Roots
from certify.distance.symmetry.permutations import Permutation, orbit_numbers
from certify.distance.tuning import Tuning

# The memory for images that have been worked out.
MOST_PAIRS_KEPT = 200_000


def orbit_roots(orbits: Sequence[Word]) -> Roots:
    """One root for each orbit."""
    return Roots(tuple(orbit[:1] for orbit in orbits), tuple(orbits), ((),) * len(orbits))


def roots_from(words: Matrix, generators: Sequence[Permutation], width: int) -> Roots:
    """Roots of one or two columns, each of which rules out all its images."""
    orbit_of = orbit_numbers(generators, width)
    orbits = transpose(tuple(zip(orbit_of)), max(orbit_of) + 1)
    bans = tuple(orbits[orbit_of[word[0]]] if len(word) == 1 else () for word in words)
    pairs = tuple(tuple(chain.from_iterable(images_of(word, generators))) if len(word) == 2 else () for word in words)
    return Roots(words, bans, pairs)


def images_of(pair: Word, generators: Sequence[Permutation], most: float = math.inf) -> list[Word]:
    """In order. The list is cut short once it has about `most`."""
    found = [pair]
    seen = {pair}
    for first, second in found:
        if len(found) >= most:
            break
        for generator in generators:
            a, b = generator[first], generator[second]
            if (moved := (a, b) if a < b else (b, a)) not in seen:
                seen.add(moved)
                found.append(moved)
    return sorted(found)


def falling_surcharges(orbits: Sequence[Word], highest: int, earlier_by: Sequence[int] = ()) -> tuple[int, ...]:
    """Of two tied words, the search then keeps the one with less of the early orbits, whose trees are the largest.

    `earlier_by` prices each column's orbit as if it came so many places earlier.
    """
    places = [place - (earlier_by[orbit[0]] if earlier_by else 0) for place, orbit in enumerate(orbits)]
    first, span = min(places), max(1, max(places) - min(places))
    surcharges = [0] * sum(map(len, orbits))
    for place, orbit in zip(places, orbits, strict=True):
        for column in orbit:
            surcharges[column] = highest - highest * (place - first) // span
    return tuple(surcharges)


class RootChooser:
    """Lays out roots for one set of rows. The layout changes the size of the tree, never its soundness."""

    def __init__(
        self, n: int, rows: Matrix, generators: Sequence[Permutation], rooted: Iterable[int], tuning: Tuning
    ) -> None:
        """Every logical must hold one of the `rooted` columns. Only their orbits get roots."""
        self._tuning = tuning
        self._rows = rows
        self._rows_of = transpose(rows, n)
        self._generators = generators
        self._known_images: dict[Word, Word] = {}
        self._orbit_of = orbit_numbers(generators, n)
        self._rooted_orbits = {self._orbit_of[column] for column in rooted}
        self.orbits = transpose(tuple((number,) for number in self._orbit_of), max(self._orbit_of) + 1)

    def rooted(self, orbits: Iterable[Word]) -> list[Word]:
        return [orbit for orbit in orbits if self._orbit_of[orbit[0]] in self._rooted_orbits]

    def row_by_row(self, start: Sequence[Word] = ()) -> list[Word]:
        """After `start`, the orbits in an order that empties one row after another. Those with roots come first.

        Later roots then meet short rows, and the order does not depend on how the columns happen to be numbered.
        """
        free = [len(row) for row in self._rows]
        shortest = [(count, row) for row, count in enumerate(free) if count]
        heapq.heapify(shortest)
        order: dict[int, Word] = {}

        def place(number: int) -> None:
            if number not in order:
                order[number] = self.orbits[number]
                rows_met = Counter(row for column in self.orbits[number] for row in self._rows_of[column])
                for row, count in rows_met.items():
                    free[row] -= count
                    if free[row]:
                        heapq.heappush(shortest, (free[row], row))

        for orbit in start:
            place(self._orbit_of[orbit[0]])
        while shortest and len(order) < len(self.orbits):
            count, row = heapq.heappop(shortest)
            if count == free[row]:
                for column in sorted(self._rows[row], key=lambda column: -len(self._rows_of[column])):
                    place(self._orbit_of[column])
        numbers = [*order, *(number for number in range(len(self.orbits)) if number not in order)]
        numbers.sort(key=lambda number: number not in self._rooted_orbits)
        return [self.orbits[number] for number in numbers]

    def with_pairs(self, orbits: Sequence[Word], is_unfit: Callable[[Word], bool], choice: int = 0) -> Roots:
        """Splits each orbit's root by the second column that one of its rows needs; `choice` picks the row.

        Once a pair is refuted, so is each of its images, all through the later trees. `is_unfit` tells the pairs
        that a cap may forbid, which cannot be roots.
        """
        entries: list[tuple[Word, Word, tuple[int, ...]]] = []
        banned: set[int] = set()
        refuted: set[Word] = set()  # The least image of each pair so far.
        budget = self._tuning.most_pair_images
        for orbit in self.rooted(orbits):
            column = orbit[0]
            is_split = self._tuning.pair_roots and len(orbit) >= self._tuning.least_orbit_for_pairs
            for partner in self._partners(column, banned, choice) if is_split else ():
                pair = (min(column, partner), max(column, partner))
                if not budget or is_unfit(pair):
                    continue
                images = self._images(pair)
                if images[:2] not in refuted:
                    budget = max(0, budget - len(images) // 2)
                    if budget:
                        refuted.add(images[:2])
                        entries.append((pair, (), images))
            entries.append(((column,), orbit, ()))
            banned.update(orbit)
        words, bans, pairs = zip(*entries, strict=True)
        return Roots(words, bans, pairs)

    def _partners(self, column: int, banned: set[int], choice: int) -> list[int]:
        """The free columns of a row. Those that satisfy other rows too have the largest trees, and come first."""
        rows = [
            [other for other in self._rows[row] if other != column and other not in banned]
            for row in self._rows_of[column]
        ]
        if not rows:
            return []
        shared = Counter(other for row in rows for other in row)
        return sorted(sorted(rows, key=len)[choice % len(rows)], key=lambda other: -shared[other])

    def _images(self, pair: Word) -> Word:
        """The images of a pair under the group, end after end, cut short once they are too many to use."""
        if (known := self._known_images.get(pair)) is not None:
            return known
        found = images_of(pair, self._generators, self._tuning.most_pair_images)
        ends = tuple(chain.from_iterable(found))
        if len(self._known_images) < MOST_PAIRS_KEPT:
            self._known_images.update(dict.fromkeys(found, ends))
        return ends
