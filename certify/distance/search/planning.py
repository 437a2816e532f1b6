"""Sets up the search of one problem, and plans its tree for each weight limit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import NamedTuple

from certify.algebra.words import Matrix, Sums, Word, all_sums, column_weights
from certify.distance.search.engine import BASE_PRICE, Engine, Roots, Tree
from certify.distance.search.layouts import Layout, climb, count_nodes, moves_from
from certify.distance.search.plan import SearchPlan
from certify.distance.search.roots import RootChooser, falling_surcharges, orbit_roots
from certify.distance.structure import FREE, ProofOptions
from certify.distance.symmetry.permutations import Permutation
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.problem import Problem
from certify.runtime.stop import Stop
from certify.runtime.workers import Workers


class PlannedTree(NamedTuple):
    plan: SearchPlan
    tree: Tree


class Planner:
    """Plans depend on the weight limit alone, never on time.

    The rows of the search are the checks and `check_sums` of them. Its caps are the problem's null words, `null_sums`
    of them, and `found_null_words`.
    """

    def __init__(
        self,
        problem: Problem,
        check_sums: Sums,
        null_sums: Sums,
        generators: Sequence[Permutation],
        *,
        found_null_words: Matrix = (),
        tuning: Tuning = DEFAULT_TUNING,
        options: ProofOptions = FREE,
    ) -> None:
        checks, null_words = problem.checks, problem.null_words
        self.width = problem.width
        self._tuning = tuning
        self.parity = tuning.parity and problem.has_even_kernel
        distinct = {word: (index,) for index, word in enumerate(null_words) if len(word) > 1}
        self._bare_plan = self._capped_plan = SearchPlan(0, self.parity, tuple(generators), tuple(check_sums))
        if tuning.caps:
            found = tuple(word for word in found_null_words if word not in distinct)
            self._capped_plan = replace(self._bare_plan, cap_sums=(*distinct.values(), *null_sums), found_caps=found)
        self._caps = self._capped_plan.caps(problem)
        self._may_surcharge = tuning.surcharges and tuning.caps
        self._options = options
        # Where the lightest null words abound, ties do too. Surcharges then always pay, and trials of layouts do not.
        self._always_surcharges = self._may_surcharge and len(found_null_words) > problem.width
        self._rows = (*checks, *all_sums(checks, check_sums))
        self._observables = problem.observables
        rooted = range(problem.width) if options.roots_everywhere else chain.from_iterable(problem.observables)
        self._chooser = RootChooser(problem.width, self._rows, generators, rooted, tuning)
        self._usual = Layout(tuple(self._chooser.row_by_row()))
        self._last_surcharged: tuple[tuple[int, Layout], Tree] | None = None
        self._plans: dict[int, PlannedTree] = {}
        self._tried: list[Tree] = []
        """The trees whose layouts were chosen by trials."""

    def limit_below(self, weight: int) -> int:
        """The weight limit W that shows no logical to be lighter than `weight`."""
        return weight - 1 - (self.parity and weight % 2 == 0)

    def bound_from(self, limit: int) -> int:
        """The lower bound that an exhausted search to `limit` gives."""
        return limit + 1 + (self.parity and limit % 2 == 0)

    def tree(self, limit: int) -> Tree:
        """The layout that needs no trials."""
        if self._always_surcharges and limit >= 2:
            return self._surcharged_tree(limit, self._usual)
        roots = self._pair_roots if limit >= 2 else orbit_roots(self._chooser.rooted(self._usual.orbits))
        return Tree(self._capped_engine, roots, limit)

    def likely_tree(self, limit: int) -> Tree:
        """For a forecast, which cannot wait for trials: the last layout that they chose, or else a guess."""
        tried = [tree for tree in self._tried if tree.limit <= limit]
        if tried and max(tried[-1].engine.surcharges, default=0) <= self._highest_surcharge(limit):
            return replace(tried[-1], limit=limit)
        return self._surcharged_tree(limit, self._usual) if self._may_surcharge and limit >= 2 else self.tree(limit)

    def plan(self, limit: int, workers: Workers, stop: Stop) -> PlannedTree:
        """If `stop` is set meanwhile, the plan is valid but its estimate is not."""
        if limit not in self._plans:
            tree = self.tree(limit)
            nodes = estimate_nodes(tree, stop, self._tuning)
            if (
                nodes < self._tuning.least_nodes_for_trials
                or not self._tuning.layout_trials
                or limit <= 2
                or self._always_surcharges
            ):
                self._plans[limit] = self._described(tree, True, nodes)
            else:
                self._plans[limit] = self._plan_by_trials(limit, nodes, workers, stop)
        return self._plans[limit]

    def _plan_by_trials(self, limit: int, nodes: float, workers: Workers, stop: Stop) -> PlannedTree:
        tuning = self._tuning
        wanted = min(tuning.trial_scale * nodes**tuning.trial_exponent, tuning.most_trial_nodes)
        trial, usual = self._trial_tree(limit, wanted, stop)
        tree_of, size, uses_caps = self._choose_rules(trial, usual, stop)
        thorough = nodes >= tuning.least_nodes_for_thorough_trials
        moves = list(moves_from(self._usual, self._chooser, thorough, tuning))
        layout, size = climb(self._usual, size, moves, partial(tree_of, trial.limit), workers, stop)
        tree = tree_of(limit, layout)
        self._tried.append(tree)
        if tree.engine.surcharges:  # Their gain grows with the limit, so the trial understates it.
            return self._described(tree, True, estimate_nodes(tree, stop, self._tuning))
        return self._described(tree, uses_caps, nodes * (size / usual if math.isfinite(size) else 1))

    def _described(self, tree: Tree, uses_caps: bool, nodes: float) -> PlannedTree:
        rules = self._capped_plan if uses_caps else self._bare_plan
        plan = replace(rules, limit=tree.limit, surcharges=tree.engine.surcharges, roots=tree.roots.words)
        return PlannedTree(replace(plan, nodes=nodes, cost=search_cost(tree.engine, nodes, self._tuning)), tree)

    def _choose_rules(self, trial: Tree, usual: float, stop: Stop) -> tuple[Callable[[int, Layout], Tree], float, bool]:
        """Whether caps and surcharges pay: how to make a tree, the size of the trial's, and whether it has caps."""
        bare = count_nodes(replace(trial, engine=self._bare_engine), stop)
        if bare <= self._tuning.gain_for_caps * usual:
            return partial(self._tree_on, self._bare_engine), bare, False
        if self._may_surcharge:
            surcharged = count_nodes(self._surcharged_tree(trial.limit, self._usual), stop)
            if self._tuning.gain_for_surcharges * surcharged < usual:
                return self._surcharged_tree, surcharged, True
        return partial(self._tree_on, self._capped_engine), usual, True

    def _trial_tree(self, limit: int, wanted: float, stop: Stop) -> tuple[Tree, float]:
        """A tree of about `wanted` nodes that holds no logical, and its size."""
        tree = self.tree(2)
        size = count_nodes(tree, stop)
        while 2 * size < wanted and (higher := self.bound_from(tree.limit)) < limit:
            if math.isinf(count := count_nodes(self.tree(higher), stop)):
                break
            tree, size = self.tree(higher), count
        return tree, size

    def _tree_on(self, engine: Engine, limit: int, layout: Layout) -> Tree:
        is_unfit = partial(self._may_break_cap, engine.surcharges)
        return Tree(engine, self._chooser.with_pairs(layout.orbits, is_unfit, layout.row_choice), limit)

    def _surcharged_tree(self, limit: int, layout: Layout) -> Tree:
        key = self._highest_surcharge(limit), layout
        last = self._last_surcharged
        if last is None or last[0] != key:
            engine = self._capped_engine.with_surcharges(falling_surcharges(layout.orbits, key[0], self._earlier_by))
            self._last_surcharged = last = key, self._tree_on(engine, limit, layout)
        return replace(last[1], limit=limit)

    def _highest_surcharge(self, limit: int) -> int:
        """The surcharges of `limit` columns must add up to less than the price of one."""
        step = self._tuning.limits_per_engine
        return int(min(self._options.highest_surcharge, (BASE_PRICE - 1) // (step * math.ceil(limit / step))))

    def _may_break_cap(self, surcharges: Sequence[int], pair: Word) -> bool:
        """Whether the two columns can be more than half of the price of a cap."""
        for cap in self._small_caps_of[pair[0]]:
            if pair[1] not in cap:
                continue
            if len(cap) < 4 or (surcharges and not self._tuning.tied_pair_roots):
                return True
            if surcharges and 2 * sum(surcharges[column] for column in pair) > sum(
                surcharges[column] for column in cap
            ):
                return True
        return False

    @cached_property
    def _earlier_by(self) -> list[int]:
        if not self._always_surcharges:
            return []
        places = self._tuning.surcharge_per_check * len(self._usual.orbits)
        return [round(places * weight) for weight in column_weights(self._rows, self.width)]

    @cached_property
    def _small_caps_of(self) -> list[list[Word]]:
        """Two columns are less than half of any larger cap."""
        caps_of: list[list[Word]] = [[] for _ in range(self.width)]
        for cap in self._caps:
            for column in cap if len(cap) <= 4 else ():
                caps_of[column].append(cap)
        return caps_of

    @cached_property
    def _capped_engine(self) -> Engine:
        return Engine(self.width, self._rows, self._caps, self._observables, self._tuning)

    @cached_property
    def _bare_engine(self) -> Engine:
        return Engine(self.width, self._rows, (), self._observables, self._tuning)

    @cached_property
    def _pair_roots(self) -> Roots:
        return self._chooser.with_pairs(self._usual.orbits, partial(self._may_break_cap, ()))


def search_cost(engine: Engine, nodes: float, tuning: Tuning) -> float:
    if not engine.erases or engine.mean_row_weight > tuning.heaviest_rows_erased_well:
        return nodes * tuning.node_ns
    return float(nodes * tuning.erased_node_ns / max(1, nodes / 1e6) ** tuning.erasure_exponent)


def estimate_nodes(tree: Tree, stop: Stop | None, tuning: Tuning, care: int = 1) -> float:
    """`care` multiplies the size of the sample."""
    breadth = care * tuning.sample_breadth * min(1, (tuning.full_breadth_limit / tree.limit) ** 3)
    return tree.estimate(tree.roots.paths, max(2, int(breadth)), stop).estimate
