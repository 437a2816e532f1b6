"""The choice of A, B and I for stage 3. Work is counted in ring products, so every machine makes the same choice."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

from certify.algebra.matrices import Minors
from certify.construction.expansion import row_weights
from certify.construction.recipe import Columns
from certify.construction.seeds import ColumnSets, PolynomialChecks

MAX_SUBSETS = 2_000
# A product costs in proportion to P plus an overhead. Each step of the search may spend this much.
_WORK = 6_000_000
_OVERHEAD = 64
# Enough for the shape of the paper, J = 3 and L = 8, at any P.
_LEAST_PRODUCTS = 2_500
# What a gcd or an inverse costs, in products, and reading the terms of a polynomial that may be dense.
_EUCLID_COST = 4
_READING_COST = 8


@dataclass(frozen=True)
class Choice:
    sets: ColumnSets
    max_weight: int
    """The weight of the heaviest binary row of L_X and L_Z."""
    total_weight: int


@dataclass(frozen=True)
class Survey:
    choices: list[Choice]
    """Sets with a unit g, lightest first."""
    complete: bool
    """Whether every candidate was considered."""
    x_units: int
    z_units: int
    """How many of the sets considered for A, and for B, have a unit determinant."""


def product_budget(size: int) -> int:
    return max(_WORK // (size + _OVERHEAD), _LEAST_PRODUCTS)


def subsets(columns: Sequence[int], count: int) -> Iterator[Columns]:
    """All subsets of this size, or a fixed sample if they are too many: the first few would share most columns."""
    if comb(len(columns), count) <= MAX_SUBSETS:
        return combinations(columns, count)
    generator = random.Random(0)
    return iter(dict.fromkeys(tuple(sorted(generator.sample(columns, count))) for _ in range(MAX_SUBSETS)))


def survey(
    checks: PolynomialChecks,
    a: Columns | None = None,
    b: Columns | None = None,
    free: Columns | None = None,
    keep: int = 1,
) -> Survey:
    """The `keep` lightest ways to complete the sets given: by heaviest basis row, then by total weight."""
    return _Search(checks, keep).run(a, b, free)


class _Search:
    def __init__(self, checks: PolynomialChecks, keep: int) -> None:
        self._checks = checks
        self._keep = keep
        self._budget = product_budget(checks.recipe.size)
        self._other_work = 0
        self._complete = True
        self._choices: list[Choice] = []
        self._own_weights: dict[Columns, int] = {}

    def run(self, a: Columns | None, b: Columns | None, free: Columns | None) -> Survey:
        columns = range(self._checks.recipe.width)
        unclaimed = sorted(set(columns).difference(a or (), b or (), free or ()))
        x_units = self._units(self._checks.x, a, unclaimed)
        if free is not None and b is None:
            # B is then whatever A leaves, which a sample of its own would seldom hit.
            partners = [tuple(sorted(set(unclaimed).difference(unit))) for unit in x_units]
            z_units = self._keep_units(self._checks.z, partners)
        else:
            z_units = self._units(self._checks.z, b, unclaimed)
        limit = self._work() + self._budget
        for x_set, z_set in _disjoint_pairs(x_units, z_units):
            if self._choices and self._work() > limit:
                self._complete = False
                break
            rest = tuple(column for column in columns if column not in x_set and column not in z_set)
            self._consider(ColumnSets(x_set, z_set, rest if free is None else free))
        return Survey(self._choices, self._complete, len(x_units), len(z_units))

    def _work(self) -> int:
        return self._checks.x.products + self._checks.z.products + self._other_work

    def _units(self, minors: Minors, given: Columns | None, unclaimed: list[int]) -> list[Columns]:
        if given is not None:
            return self._keep_units(minors, [given])
        self._complete &= comb(len(unclaimed), len(minors.matrix)) <= MAX_SUBSETS
        return self._keep_units(minors, list(subsets(unclaimed, len(minors.matrix))))

    def _keep_units(self, minors: Minors, candidates: list[Columns]) -> list[Columns]:
        """The candidates with a unit determinant, those with the fewest terms first."""
        # If work runs out, the sets seen so far should spread over all columns, or no two would be disjoint.
        random.Random(0).shuffle(candidates)
        limit = self._work() + self._budget
        units = []
        for columns in candidates:
            if self._work() > limit:
                self._complete = False
                break
            self._other_work += _EUCLID_COST
            if minors.of(columns).is_unit():
                units.append(columns)
        return sorted(units, key=lambda columns: (len(minors.of(columns).terms), columns))

    def _consider(self, sets: ColumnSets) -> None:
        bound = self._choices[-1].max_weight if len(self._choices) == self._keep else self._checks.recipe.n
        weights = []
        for weight in self._row_weights(sets, bound):
            if weight > bound:
                return
            weights.append(weight)
        self._choices.append(Choice(sets, max(weights, default=0), sum(weights)))
        self._choices.sort(key=lambda choice: (choice.max_weight, choice.total_weight, choice.sets))
        del self._choices[self._keep :]

    def _row_weights(self, sets: ColumnSets, bound: int) -> Iterator[int]:
        """The weights of the basis rows, cheapest first. One above the bound may be only a part of its row's."""
        checks, field = self._checks, self._checks.recipe.field
        self._other_work += 1
        if not sets.free:
            return
        # Every Z seed holds Δ_X/g = 1/Δ_Z*, whatever A is, and that is usually dense.
        if sets.b not in self._own_weights:
            self._other_work += _EUCLID_COST + _READING_COST
            self._own_weights[sets.b] = len(checks.z.of(sets.b).inverse().terms)
        if self._own_weights[sets.b] > bound:
            yield self._own_weights[sets.b]
        for column in sets.free:
            self._other_work += 1
            yield from row_weights((entry.terms for entry in checks.z.kernel_vector((column, *sets.b)).values()), field)
        self._other_work += _EUCLID_COST
        inverse = checks.pairing(sets.a, sets.b).inverse()
        for column in sets.free:
            seed = checks.x.kernel_vector((column, *sets.a))
            self._other_work += len(seed) * _READING_COST
            yield from row_weights(((entry * inverse).terms for entry in seed.values()), field)


def _disjoint_pairs(left: list[Columns], right: list[Columns]) -> Iterator[tuple[Columns, Columns]]:
    """By increasing sum of the two places, so that the heads of both lists come early."""
    left_sets = [frozenset(columns) for columns in left]
    for total in range(len(left) + len(right) - 1):
        for place in range(max(0, total - len(right) + 1), min(len(left), total + 1)):
            if left_sets[place].isdisjoint(right[total - place]):
                yield left[place], right[total - place]
