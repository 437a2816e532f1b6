"""Recovers the block columns of a quasi-cyclic code, and the sets of them on which cofactor words lie.

With J block rows, Cramer's rule gives a word on any J + 1 blocks, whose entries are minors. Such words are light for
their classes, and those on nearly disjoint blocks form the paper's bases. They are far too rare for plain sampling, but
are the lightest words of the small subcode on their blocks.
"""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, combinations

from certify.algebra.words import Matrix, Word, transpose

# Dense checks all overlap, which shows no twins and takes long.
_HEAVIEST_CHECK = 32


def block_columns(orbit_of: list[int], sides: Sequence[Matrix]) -> list[list[int]]:
    """The qubits of each block. A block is an orbit, or two orbits that are the components of a column over F4.

    `sides` has the supports of the checks: those of X and of Z apart, if the code is CSS.
    """
    orbits: dict[int, list[int]] = {}
    for qubit, orbit in enumerate(orbit_of):
        orbits.setdefault(orbit, []).append(qubit)
    if any(len(check) > _HEAVIEST_CHECK for check in chain(*sides)):
        return list(orbits.values())
    graphs = [(checks, transpose(checks, len(orbit_of))) for checks in sides]
    twin = {}
    for orbit, (qubit, *_) in orbits.items():
        # The two components of a symbol lie in all the same checks over F4, and no other two qubits do.
        shared = Counter(
            other
            for checks, checks_of in graphs
            for check in checks_of[qubit]
            for other in _with_mate(checks[check], checks, checks_of, orbit_of) - {qubit}
        )
        best = shared.most_common(2)
        if len(best) == 2 and best[0][1] > best[1][1]:
            twin[orbit] = orbit_of[best[0][0]]
    if any(twin.get(twin.get(orbit, -1)) != orbit or twin[orbit] == orbit for orbit in orbits):
        return list(orbits.values())
    return [orbits[orbit] + orbits[twin[orbit]] for orbit in orbits if orbit < twin[orbit]]


def _with_mate(check: Word, checks: Matrix, checks_of: Matrix, orbit_of: list[int]) -> set[int]:
    """The qubits of the check over F4 that gave this row, if any. Its rows overlap, and meet the most orbits."""
    overlaps = Counter(other for qubit in check for other in checks_of[qubit] if checks[other] != check)

    def likeness(other: int) -> tuple[int, int]:
        return len({orbit_of[qubit] for qubit in check + checks[other]}), overlaps[other]

    return set(check + checks[max(overlaps, key=likeness)]) if overlaps else set(check)


def block_sets(blocks: list[list[int]], size: int, most: int, chance: random.Random) -> Iterator[list[int]]:
    """The qubits of each proper set of so many blocks, or of `most` random ones if there are more."""
    if size >= len(blocks):
        return
    is_few = math.comb(len(blocks), size) <= most
    for chosen in combinations(blocks, size) if is_few else (chance.sample(blocks, size) for _ in range(most)):
        yield list(chain.from_iterable(chosen))
