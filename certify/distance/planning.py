"""Sets up the search of one side, and picks the layout of its tree that sampling says is smallest."""

import ctypes
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from certify.codes.css import CSSCode, LogicalBasis, Side, Word, opposite
from certify.distance.derived import has_parity, sum_rows
from certify.distance.engine import Engine, Roots, Tree
from certify.distance.permutations import Permutation
from certify.distance.roots import RootChooser, orbit_roots

Sums = Sequence[tuple[int, ...]]

QUICK_BREADTH = 40
# Trees below these sizes are searched sooner than they are tuned.
NODES_TO_WEIGH_OVERLAP = 3e6
NODES_TO_TUNE_ROOTS = 1e8
# The overlap rule must save this factor in nodes to pay for its counters.
OVERLAP_COST = 1.2
NODES_PER_UNIT_OF_BREADTH = 1e6
TUNING_BREADTHS = (150, 600)
MOST_ORBITS_TO_TUNE = 32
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
        derived: dict[Side, Sums],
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
        """The layout that needs no sampling."""
        return Tree(self._capped_engine, self._pair_roots if limit >= 2 else orbit_roots(self._order), limit)

    def plan(self, limit: int, stop: ctypes.c_int | None = None) -> Plan:
        """If `stop` is set meanwhile, the plan is valid but its estimate is not."""
        if limit not in self._plans:
            self._plans[limit] = self._make_plan(limit, stop)
        return self._plans[limit]

    def _make_plan(self, limit: int, stop: ctypes.c_int | None) -> Plan:
        tree = self.tree(limit)
        plan = Plan(tree, True, estimate_nodes(tree, QUICK_BREADTH, stop))
        if plan.nodes < NODES_TO_WEIGH_OVERLAP:
            return plan
        bare = Tree(self._bare_engine, tree.roots, limit)
        if (nodes := estimate_nodes(bare, QUICK_BREADTH, stop)) < OVERLAP_COST * plan.nodes:
            plan = Plan(bare, False, nodes)
        if plan.nodes < NODES_TO_TUNE_ROOTS or len(self._order) > MOST_ORBITS_TO_TUNE:
            return plan
        return self._tune_roots(plan, stop)

    @cached_property
    def _capped_engine(self) -> Engine:
        return Engine(self._n, self._rows, self._caps, self._detectors)

    @cached_property
    def _bare_engine(self) -> Engine:
        return Engine(self._n, self._rows, (), self._detectors)

    @cached_property
    def _pair_roots(self) -> Roots:
        return self._chooser.with_pairs(self._order, self._caps)

    def _tune_roots(self, plan: Plan, stop: ctypes.c_int | None) -> Plan:
        engine, limit = plan.tree.engine, plan.tree.limit
        least, most = TUNING_BREADTHS
        breadth = min(most, least + int(plan.nodes / NODES_PER_UNIT_OF_BREADTH / len(self._order)))

        def smallest(layouts: Iterable[tuple[list[Word], int]]) -> tuple[Plan, list[Word]]:
            plans = []
            for order, choice in layouts:
                tree = Tree(engine, self._chooser.with_pairs(order, self._caps, choice), limit)
                plans.append((Plan(tree, plan.uses_overlap, estimate_nodes(tree, breadth, stop)), order))
            return min(plans, key=lambda candidate: candidate[0].nodes)

        # The first few roots hold nearly the whole tree.
        step = -(-len(self._order) // (2 * LEADING_ORBITS))
        best, order = smallest((self._chooser.row_by_row([orbit]), 0) for orbit in self._order[::step])
        other, _ = smallest((order, choice) for choice in range(1, ROW_CHOICES))
        return min(best, other, key=lambda candidate: candidate.nodes)


def estimate_nodes(tree: Tree, breadth: int, stop: ctypes.c_int | None) -> float:
    # A deep tree has many depths and slacks to sample, and is beyond reach whatever the figure.
    breadth = max(2, int(breadth * min(1, (32 / tree.limit) ** 3)))
    return tree.estimate(tree.roots.paths, breadth, stop).estimate
