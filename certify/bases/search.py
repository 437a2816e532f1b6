"""The order of the work: symmetries, a pool of light logicals, bases made of its orbits, and single pairs last."""

import random
from collections.abc import Iterable
from typing import NamedTuple

from certify.algebra.words import Word
from certify.bases.allowance import Allowance
from certify.bases.classes import Classes
from certify.bases.gathering import PLAIN_SAMPLING, Gathering
from certify.bases.groups import Group, list_group
from certify.bases.operators import Operators, Pair, burden, heaviest_row, rows_of
from certify.bases.pairing import PairSearch
from certify.bases.products import OrbitTable, room_for_seeds, table_cost
from certify.bases.renewal import Renewal
from certify.bases.sampling import SectorSampler
from certify.codes.css import LogicalBasis
from certify.light_words.sampler import elimination_cost, round_cost
from certify.runtime.stop import Stop

# The allowance of each stage, in nanoseconds. Together they keep the search to some seconds on a code of any size.
_PAIRING = 6e9
_SHORTENING = 5e8
_RENEWAL = 2e9
# Leaves something for the other tables of orbits.
_ONE_TABLE = _PAIRING / 2
# Once one subgroup has given a basis, smaller ones seldom give a lighter one.
_PAIRING_AFTER_SUCCESS = 7e8

# Past these sizes of a basis, telling classes apart alone takes seconds.
_MOST_LOGICALS = 1024
_MOST_ONES = 2_000_000

# The longest orbit of this many rows is taken for the longest of all.
_PROBES = 8
# Subgroups with orbits of one length often move the classes alike.
_SUBGROUPS_OF_A_LENGTH = 3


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
    spanning = search.run(hints)
    return LightBasis(operators.to_basis(search.best) if burden(search.best) < burden(given) else basis, spanning)


def _is_too_large(operators: Operators, basis: list[Pair]) -> bool:
    rank, columns = (operators.n - len(basis)) // len(operators.sectors), len(operators.sectors[0].columns)
    first_round = elimination_cost(rank, columns) + round_cost(rank, columns)
    return first_round > PLAIN_SAMPLING or len(basis) > _MOST_LOGICALS or burden(basis)[1] > _MOST_ONES


class _Search:
    def __init__(self, operators: Operators, basis: list[Pair], stop: Stop) -> None:
        self.best = basis
        self._operators, self._stop, self._chance = operators, stop, random.Random(0)
        self._classes = classes = Classes(operators, basis)
        self._samplers = [SectorSampler(operators, classes, sector, self._chance) for sector in operators.sectors]
        symmetry = operators.find_symmetry(stop)
        group = list_group(symmetry.generators, operators.width)
        self._gathering = Gathering(operators, classes, group, symmetry.light_checks, stop)

    def run(self, hints: Iterable[Word]) -> list[Word]:
        """Lightens `best`, and returns the lightest logicals met that span all classes."""
        pool = self._gathering.pool
        self._gathering.fill(self._samplers, hints, heaviest_row(self.best) - 1, self._chance)
        spanning = pool.spanning(self.best, self._stop)
        # A basis spans all classes, so none from the pool is lighter than this.
        floor = len(spanning[-1])
        self._pair_orbits(floor)
        for sampler in self._samplers:
            if heaviest_row(self.best) > floor:
                self.best = sampler.shortened(self.best, Allowance(_SHORTENING / len(self._samplers), self._stop))
        renewal = Renewal(self._operators, self._classes, self._samplers, self._chance)
        self.best = renewal.renewed(self.best, floor, Allowance(_RENEWAL, self._stop))
        return self._classes.lightest_spanning([*spanning, *rows_of(self.best)])

    def _pair_orbits(self, floor: int) -> None:
        """Seeks ever lighter bases that some subgroup keeps."""
        allowance, given = Allowance(_PAIRING, self._stop), self.best
        for subgroup in self._distinct_on_classes():
            limit = heaviest_row(self.best) - 1
            if limit < floor or not allowance.lasts:
                return
            room, from_floor = room_for_seeds(self._operators.width, limit, len(subgroup)), self.best is given
            for seeds in self._gathering.seed_lists(subgroup, limit, room):
                self._pair_seeds(subgroup, seeds, floor, from_floor, allowance.part(_ONE_TABLE))
            if self.best is not given:
                allowance.left = min(allowance.left, _PAIRING_AFTER_SUCCESS)

    def _pair_seeds(self, subgroup: Group, seeds: list[Word], floor: int, from_floor: bool, share: Allowance) -> None:
        limit = heaviest_row(self.best) - 1
        seeds = [seed for seed in seeds if len(seed) <= limit]
        if limit < floor or len(seeds) * len(subgroup) < self._classes.dimension:
            return
        share.spend(table_cost(len(seeds), len(seeds[-1]), len(subgroup)))
        if share.lasts:
            search = PairSearch(OrbitTable(self._operators, self._classes, subgroup, seeds, self._stop), self._chance)
            lightest = search.lightest_pairs_from_floor if from_floor else search.lightest_pairs
            self.best = lightest(limit, floor, len(self.best), share) or self.best

    def _distinct_on_classes(self) -> list[Group]:
        """Subgroups by their orbits of classes, longest first. With few logicals, most elements move no class."""
        probes = rows_of(self.best)[:_PROBES]
        *others, trivial = self._gathering.subgroups
        by_length: dict[int, list[Group]] = {}
        for subgroup in reversed(others):
            length = max(len(self._classes.orbit(probe, subgroup)) for probe in probes)
            by_length.setdefault(length, []).append(subgroup)
        lengths = sorted((length for length in by_length if 1 < length <= len(self.best)), reverse=True)
        return [*(subgroup for length in lengths for subgroup in by_length[length][:_SUBGROUPS_OF_A_LENGTH]), trivial]
