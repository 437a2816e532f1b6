"""Chooses the roots of the search from the code's symmetries."""

import heapq
from collections import Counter
from collections.abc import Sequence

from certify.codes.css import Matrix, Word, transpose
from certify.distance.engine import Roots
from certify.distance.permutations import Permutation, image, orbit_numbers

MAX_PAIR_IMAGES = 65_536
SMALLEST_ORBIT_FOR_PAIRS = 3


def orbit_roots(orbits: Sequence[Word]) -> Roots:
    """One root for each orbit."""
    return Roots(tuple(orbit[:1] for orbit in orbits), tuple(orbits), ((),) * len(orbits))


class RootChooser:
    """Lays out roots for one set of rows. The layout changes the size of the tree, never its soundness."""

    def __init__(self, n: int, rows: Matrix, generators: Sequence[Permutation]) -> None:
        self._rows = rows
        self._rows_of = transpose(rows, n)
        self._generators = generators
        self._orbit_of = orbit_numbers(generators, n)
        self.orbits = transpose(tuple((number,) for number in self._orbit_of), max(self._orbit_of) + 1)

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
                touched = Counter(row for qubit in self.orbits[number] for row in self._rows_of[qubit])
                for row, count in touched.items():
                    free[row] -= count
                    if free[row]:
                        heapq.heappush(shortest, (free[row], row))

        for orbit in start:
            place(self._orbit_of[orbit[0]])
        while shortest:
            count, row = heapq.heappop(shortest)
            if count == free[row]:
                for qubit in sorted(self._rows[row], key=lambda qubit: -len(self._rows_of[qubit])):
                    place(self._orbit_of[qubit])
        return [*order.values(), *(orbit for number, orbit in enumerate(self.orbits) if number not in order)]

    def with_pairs(self, orbits: Sequence[Word], caps: Matrix, choice: int = 0) -> Roots:
        """Splits each orbit's root by the second qubit that one of its rows needs; `choice` picks the row.

        Once a pair is refuted, so is each of its images, all through the later trees.
        """
        entries: list[tuple[Word, Word, tuple[int, ...]]] = []
        banned: set[int] = set()
        # A root may not hold two qubits of a cap that allows one.
        refuted: set[Word] = {(a, b) for cap in caps if len(cap) < 4 for a in cap for b in cap if a < b}
        budget = MAX_PAIR_IMAGES
        for orbit in orbits:
            qubit = orbit[0]
            for partner in self._partners(qubit, banned, choice) if len(orbit) >= SMALLEST_ORBIT_FOR_PAIRS else ():
                pair = (min(qubit, partner), max(qubit, partner))
                if pair in refuted or not budget:
                    continue
                images = self._images(pair, budget)
                budget = max(0, budget - len(images))
                if budget:
                    refuted.update(images)
                    entries.append((pair, (), tuple(end for found in images for end in found)))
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

    def _images(self, pair: Word, most: int) -> list[Word]:
        """The images of a pair under the group, cut short once there are `most`."""
        found = [pair]
        seen = {pair}
        for known in found:
            if len(found) >= most:
                break
            for generator in self._generators:
                if (moved := image(generator, known)) not in seen:
                    seen.add(moved)
                    found.append(moved)
        return sorted(found)
