"""Samples light logicals: among all, within a subcode, or in the classes of a basis."""

import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word
from certify.bases.allowance import Allowance
from certify.bases.classes import Classes
from certify.bases.groups import Group
from certify.bases.operators import Operators, Pair, Sector, rows_of
from certify.light_words.sampler import KernelSampler, elimination_cost, round_cost

# What Python takes to hand one entry of a check to C, or to take one entry of a word back.
_NANOSECONDS_PER_ENTRY = 150


class Request(NamedTuple):
    """For up to so many words of distinct classes, the lightest that so many rounds meet within the limit."""

    rounds: int
    words: int
    limit: int


class SectorSampler:
    def __init__(self, operators: Operators, classes: Classes, sector: Sector, chance: random.Random) -> None:
        self._operators, self._classes, self._sector, self._chance = operators, classes, sector, chance
        self._letters = len(sector.columns) // operators.n
        """A sampled word may hold this many columns of a qubit, and so be heavier than the operator that it is."""
        self._rank = gf2.rank(map(gf2.to_bits, sector.checks))
        self.rank_share = self._rank * len(operators.sectors) / (2 * operators.n)
        """Of the dimension of all the sector's operators. It is J/L for J block rows on L block columns."""

    def anywhere(self, request: Request, allowance: Allowance) -> list[Word]:
        return self._sample(self._sector.columns, (), request, allowance)

    def on_qubits(self, qubits: Iterable[int], request: Request, allowance: Allowance) -> list[Word]:
        if not allowance.lasts:
            return []
        chosen = set(qubits)
        columns = [column for column in self._sector.columns if self._operators.qubit(column) in chosen]
        return self._sample(columns, (), request, allowance)

    def commuting_with(self, rows: Iterable[Word], request: Request, allowance: Allowance) -> list[Word]:
        columns = self._sector.columns
        checks = tuple(check for check in map(self._operators.opposed, rows) if check[0] in columns)
        return self._sample(columns, checks, request, allowance)

    def fixed_by(self, group: Group, request: Request, allowance: Allowance) -> list[Word]:
        """Words that are unions of the group's orbits. They form a far smaller code."""
        columns = self._sector.columns
        orbit_of = np.unique(group[:, columns].min(axis=0), return_inverse=True)[1].tolist()
        return self._sample(columns, (), request, allowance, orbit_of)

    def shortened(self, pairs: list[Pair], allowance: Allowance) -> list[Pair]:
        """The basis with stabilizers added to this sector's rows. One information set serves all of them at once."""
        if not allowance.lasts:
            return pairs
        columns, rows = self._sector.columns, rows_of(pairs)
        own = [index for index, row in enumerate(rows) if row[0] in columns]
        # A row is known by meeting its partner alone oddly. So each partner becomes a check, with a column of its own.
        partners = _renumbered([self._operators.opposed(rows[index ^ 1]) for index in own], columns)
        marked = [(*partner, len(columns) + place) for place, partner in enumerate(partners)]
        checks, width = [*_renumbered(self._sector.checks, columns), *marked], len(columns) + len(own)
        rank = self._rank + len(own)
        rounds = _afford(self._operators.n, round_cost(rank, width, len(own)), allowance)
        allowance.spend(elimination_cost(rank, width) + _NANOSECONDS_PER_ENTRY * 2 * sum(map(len, checks)))
        weights, seed = [len(rows[index]) * self._letters for index in own], self._chance.getrandbits(64)
        found = KernelSampler(checks, width).light_completions(weights, seed, rounds, allowance.stop)
        for place, word in found.items():
            rows[own[place]] = min(rows[own[place]], self._operator(word, columns), key=len)
        return list(zip(rows[::2], rows[1::2], strict=True))

    def _sample(
        self,
        columns: Sequence[int],
        more_checks: Matrix,
        request: Request,
        allowance: Allowance,
        orbit_of: Sequence[int] | None = None,
    ) -> list[Word]:
        """There are fewer rounds if the allowance ends first."""
        if not allowance.lasts:
            return []
        checks = _renumbered(self._sector.checks + more_checks, columns)
        width = len(columns) if orbit_of is None else max(orbit_of) + 1
        rank = min((self._rank + len(more_checks)) * width // len(columns), width)
        entries = sum(map(len, checks)) + 4 * len(columns)
        allowance.spend(elimination_cost(rank, width) + _NANOSECONDS_PER_ENTRY * entries)
        rounds = _afford(request.rounds, round_cost(rank, width), allowance)
        tags, seed = self._classes.column_tags[list(columns)].tolist(), self._chance.getrandbits(64)
        found = KernelSampler(checks, len(columns)).light_words(
            tags,
            seed,
            rounds,
            allowance.stop,
            count=request.words,
            max_weight=request.limit * self._letters,
            column_of=orbit_of,
        )
        allowance.spend(_NANOSECONDS_PER_ENTRY * 3 * sum(map(len, found)))
        words = (self._operator(word, columns) for word in found)
        return sorted((word for word in words if len(word) <= request.limit), key=len)

    def _operator(self, word: Word, columns: Sequence[int]) -> Word:
        return self._operators.tidy(tuple(map(columns.__getitem__, word)))


def _renumbered(checks: Iterable[Word], columns: Sequence[int]) -> list[Word]:
    """The checks on these columns alone."""
    place = {column: index for index, column in enumerate(columns)}
    return [tuple([place[column] for column in check if column in place]) for check in checks]


def _afford(rounds: int, each: float, allowance: Allowance) -> int:
    """Pays for as many of the rounds as the allowance bears, and at least one."""
    rounds = max(1, min(rounds, int(allowance.left / each)))
    allowance.spend(rounds * each)
    return rounds
