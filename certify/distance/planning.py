"""Sets up the search of one side, and picks the layout of its tree that is smallest in trials."""

import ctypes
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from certify.codes.css import CSSCode, LogicalBasis, Side, Word, opposite
from certify.distance.derived import has_parity, sum_rows
from certify.distance.engine import Engine, Roots, Status, Tree
from certify.distance.permutations import Permutation
from certify.distance.roots import RootChooser, orbit_roots

Sums = Sequence[tuple[int, ...]]

QUICK_BREADTH = 40
# Layouts are compared on a tree of a lower limit, with about this share of the nodes. The ranking carries over.
TRIAL_SHARE = 5e-4
MOST_TRIAL_NODES = 5e5
# Trees below these sizes are searched sooner than they are tuned.
NODES_TO_TUNE = 5e6
NODES_TO_TUNE_FURTHER = 5e8
# The overlap rule must save this factor in nodes to pay for its counters.
OVERLAP_COST = 1.1
MOST_ORBITS_TO_TRY = 16
LEADING_ORBITS = 4
ROW_CHOICES = 4


@dataclass(frozen=True)
class Plan:
    tree: Tree
    uses_overlap: bool
    nodes: float
    """An estimate."""


class SideSearch:
    """`derived[side]` lists sums of `code.checks(side)`. Plans depend on the weight limit alone, never on time."""

    def __init__(
        self,
        code: CSSCode,
        basis: LogicalBasis,
        side: Side,
        derived: Mapping[Side, Sums],
        generators: Sequence[Permutation],
    ) -> None:
        checks, stabilizers = code.checks(side), code.stabilizers(side)
        self.generators = generators
        self.parity = has_parity(code, basis, side)
        self.derived = derived[side]
        distinct = {row: (index,) for index, row in enumerate(stabilizers) if len(row) > 1}
        self.overlap = [*distinct.values(), *derived[opposite(side)]]
        self._n = code.n
        self._rows = (*checks, *(sum_rows(checks, indices) for indices in self.derived))
        self._caps = tuple(sum_rows(stabilizers, indices) for indices in self.overlap)
        self._detectors = basis.detectors(side)
        self._chooser = RootChooser(code.n, self._rows, generators)
        self._order = self._chooser.row_by_row()
        self._plans: dict[int, Plan] = {}

    def limit_below(self, weight: int) -> int:
        """The weight limit W that shows no logical to be lighter than `weight`."""
        return weight - 1 - (self.parity and weight % 2 == 0)

    def bound_from(self, limit: int) -> int:
        """The lower bound that an exhausted search to `limit` gives."""
        return limit + 1 + (self.parity and limit % 2 == 0)

    def tree(self, limit: int) -> Tree:
        """The layout that needs no trials."""
        return Tree(self._capped_engine, self._pair_roots if limit >= 2 else orbit_roots(self._order), limit)

    def plan(self, limit: int, stop: ctypes.c_int | None = None) -> Plan:
        """If `stop` is set meanwhile, the plan is valid but its estimate is not."""
        if limit not in self._plans:
            self._plans[limit] = self._make_plan(limit, stop)
        return self._plans[limit]

    def _make_plan(self, limit: int, stop: ctypes.c_int | None) -> Plan:
        tree = self.tree(limit)
        nodes = estimate_nodes(tree, QUICK_BREADTH, stop)
        if nodes < NODES_TO_TUNE or limit <= 2:
            return Plan(tree, True, nodes)
        trial, usual = self._trial_tree(limit, min(nodes * TRIAL_SHARE, MOST_TRIAL_NODES), stop)
        bare = replace(trial, engine=self._bare_engine)
        uses_overlap = _count_nodes(bare, stop) > OVERLAP_COST * usual
        size, best = self._best_roots(trial if uses_overlap else bare, nodes >= NODES_TO_TUNE_FURTHER, stop)
        return Plan(replace(best, limit=limit), uses_overlap, nodes * (size / usual if math.isfinite(size) else 1))

    def _trial_tree(self, limit: int, wanted: float, stop: ctypes.c_int | None) -> tuple[Tree, float]:
        """A tree of about `wanted` nodes that holds no logical, and its size."""
        tree = self.tree(2)
        size = _count_nodes(tree, stop)
        while 2 * size < wanted and (higher := self.bound_from(tree.limit)) < limit:
            if math.isinf(count := _count_nodes(self.tree(higher), stop)):
                break
            tree, size = self.tree(higher), count
        return tree, size

    def _best_roots(self, trial: Tree, thorough: bool, stop: ctypes.c_int | None) -> tuple[float, Tree]:
        """Varies the first orbit and the row that splits roots, and if `thorough`, the next few orbits too."""
        best, best_size, best_order, best_choice = trial, _count_nodes(trial, stop), self._order, 0

        def consider(order: list[Word], choice: int) -> None:
            nonlocal best, best_size, best_order, best_choice
            if stop is None or not stop.value:
                tree = replace(trial, roots=self._chooser.with_pairs(order, self._caps, choice))
                if (size := _count_nodes(tree, stop)) < best_size:
                    best, best_size, best_order, best_choice = tree, size, order, choice

        for orbit in self._order[:: -(-len(self._order) // MOST_ORBITS_TO_TRY)][1:]:
            consider(self._chooser.row_by_row([orbit]), 0)
        for choice in range(1, ROW_CHOICES):
            consider(best_order, choice)
        for early in range(1, LEADING_ORBITS) if thorough else ():
            for late in range(early + 1, min(len(self._order), MOST_ORBITS_TO_TRY)):
                order = list(best_order)
                order[early], order[late] = order[late], order[early]
                consider(order, best_choice)
        return best_size, best

    @cached_property
    def _capped_engine(self) -> Engine:
        return Engine(self._n, self._rows, self._caps, self._detectors)

    @cached_property
    def _bare_engine(self) -> Engine:
        return Engine(self._n, self._rows, (), self._detectors)

    @cached_property
    def _pair_roots(self) -> Roots:
        return self._chooser.with_pairs(self._order, self._caps)


def _count_nodes(tree: Tree, stop: ctypes.c_int | None) -> float:
    """Infinite unless the tree was walked to its end."""
    outcome = tree.search(tree.roots.paths, stop)
    return outcome.nodes if outcome.status is Status.EXHAUSTED else math.inf


def estimate_nodes(tree: Tree, breadth: int, stop: ctypes.c_int | None) -> float:
    # A deep tree has many depths and slacks to sample, and is beyond reach whatever the figure.
    breadth = max(2, int(breadth * min(1, (24 / tree.limit) ** 3)))
    return tree.estimate(tree.roots.paths, breadth, stop).estimate
