"""Searches a table of orbits for partners that all commute with each other, as many as a basis needs.

It is a local search. Each step drops a few partners, takes a random new one, and fills up greedily with those that
leave the most orbits to choose from. Backtracking does far worse, since a wrong choice shows only many levels later.
"""

import random
from bisect import bisect_right

from certify.algebra import gf2
from certify.bases.allowance import Allowance
from certify.bases.operators import Pair, heaviest_row
from certify.bases.products import OrbitTable

_MOST_DROPPED = 3
# Scores are raised by up to this share at random, so that near ties are all tried.
_NOISE = 0.1
# How often a step is taken although it loses pairs, which leads out of dead ends.
_CHANCE_OF_A_LOSS = 0.02
# A search gives up after so many steps without a record, for each orbit that it may use, and at most.
_PATIENCE_PER_ORBIT = 2
_MOST_PATIENCE = 1500
# In nanoseconds, for one limit on the weight. Searches that succeed mostly take a tenth of it.
_ONE_SEARCH = 3e8
# What it takes to choose two partners among some orbits.
_NANOSECONDS_PER_CHOICE = 10_000
_NANOSECONDS_PER_ORBIT = 900

_Partners = list[tuple[int, int]]


class PairSearch:
    """The seeds of the table must be in order of weight."""

    def __init__(self, table: OrbitTable, chance: random.Random) -> None:
        self._table, self._chance = table, chance

    def lightest_pairs(self, limit: int, floor: int, count: int, allowance: Allowance) -> list[Pair]:
        """So many canonical pairs with no row above the limit, or none. The limit falls until a search fails."""
        best: list[Pair] = []
        while limit >= floor and (pairs := self._pairs_within(limit, count, allowance.part(_ONE_SEARCH))):
            best, limit = pairs, heaviest_row(pairs) - 1
        return best

    def lightest_pairs_from_floor(self, limit: int, floor: int, count: int, allowance: Allowance) -> list[Pair]:
        """The same, by limits that rise in ever longer steps. A low limit leaves fewer orbits to go astray among."""
        weights = [weight for weight in sorted(set(map(len, self._table.seeds))) if floor <= weight <= limit]
        for place, weight in enumerate(weights):
            if place.bit_count() <= 1 or weight == weights[-1]:
                if pairs := self.lightest_pairs(weight, floor, count, allowance):
                    return pairs
                floor = weight + 1
        return []

    def _pairs_within(self, limit: int, count: int, allowance: Allowance) -> list[Pair]:
        table, chance = self._table, self._chance
        light = (1 << bisect_right(table.seeds, limit, key=len)) - 1
        members = self._with_partners(table.usable & light, allowance)
        if sum(table.sizes[member] for member in members) < 2 * count:
            return []
        orbits = gf2.to_bits(members)
        patience = min(_MOST_PATIENCE, _PATIENCE_PER_ORBIT * len(members))
        current: _Partners = []
        record = idle = 0
        while idle < patience and allowance.lasts:
            kept = chance.sample(current, max(0, len(current) - chance.randint(1, _MOST_DROPPED)))
            proposal = self._filled(kept, orbits, allowance)
            if (size := self._size(proposal)) == count:
                return [pair for partners in proposal for pair in table.pairs(*partners)]
            if size >= self._size(current) or chance.random() < _CHANCE_OF_A_LOSS:
                current = proposal
            record, idle = (size, 0) if size > record else (record, idle + 1)
        return []

    def _size(self, chosen: _Partners) -> int:
        return sum(self._table.sizes[first] for first, _ in chosen)

    def _filled(self, kept: _Partners, orbits: int, allowance: Allowance) -> _Partners:
        commuting, chosen = self._table.commuting, list(kept)
        for first, second in kept:
            orbits &= commuting[first] & commuting[second]
        while members := self._with_partners(orbits, allowance):
            orbits = gf2.to_bits(members)
            first = self._chance.choice(members) if len(chosen) == len(kept) else self._roomiest(members, orbits)
            partners = list(gf2.to_word(self._table.partners[first] & orbits))
            orbits &= commuting[first]
            second = self._roomiest(partners, orbits)
            orbits &= commuting[second]
            chosen.append((first, second))
        return chosen

    def _with_partners(self, orbits: int, allowance: Allowance) -> list[int]:
        partners = self._table.partners
        allowance.spend(_NANOSECONDS_PER_CHOICE + _NANOSECONDS_PER_ORBIT * orbits.bit_count())
        return [orbit for orbit in gf2.to_word(orbits) if partners[orbit] & orbits]

    def _roomiest(self, members: list[int], orbits: int) -> int:
        """The member that commutes with most of these orbits, or nearly so."""
        commuting, luck = self._table.commuting, self._chance.random
        return max(members, key=lambda member: (commuting[member] & orbits).bit_count() * (1 + _NOISE * luck()))
