"""Searches a table of orbits for partners that all commute with each other, as many as a basis needs.

It is a local search. Each step drops a few partners, takes a random new one, and fills up greedily with those that
leave the most orbits to choose from. Backtracking does far worse, since a wrong choice shows only many levels later.
"""

import random
from bisect import bisect_right

from certify.algebra import gf2
from certify.bases.allowance import Allowance
from certify.bases.operators import Pair
from certify.bases.products import OrbitTable

_MOST_DROPPED = 3
# Scores are raised by up to this share at random, so that near ties are all tried.
_NOISE = 0.1
# How often a step is taken although it loses pairs, which leads out of dead ends.
_CHANCE_OF_A_LOSS = 0.02
# A search gives up after so many steps without a record, for each orbit that it may use, and at most.
_PATIENCE_PER_ORBIT = 2
_MOST_PATIENCE = 1500
_NANOSECONDS_PER_ORBIT = 450
_NANOSECONDS_PER_CHOICE = 5000

_Partners = list[tuple[int, int]]


class PairSearch:
    """The seeds of the table must be in order of weight."""

    def __init__(self, table: OrbitTable, chance: random.Random, allowance: Allowance) -> None:
        self._table, self._chance, self._allowance = table, chance, allowance

    def most_pairs(self, limit: int, wanted: int) -> list[Pair]:
        """Up to `wanted` canonical pairs, with no row above the limit."""
        table, chance = self._table, self._chance
        light = (1 << bisect_right(table.seeds, limit, key=len)) - 1
        members = self._with_partners(table.usable & light)
        orbits = gf2.to_bits(members)
        patience = min(_MOST_PATIENCE, _PATIENCE_PER_ORBIT * len(members))
        best: _Partners = []
        current: _Partners = []
        idle = 0
        while self._size(best) < wanted and idle < patience and self._allowance.lasts:
            kept = chance.sample(current, max(0, len(current) - chance.randint(1, _MOST_DROPPED)))
            proposal = self._filled(kept, orbits)
            if self._size(proposal) >= self._size(current) or chance.random() < _CHANCE_OF_A_LOSS:
                current = proposal
            idle += 1
            if self._size(current) > self._size(best):
                best, idle = current, 0
        return [pair for partners in best for pair in table.pairs(*partners)]

    def _size(self, chosen: _Partners) -> int:
        return sum(self._table.sizes[first] for first, _ in chosen)

    def _filled(self, kept: _Partners, orbits: int) -> _Partners:
        commuting, chosen = self._table.commuting, list(kept)
        for first, second in kept:
            orbits &= commuting[first] & commuting[second]
        while members := self._with_partners(orbits):
            orbits = gf2.to_bits(members)
            first = self._chance.choice(members) if len(chosen) == len(kept) else self._roomiest(members, orbits)
            partners = list(gf2.to_word(self._table.partners[first] & orbits))
            orbits &= commuting[first]
            second = self._roomiest(partners, orbits)
            orbits &= commuting[second]
            chosen.append((first, second))
        return chosen

    def _with_partners(self, orbits: int) -> list[int]:
        partners = self._table.partners
        self._allowance.spend(_NANOSECONDS_PER_CHOICE + _NANOSECONDS_PER_ORBIT * orbits.bit_count())
        return [orbit for orbit in gf2.to_word(orbits) if partners[orbit] & orbits]

    def _roomiest(self, members: list[int], orbits: int) -> int:
        """The member that commutes with most of these orbits, or nearly so."""
        commuting, luck = self._table.commuting, self._chance.random
        self._allowance.spend(_NANOSECONDS_PER_CHOICE + _NANOSECONDS_PER_ORBIT * len(members))
        return max(members, key=lambda member: (commuting[member] & orbits).bit_count() * (1 + _NOISE * luck()))
