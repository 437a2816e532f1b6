"""Chooses the order and the cut for each limit. It spends more on the choice as the enumeration gets dearer."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from certify.distance.information_sets.costs import MOST_SEED_DIMENSION, Cut, Shape, cheapest_cut
from certify.distance.information_sets.orders import (
    SiteOrder,
    hidden_shift,
    order_turned_by,
    shuffled_order,
    some_elements,
)
from certify.distance.information_sets.sites import Sites
from certify.distance.structure import Structure
from certify.distance.symmetry.permutations import Permutation
from certify.distance.tuning import DEFAULT_TUNING, Tuning


class MeasuredOrder:
    """An order, with the ranks of its windows measured."""

    def __init__(self, sites: Sites, order: SiteOrder, tuning: Tuning = DEFAULT_TUNING) -> None:
        # NumPy is slow to load, and most sparse problems are turned down before any order is measured.
        import numpy as np

        from certify.distance.information_sets.kernel import CollisionKernel

        self._tuning = tuning
        self.order = order
        self.kernel = CollisionKernel(sites, order)
        dimensions = self.kernel.seed_dimensions(order.starts)
        seeds = np.exp2(np.minimum(dimensions, MOST_SEED_DIMENSION)).mean(axis=0)
        seeds[dimensions.max(axis=0) > MOST_SEED_DIMENSION] = math.inf
        spare = sum(map(sites.dimension, order.spare))
        outside = list(accumulate(map(sites.dimension, reversed(order.cycle)), initial=spare))[::-1]
        checks = sites.check_space.rank
        self._shape = Shape(
            sites.count,
            len(order.cycle),
            order.starts,
            max(len(sites.symbols[site]) for site in order.cycle),
            checks,
            key_bits=lambda window: checks - outside[window],
            seeds=lambda window: float(seeds[window]),
        )
        self._cuts: dict[int, Cut | None] = {}

    def cut(self, limit: int) -> Cut | None:
        if limit not in self._cuts:
            self._cuts[limit] = cheapest_cut(self._shape, limit, self._tuning)
        return self._cuts[limit]

    def cut_to_replay(self, limit: int) -> Cut | None:
        """Any cut proves a true bound, so a certificate names the one that the verifier is quickest with."""
        return cheapest_cut(self._shape, limit, replace(self._tuning, pair_ns=self._tuning.replayed_pair_ns))


@dataclass(frozen=True)
class Enumeration:
    measured: MeasuredOrder
    cut: Cut


class EnumerationPlanner:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._tuning = structure.tuning
        self.sites = Sites(structure.problem)
        self._orders: list[MeasuredOrder] = []
        self._measured: dict[SiteOrder, MeasuredOrder] = {}

    def might_cost_less(self, limit: int, cost: float) -> bool:
        """Whether to measure any order. A rotation can save at most a factor of the number of sites."""
        sites = self.sites
        rows = min(len(sites.problem.checks), sites.problem.width)
        measuring = self._tuning.measuring_ns * sites.count * sites.problem.width * rows * (1 + rows / 64)
        return measuring <= cost and self.guess_cost(limit) <= cost * sites.count

    def guess_cost(self, limit: int) -> float:
        """Without symmetry, and as if every window had full rank. It takes no more than the rank of H."""
        sites, checks = self.sites, self.sites.check_space.rank

        def key_bits(window: int) -> int:
            return checks - sites.largest.bit_length() * (sites.count - window)

        def seeds(window: int) -> float:
            return 2.0 ** max(0, -key_bits(window)) if -key_bits(window) <= MOST_SEED_DIMENSION else math.inf

        shape = Shape(sites.count, sites.count, sites.count, sites.largest, checks, key_bits, seeds)
        cut = cheapest_cut(shape, limit, self._tuning)
        return cut.cost if cut else math.inf

    @property
    def has_begun(self) -> bool:
        return bool(self._orders)

    def best_known(self, limit: int) -> Enumeration | None:
        """Among the orders found so far."""
        if not self._orders:
            self._orders.append(self._shuffled)
        known = (Enumeration(measured, cut) for measured in self._orders if (cut := measured.cut(limit)))
        return min(known, key=lambda enumeration: enumeration.cut.cost, default=None)

    def best(self, limit: int) -> Enumeration | None:
        """First looks for rotations, if the work is long enough to pay for that."""
        plain = self.best_known(limit)
        if self._tuning.rotations and plain is not None and plain.cut.cost > self._tuning.least_ns_for_shifts:
            self._adopt(self._shifted)
            # The symmetries of a problem with a dual have been found already.
            if self._structure.dual or plain.cut.cost > self._tuning.least_ns_for_graph_rotations:
                self._adopt(self._turned_by_tanner_graph)
        return self.best_known(limit)

    def every_order(self) -> Iterator[MeasuredOrder]:
        """Lazily, since the later ones are dearer to find."""
        yield self._shuffled
        yield from self._shifted
        yield from self._turned_by_tanner_graph

    def measured(self, order: SiteOrder) -> MeasuredOrder:
        if order not in self._measured:
            self._measured[order] = MeasuredOrder(self.sites, order, self._tuning)
        return self._measured[order]

    @cached_property
    def _shuffled(self) -> MeasuredOrder:
        return self.measured(shuffled_order(self.sites))

    def _adopt(self, orders: list[MeasuredOrder]) -> None:
        self._orders += [measured for measured in orders if measured not in self._orders]

    @cached_property
    def _shifted(self) -> list[MeasuredOrder]:
        shift = hidden_shift(self.sites, self._tuning)
        return self._turned_by([shift] if shift else [])

    @cached_property
    def _turned_by_tanner_graph(self) -> list[MeasuredOrder]:
        generators = self._structure.symmetry.generators
        return self._turned_by(some_elements(generators, self.sites.problem.width, self._tuning))

    def _turned_by(self, symmetries: Iterable[Permutation]) -> list[MeasuredOrder]:
        orders = filter(
            None, (order_turned_by(self.sites, each, seed, self._tuning) for seed, each in enumerate(symmetries))
        )
        fewest_starts = sorted(orders, key=lambda order: (order.starts, len(order.spare)))
        return [self.measured(order) for order in fewest_starts[: self._tuning.rotations_measured]]
