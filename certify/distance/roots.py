"""Chooses the roots of the search from the code's symmetries."""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from certify.codes.css import Matrix, Word, transpose
from certify.distance.engine import MAX_SURCHARGE, Roots
from certify.distance.permutations import Permutation, orbit_numbers

MAX_PAIR_IMAGES = 65_536
MOST_PAIRS_KEPT = 200_000
SMALLEST_ORBIT_FOR_PAIRS = 3


def orbit_roots(orbits: Sequence[Word]) -> Roots:
    """One root for each orbit."""
    return Roots(tuple(orbit[:1] for orbit in orbits), tuple(orbits), ((),) * len(orbits))


def falling_surcharges(orbits: Sequence[Word]) -> bytes:
    """Of two tied words, the search then keeps the one with less of the early orbits, whose trees are the largest."""
    surcharges = bytearray(sum(map(len, orbits)))
    for place, orbit in enumerate(orbits):
        for qubit in orbit:
            surcharges[qubit] = MAX_SURCHARGE - MAX_SURCHARGE * place // max(1, len(orbits) - 1)
    return bytes(surcharges)


class RootChooser:
    """Lays out roots for one set of rows. The layout changes the size of the tree, never its soundness."""

    def __init__(self, n: int, rows: Matrix, generators: Sequence[Permutation]) -> None:
        self._rows = rows
        self._rows_of = transpose(rows, n)
        self._generators = generators
        self._known_images: dict[Word, Word] = {}
        self._orbit_of = orbit_numbers(generators, n)
        self.orbits = transpose(tuple((number,) for number in self._orbit_of), max(self._orbit_of) + 1)
        self._rows_met = [Counter(row for qubit in orbit for row in self._rows_of[qubit]) for orbit in self.orbits]

    def row_by_row(self, start: Sequence[Word] = ()) -> list[Word]:
        """After `start`, the orbits in an order that empties one row after another.

        Later roots then meet short rows, and the order does not depend on how the qubits happen to be numbered.
        """
        free = [len(row) for row in self._rows]
        shortest = [(count, row) for row, count in enumerate(free) if count]
        heapq.heapify(shortest)
        order: dict[int, Word] = {}

        def place(number: int) -> None:
            if number not in order:
                order[number] = self.orbits[number]
                for row, count in self._rows_met[number].items():
                    free[row] -= count
                    if free[row]:
                        heapq.heappush(shortest, (free[row], row))

        for orbit in start:
            place(self._orbit_of[orbit[0]])
        while shortest and len(order) < len(self.orbits):
            count, row = heapq.heappop(shortest)
            if count == free[row]:
                for qubit in sorted(self._rows[row], key=lambda qubit: -len(self._rows_of[qubit])):
                    place(self._orbit_of[qubit])
        return [*order.values(), *(orbit for number, orbit in enumerate(self.orbits) if number not in order)]

    def with_pairs(self, orbits: Sequence[Word], caps: Matrix, choice: int = 0, surcharged: bool = False) -> Roots:
        """Splits each orbit's root by the second qubit that one of its rows needs; `choice` picks the row.

        Once a pair is refuted, so is each of its images, all through the later trees.
        """
        entries: list[tuple[Word, Word, tuple[int, ...]]] = []
        banned: set[int] = set()
        # A root may not hold two qubits that can be over a cap's budget.
        tight = (cap for cap in caps if len(cap) <= (4 if surcharged else 3))
        unfit: set[Word] = {(a, b) for cap in tight for a in cap for b in cap if a < b}
        refuted: set[Word] = set()  # The least image of each pair so far.
        budget = MAX_PAIR_IMAGES
        for orbit in orbits:
            qubit = orbit[0]
            for partner in self._partners(qubit, banned, choice) if len(orbit) >= SMALLEST_ORBIT_FOR_PAIRS else ():
                pair = (min(qubit, partner), max(qubit, partner))
                if pair in unfit or not budget:
                    continue
                images = self._images(pair)
                if images[:2] not in refuted:
                    budget = max(0, budget - len(images) // 2)
                    if budget:
                        refuted.add(images[:2])
                        entries.append((pair, (), images))
            entries.append(((qubit,), orbit, ()))
            banned.update(orbit)
        words, bans, pairs = zip(*entries, strict=True)
        return Roots(words, bans, pairs)

    def _partners(self, qubit: int, banned: set[int], choice: int) -> list[int]:
        """The free qubits of a row. Those that satisfy other rows too have the largest trees, and come first."""
        rows = [
            [other for other in self._rows[row] if other != qubit and other not in banned]
            for row in self._rows_of[qubit]
        ]
        if not rows:
            return []
        shared = Counter(other for row in rows for other in row)
        return sorted(sorted(rows, key=len)[choice % len(rows)], key=lambda other: -shared[other])

    def _images(self, pair: Word) -> Word:
        """The images of a pair under the group, end after end, cut short once they are too many to use."""
        if (known := self._known_images.get(pair)) is not None:
            return known
        found = [pair]
        seen = {pair}
        for first, second in found:
            if len(found) >= MAX_PAIR_IMAGES:
                break
            for generator in self._generators:
                a, b = generator[first], generator[second]
                if (moved := (a, b) if a < b else (b, a)) not in seen:
                    seen.add(moved)
                    found.append(moved)
        ends = tuple(chain.from_iterable(sorted(found)))
        if len(self._known_images) < MOST_PAIRS_KEPT:
            self._known_images.update(dict.fromkeys(found, ends))
        return ends
