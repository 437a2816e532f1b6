"""The order of the work: symmetries, a pool of light logicals, bases made of its orbits, and single pairs last."""

import random
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from certify.algebra.words import Word
from certify.bases.allowance import Allowance
from certify.bases.blocks import block_columns, cofactor_supports
from certify.bases.classes import Classes
from certify.bases.completion import Completer
from certify.bases.groups import Group, list_group, subgroups
from certify.bases.operators import Operators, Pair, burden, heaviest_row, rows_of
from certify.bases.pairing import PairSearch
from certify.bases.pool import LogicalPool
from certify.bases.products import OrbitTable, room_for_seeds, table_cost
from certify.bases.sampling import SectorSampler
from certify.codes.css import LogicalBasis
from certify.light_words.sampler import elimination_cost, round_cost
from certify.runtime.stop import Stop

# Each stage's allowance, in nanoseconds. Together they keep the search to some seconds on a code of any size.
_SAMPLING = 1e9
_COFACTORS = 2e9
_PAIRING = 3e9
_COMPLETION = 1e9
_RENEWAL = 2e9
# Once one subgroup has given a basis, smaller ones seldom give a lighter one, and get only this much.
_PAIRING_AFTER_SUCCESS = 7e8
# For one limit on the weight. Searches that succeed mostly take a tenth of it.
_ONE_PAIRING = 3e8

# A round of sampling must fit its allowance, and Gram–Schmidt on a whole basis must take no more than seconds.
_MOST_LOGICALS = 1024
_MOST_ONES = 2_000_000

# Short codes show all their light logicals in few rounds. The words kept fill a table of seeds.
_ROUNDS_PER_QUBIT = 4
_WORDS_PER_QUBIT = 12
_MOST_WORDS = 4000
# With more blocks, cofactors have too many terms to be light.
_MOST_BLOCKS = 14
_MOST_PARTITIONS = 2
_MOST_SUPPORTS = 500
# A cofactor word has an image for each shift, so a few rounds meet it, and its light multiples too.
_COFACTOR_ROUNDS = 12
_WORDS_PER_SUPPORT = 48


class LightBasis(NamedTuple):
    basis: LogicalBasis
    spanning: list[Word]
    """The lightest logicals met that span all classes, lightest first."""


def search_basis(operators: Operators, basis: LogicalBasis, hints: Iterable[Word], stop: Stop) -> LightBasis:
    """The given basis, or one that is lighter by its heaviest row and then by its total. `hints` are unchecked."""
    given = operators.to_pairs(basis)
    if not given or stop.is_set or _is_too_large(operators, given):
        return LightBasis(basis, sorted(rows_of(given), key=len))
    search = _Search(operators, given, stop)
    search.fill_pools(hints)
    search.run()
    is_lighter = burden(search.best) < burden(given)
    return LightBasis(operators.to_basis(search.best) if is_lighter else basis, search.spanning())


def _is_too_large(operators: Operators, basis: list[Pair]) -> bool:
    rank, columns = (operators.n - len(basis)) // len(operators.sectors), len(operators.sectors[0].columns)
    first_round = elimination_cost(rank, columns) + round_cost(rank, columns)
    return first_round > _SAMPLING or len(basis) > _MOST_LOGICALS or burden(basis)[1] > _MOST_ONES


class _Search:
    def __init__(self, operators: Operators, basis: list[Pair], stop: Stop) -> None:
        self.best = basis
        self._operators, self._stop, self._chance = operators, stop, random.Random(0)
        self._classes = classes = Classes(operators, basis)
        self._samplers = [SectorSampler(operators, classes, sector, self._chance) for sector in operators.sectors]
        self._symmetry = operators.find_symmetry(stop)
        group = list_group(self._symmetry.generators, operators.width)
        keeps_sectors = group[:, 0] < operators.sectors[0].columns.stop
        self._subgroups = subgroups(group[keeps_sectors])
        # Where the group swaps the sectors, the words of one stand for both.
        self._distinct_samplers = self._samplers if keeps_sectors.all() else self._samplers[:1]
        self._pool = LogicalPool(classes, group)
        # These are also held apart, or lighter words would crowd them out of every table.
        self._favoured = LogicalPool(classes, group)
        self._floor = 0
        """The least weight at which the pool spans all classes. No basis from it can be lighter."""
        self._parts: list[list[Pair]] = []
        """Incomplete bases that the searches ended with."""

    def spanning(self) -> list[Word]:
        self._pool.add(rows_of(self.best))
        return self._pool.spanning()

    def fill_pools(self, hints: Iterable[Word]) -> None:
        n, samplers = self._operators.n, self._distinct_samplers
        self._favoured.add(self._operators.commuting_only(hints))
        for sampler in samplers:
            allowance = Allowance(_SAMPLING / len(samplers), self._stop)
            self._pool.add(sampler.anywhere(_ROUNDS_PER_QUBIT * n, min(_WORDS_PER_QUBIT * n, _MOST_WORDS), allowance))
            self._sample_cofactors(sampler, Allowance(_COFACTORS / len(samplers), self._stop))
        self._pool.add(self._favoured.words() + rows_of(self.best))
        self._floor = len(self._pool.spanning()[-1])

    def _sample_cofactors(self, sampler: SectorSampler, allowance: Allowance) -> None:
        # A sector has one dimension for each qubit of a CSS code, and two for each qubit of any other.
        rank_share = sampler.rank * len(self._samplers) / (2 * self._operators.n)
        for blocks in islice(self._partitions(), _MOST_PARTITIONS):
            for qubits in cofactor_supports(blocks, rank_share, _MOST_SUPPORTS, self._chance):
                self._favoured.add(sampler.on_qubits(qubits, _COFACTOR_ROUNDS, _WORDS_PER_SUPPORT, allowance))

    def _partitions(self) -> Iterator[list[list[int]]]:
        """Ways to read the qubits as a few block columns. A larger group may join blocks that are apart."""
        operators, met = self._operators, []
        for subgroup in self._subgroups[:-1]:
            orbit_of = [0] * operators.n
            for column, least in enumerate(subgroup[:, :-1].min(axis=0).tolist()):
                if column in operators.sectors[0].columns:
                    orbit_of[operators.qubit(column)] = least
            if len(set(orbit_of)) <= 2 * _MOST_BLOCKS:
                blocks = block_columns(orbit_of, self._symmetry.light_checks)
                if 2 < len(blocks) <= _MOST_BLOCKS and blocks not in met:
                    met.append(blocks)
                    yield blocks

    def run(self) -> None:
        allowance, has_succeeded = Allowance(_PAIRING, self._stop), False
        for subgroup in self._subgroups:
            if self._is_done() or not allowance.lasts:
                break
            if self._pair_orbits(subgroup, not has_succeeded, allowance):
                allowance.left, has_succeeded = min(allowance.left, _PAIRING_AFTER_SUCCESS), True
        completer = Completer(self._operators, self._classes, self._samplers, self._chance)
        allowance = Allowance(_COMPLETION, self._stop)
        for part in sorted(self._parts, key=lambda part: (-len(part), burden(part))):
            if not self._is_done() and allowance.lasts and heaviest_row(part) < heaviest_row(self.best):
                self.best = min(self.best, completer.completed(part, self.best, allowance), key=burden)
        self.best = completer.renewed(self.best, self._floor, Allowance(_RENEWAL, self._stop))

    def _is_done(self) -> bool:
        return heaviest_row(self.best) <= self._floor

    def _pair_orbits(self, subgroup: Group, from_floor: bool, allowance: Allowance) -> bool:
        """Seeks a lighter basis that the subgroup keeps, and says whether it found one.

        A low limit leaves fewer orbits to go astray among, so until something succeeds the limit rises from the floor.
        """
        top = heaviest_row(self.best) - 1
        seeds = self._seeds(subgroup, top)
        if len(seeds) * len(subgroup) < self._classes.dimension:
            return False
        allowance.spend(table_cost(len(seeds), len(seeds[-1]), len(subgroup)))
        table = OrbitTable(self._operators, self._classes, subgroup, seeds)
        limits = [limit for limit in sorted(set(map(len, seeds))) if limit >= self._floor]
        failed = self._floor - 1
        for limit in _thinned(limits) if from_floor else limits[-1:]:
            if self._try_limit(table, limit, allowance):
                while heaviest_row(self.best) - 1 > failed and self._try_limit(
                    table, heaviest_row(self.best) - 1, allowance
                ):
                    pass
                return True
            failed = limit
        return False

    def _seeds(self, subgroup: Group, limit: int) -> list[Word]:
        room = room_for_seeds(self._operators.width, limit, len(subgroup))
        favoured = list(islice(self._favoured.seeds(subgroup, limit), room // 3))
        others = islice(self._pool.seeds(subgroup, limit), room - len(favoured))
        return sorted(dict.fromkeys([*favoured, *others]), key=len)

    def _try_limit(self, table: OrbitTable, limit: int, allowance: Allowance) -> bool:
        share = min(_ONE_PAIRING, allowance.left)
        own = Allowance(share, self._stop)
        pairs = PairSearch(table, self._chance, own).most_pairs(limit, len(self.best))
        allowance.spend(share - own.left)
        if len(pairs) == len(self.best):
            self.best = pairs
            return True
        if pairs:
            self._parts.append(pairs)
        return False


def _thinned(limits: list[int]) -> list[int]:
    """The first three, then ever fewer, and the last."""
    return [limit for place, limit in enumerate(limits) if place.bit_count() <= 1 or place == len(limits) - 1]
