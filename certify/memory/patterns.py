"""The symmetries that a schedule may keep, from most of the code's to none."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from certify.bases.groups import list_group, trivial_group
from certify.distance.symmetry.finder import Symmetry
from certify.distance.symmetry.permutations import Permutation, orbit_numbers
from certify.light_words.tags import random_tags
from certify.memory.gates import Gates

# Subgroups are met along random chains. Fewer chains are drawn for a large code, where each takes longer.
MOST_CHAINS = 100
GATES_IN_ALL_CHAINS = 100_000
ELEMENTS_PER_CHAIN = 5


@dataclass(frozen=True, eq=False)
class Pattern:
    """Gates that a subgroup moves into each other act in the same layer. The first of them is their *leader*."""

    leader: tuple[int, ...]

    @cached_property
    def leaders(self) -> list[int]:
        return sorted(set(self.leader))

    @cached_property
    def leader_array(self) -> NDArray[np.int32]:
        return np.array(self.leader, np.int32)

    def leads(self, gates_of_check: Sequence[int]) -> bool:
        """Whether other checks copy this one. Either all its gates are leaders, or none is."""
        return bool(gates_of_check) and self.leader[gates_of_check[0]] == gates_of_check[0]


class GateSymmetry:
    """`elements` has a row for each symmetry of the checks, and `exchange` turns X checks into Z checks."""

    def __init__(self, gates: Gates, symmetry: Symmetry) -> None:
        self._gates = gates
        generators = list(filter(None, map(gates.moved_by, symmetry.generators)))
        self.elements = list_group(generators, len(gates)) if generators else trivial_group(len(gates))
        self.exchange = symmetry.exchange and gates.moved_by(symmetry.exchange, swaps_sides=True)

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The most symmetric first. The last has no symmetry."""
        chance = random.Random(0)
        usable = self._usable_elements()
        found = [tuple(range(len(self._gates)))]
        chains = min(MOST_CHAINS, 1 + GATES_IN_ALL_CHAINS // len(self._gates)) if usable else 0
        for _ in range(chains):
            taken: list[Permutation] = []
            for element in chance.choices(usable, k=ELEMENTS_PER_CHAIN):
                if leader := self._leaders_under([*taken, element]):
                    taken.append(element)
                    found.append(leader)
        distinct = {self._kind_of(pattern): pattern for pattern in map(Pattern, dict.fromkeys(found))}
        return sorted(distinct.values(), key=lambda pattern: len(pattern.leaders))

    def _kind_of(self, pattern: Pattern) -> int:
        """A hash that is shared by the patterns that a symmetry turns into each other. One of those is enough."""
        by_leader = np.argsort(pattern.leader_array, kind="stable")
        starts = np.searchsorted(pattern.leader_array[by_leader], pattern.leaders)
        of_orbits = np.add.reduceat(self._moved_tags[:, by_leader], starts, axis=1)
        return int((of_orbits * of_orbits).sum(axis=1).min())

    @cached_property
    def _moved_tags(self) -> NDArray[np.uint64]:
        return np.array(random_tags(len(self._gates)), np.uint64)[self.elements]

    def _usable_elements(self) -> list[Permutation]:
        """Two gates of one check, or on one qubit, cannot share a layer, so no element may move one to the other."""
        moves = self.elements != self.elements[0]
        is_usable = moves.any(axis=1)
        for owner in (np.array(self._gates.check), np.array(self._gates.qubit)):
            is_usable &= ~(moves & (owner[self.elements] == owner)).any(axis=1)
        return list(map(tuple, self.elements[is_usable].tolist()))

    def _leaders_under(self, generators: Sequence[Permutation]) -> tuple[int, ...] | None:
        gates = self._gates
        orbits = orbit_numbers(generators, len(gates))
        if any(len(set(zip(orbits, owner, strict=True))) < len(gates) for owner in (gates.check, gates.qubit)):
            return None
        first: dict[int, int] = {}
        return tuple(first.setdefault(orbit, gate) for gate, orbit in enumerate(orbits))
