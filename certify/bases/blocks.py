"""Recovers the block columns of a quasi-cyclic code, and the sets of them on which cofactor words lie.

With J block rows, Cramer's rule gives a word on any J + 1 blocks, whose entries are minors. Such words are light for
their classes, and those on nearly disjoint blocks form the paper's bases. They are far too rare for plain sampling, but
are the lightest words of the small subcode on their blocks.
"""

import math
import random
from collections import Counter
from itertools import chain, combinations

from certify.algebra.words import Matrix, transpose


def block_columns(orbit_of: list[int], checks: Matrix) -> list[list[int]]:
    """The qubits of each block. A block is an orbit, or two orbits that are the components of a column over F4."""
    orbits: dict[int, list[int]] = {}
    for qubit, orbit in enumerate(orbit_of):
        orbits.setdefault(orbit, []).append(qubit)
    checks_of = transpose(checks, len(orbit_of))
    twin = {}
    for orbit, qubits in orbits.items():
        if (other := _twin(qubits[0], checks, checks_of)) is not None:
            twin[orbit] = orbit_of[other]
    if any(twin.get(twin.get(orbit, -1)) != orbit or twin[orbit] == orbit for orbit in orbits):
        return list(orbits.values())
    return [orbits[orbit] + orbits[twin[orbit]] for orbit in orbits if orbit < twin[orbit]]


def _twin(qubit: int, checks: Matrix, checks_of: Matrix) -> int | None:
    """The one qubit that shares most neighbours with this one. Components of an F4 symbol meet the same F4 checks."""

    def neighbours(centre: int) -> set[int]:
        return set(chain.from_iterable(checks[check] for check in checks_of[centre]))

    shared = Counter(chain.from_iterable(map(neighbours, sorted(neighbours(qubit)))))
    del shared[qubit]
    best = shared.most_common(2)
    return best[0][0] if len(best) == 2 and best[0][1] > best[1][1] else None


def cofactor_supports(blocks: list[list[int]], rank_share: float, most: int, chance: random.Random) -> list[list[int]]:
    """The qubits of sets of J + 1 blocks, where `rank_share` is the checks' rank for each column. All, or `most`."""
    size = round(rank_share * len(blocks)) + 1
    if size >= len(blocks):
        return []
    if math.comb(len(blocks), size) <= most:
        sets = list(map(list, combinations(blocks, size)))
    else:
        sets = [chance.sample(blocks, size) for _ in range(most)]
    return [sorted(chain.from_iterable(chosen)) for chosen in sets]
