"""Sets up the search of one side, and plans its tree for each weight limit."""

import ctypes
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from certify.codes.css import CSSCode, LogicalBasis, Side, opposite
from certify.distance.derived import has_parity, sum_rows
from certify.distance.engine import Engine, Roots, Tree
from certify.distance.permutations import Permutation
from certify.distance.roots import RootChooser, falling_surcharges, orbit_roots
from certify.distance.tuning import Layout, climb, count_nodes, moves_from
from certify.distance.workers import Workers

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
# Surcharges must save this factor, since a certificate with them needs a verifier that reads version 2.
SURCHARGE_COST = 1.1


@dataclass(frozen=True)
class Plan:
    tree: Tree
    uses_overlap: bool
    nodes: float
    """An estimate."""
    tuned: bool = False


class SideSearch:
    """`derived[side]` lists sums of `code.checks(side)`. Plans depend on the weight limit alone, never on time."""

    def __init__(
        self,
        code: CSSCode,
        basis: LogicalBasis,
        side: Side,
        derived: Mapping[Side, Sums],
        generators: Sequence[Permutation],
        may_surcharge: bool = True,
    ) -> None:
        checks, stabilizers = code.checks(side), code.stabilizers(side)
        self.generators = generators
        self.parity = has_parity(code, basis, side)
        self.derived = derived[side]
        distinct = {row: (index,) for index, row in enumerate(stabilizers) if len(row) > 1}
        self.overlap = [*distinct.values(), *derived[opposite(side)]]
        self._n = code.n
        self._may_surcharge = may_surcharge
        self._rows = (*checks, *(sum_rows(checks, indices) for indices in self.derived))
        self._caps = tuple(sum_rows(stabilizers, indices) for indices in self.overlap)
        self._detectors = basis.detectors(side)
        self._chooser = RootChooser(code.n, self._rows, generators)
        self._usual = Layout(tuple(self._chooser.row_by_row()))
        self._plans: dict[int, Plan] = {}

    def limit_below(self, weight: int) -> int:
        """The weight limit W that shows no logical to be lighter than `weight`."""
        return weight - 1 - (self.parity and weight % 2 == 0)

    def bound_from(self, limit: int) -> int:
        """The lower bound that an exhausted search to `limit` gives."""
        return limit + 1 + (self.parity and limit % 2 == 0)

    def tree(self, limit: int) -> Tree:
        """The layout that needs no trials."""
        return Tree(self._capped_engine, self._pair_roots if limit >= 2 else orbit_roots(self._usual.orbits), limit)

    def likely_tree(self, limit: int) -> Tree:
        """For a forecast, which cannot wait for trials: the last tuned layout, or else a guess."""
        if tuned := [plan.tree for plan in self._plans.values() if plan.tuned and plan.tree.limit <= limit]:
            return replace(tuned[-1], limit=limit)
        return self._surcharged_tree(limit, self._usual) if self._may_surcharge and limit >= 2 else self.tree(limit)

    def plan(self, limit: int, workers: Workers, stop: ctypes.c_int) -> Plan:
        """If `stop` is set meanwhile, the plan is valid but its estimate is not."""
        if limit not in self._plans:
            tree = self.tree(limit)
            nodes = estimate_nodes(tree, QUICK_BREADTH, stop)
            is_small = nodes < NODES_TO_TUNE or limit <= 2
            self._plans[limit] = Plan(tree, True, nodes) if is_small else self._tune(limit, nodes, workers, stop)
        return self._plans[limit]

    def _tune(self, limit: int, nodes: float, workers: Workers, stop: ctypes.c_int) -> Plan:
        trial, usual = self._trial_tree(limit, min(nodes * TRIAL_SHARE, MOST_TRIAL_NODES), stop)
        tree_of: Callable[[int, Layout], Tree] = partial(self._tree_on, self._bare_engine)
        size = count_nodes(replace(trial, engine=self._bare_engine), stop)
        uses_overlap = size > OVERLAP_COST * usual
        if uses_overlap:
            tree_of, size = partial(self._tree_on, self._capped_engine), usual
        if uses_overlap and self._may_surcharge:
            surcharged = count_nodes(self._surcharged_tree(trial.limit, self._usual), stop)
            if SURCHARGE_COST * surcharged < usual:
                tree_of, size = self._surcharged_tree, surcharged
        moves = list(moves_from(self._usual, self._chooser, thorough=nodes >= NODES_TO_TUNE_FURTHER))
        layout, size = climb(self._usual, size, moves, partial(tree_of, trial.limit), workers, stop)
        tree = tree_of(limit, layout)
        if tree.engine.surcharges:  # Their gain grows with the limit, so the trial understates it.
            return Plan(tree, True, estimate_nodes(tree, QUICK_BREADTH, stop), tuned=True)
        return Plan(tree, uses_overlap, nodes * (size / usual if math.isfinite(size) else 1), tuned=True)

    def _trial_tree(self, limit: int, wanted: float, stop: ctypes.c_int) -> tuple[Tree, float]:
        """A tree of about `wanted` nodes that holds no logical, and its size."""
        tree = self.tree(2)
        size = count_nodes(tree, stop)
        while 2 * size < wanted and (higher := self.bound_from(tree.limit)) < limit:
            if math.isinf(count := count_nodes(self.tree(higher), stop)):
                break
            tree, size = self.tree(higher), count
        return tree, size

    def _tree_on(self, engine: Engine, limit: int, layout: Layout) -> Tree:
        roots = self._chooser.with_pairs(layout.orbits, self._caps, layout.row_choice, bool(engine.surcharges))
        return Tree(engine, roots, limit)

    def _surcharged_tree(self, limit: int, layout: Layout) -> Tree:
        return self._tree_on(self._capped_engine.with_surcharges(falling_surcharges(layout.orbits)), limit, layout)

    @cached_property
    def _capped_engine(self) -> Engine:
        return Engine(self._n, self._rows, self._caps, self._detectors)

    @cached_property
    def _bare_engine(self) -> Engine:
        return Engine(self._n, self._rows, (), self._detectors)

    @cached_property
    def _pair_roots(self) -> Roots:
        return self._chooser.with_pairs(self._usual.orbits, self._caps)


def estimate_nodes(tree: Tree, breadth: int, stop: ctypes.c_int | None) -> float:
    # A deep tree has many depths and slacks to sample, and is beyond reach whatever the figure.
    breadth = max(2, int(breadth * min(1, (24 / tree.limit) ** 3)))
    return tree.estimate(tree.roots.paths, breadth, stop).estimate
