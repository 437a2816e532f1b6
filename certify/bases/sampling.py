"""Samples light logicals: anywhere, on some qubits alone, or among those that commute with part of a basis."""

import random
from collections.abc import Iterable, Sequence

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word
from certify.bases.allowance import Allowance
from certify.bases.classes import Classes
from certify.bases.operators import Operators, Sector
from certify.light_words.sampler import KernelSampler, elimination_cost, round_cost

# What Python takes to hand one entry of a check to C, or to take one entry of a word back.
_NANOSECONDS_PER_ENTRY = 150


class SectorSampler:
    def __init__(self, operators: Operators, classes: Classes, sector: Sector, chance: random.Random) -> None:
        self._operators, self._classes, self._sector, self._chance = operators, classes, sector, chance
        self.rank = gf2.rank(map(gf2.to_bits, sector.checks))

    def anywhere(self, rounds: int, count: int, allowance: Allowance) -> list[Word]:
        return self._sample(self._sector.columns, (), rounds, count, allowance)

    def on_qubits(self, qubits: Iterable[int], rounds: int, count: int, allowance: Allowance) -> list[Word]:
        chosen = set(qubits)
        columns = [column for column in self._sector.columns if self._operators.qubit(column) in chosen]
        return self._sample(columns, (), rounds, count, allowance)

    def commuting_with(self, rows: Iterable[Word], rounds: int, count: int, allowance: Allowance) -> list[Word]:
        columns = self._sector.columns
        checks = tuple(check for check in map(self._operators.opposed, rows) if check[0] in columns)
        return self._sample(columns, checks, rounds, count, allowance)

    def _sample(
        self, columns: Sequence[int], more_checks: Matrix, rounds: int, count: int, allowance: Allowance
    ) -> list[Word]:
        """Up to `count` words of distinct classes. There are fewer rounds if the allowance ends first."""
        if not allowance.lasts:
            return []
        place = {column: index for index, column in enumerate(columns)}
        given = self._sector.checks + more_checks
        checks = [tuple(place[column] for column in check if column in place) for check in given]
        rank = min(self.rank + len(more_checks), len(columns))
        each = round_cost(rank, len(columns))
        rounds = min(rounds, 1 + int(allowance.left / each))
        tags = self._classes.column_tags[list(columns)].tolist()
        found = KernelSampler(checks, len(columns)).light_words(
            tags, self._chance.getrandbits(64), rounds, allowance.stop, count=count
        )
        entries = sum(map(len, given)) + 2 * sum(map(len, found)) + 4 * len(columns)
        allowance.spend(elimination_cost(rank, len(columns)) + rounds * each + _NANOSECONDS_PER_ENTRY * entries)
        return [self._operators.tidy(tuple(map(columns.__getitem__, word))) for word in found]
