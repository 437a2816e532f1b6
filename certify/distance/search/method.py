"""The Search rule as a proof method.

The lower bound climbs one weight at a time. Once the search just below the target is within reach, it jumps there.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from certify.distance.batched import BatchedMethod, require
from certify.distance.checkpoint import PlanData, fingerprint
from certify.distance.context import RunContext
from certify.distance.method import NO_WAY, Aim, Finding, Proof, Step, Timing, TrivialProof, Work
from certify.distance.search.batches import Batches, make_batches, rehearse_search, remake_batches
from certify.distance.search.engine import MAX_LIMIT, Tree
from certify.distance.search.plan import SearchPlan, read_search_plan
from certify.distance.search.planning import Planner, estimate_nodes, search_cost
from certify.distance.structure import Structure
from certify.problem import Problem

# The format's limit.
MOST_COLUMNS = 1 << 20


@dataclass(frozen=True)
class SearchProof(Proof):
    problem: Problem
    plan: SearchPlan
    lists_logicals: bool = False
    """Whether it is a count's, in which case it shows only that every lighter logical is listed."""


class SearchMethod(BatchedMethod[SearchPlan]):
    name = "search"
    activity = "searching"

    def __init__(self, structure: Structure, run: RunContext) -> None:
        super().__init__(structure, run)
        self._levels: list[tuple[int, int]] = []
        """The limit and the nodes of each exhausted search."""
        self._has_told_its_limit = False

    def applies(self) -> bool:
        return max(self.problem.width, len(self.problem.checks)) <= MOST_COLUMNS

    def setup_cost(self) -> float:
        """Dense checks take long to prepare, and then prune little."""
        problem = self.problem
        is_dense = sum(map(len, problem.checks)) > self.tuning.dense_share * problem.width * len(problem.checks)
        return self.tuning.dense_setup_ns if is_dense else self.tuning.sparse_setup_ns

    def free_proof(self) -> Proof:
        return SearchProof(2, self.problem, SearchPlan(0, parity=True)) if self._planner.parity else TrivialProof()

    def plan(self, lower: int, aim: Aim) -> Step | None:
        if lower > MAX_LIMIT:
            if not self._has_told_its_limit:
                self.run.watcher.notify(f"the search goes no further than weight {MAX_LIMIT}")
            self._has_told_its_limit = True
            return None
        last = self._planner.limit_below(aim.target)
        # Another method may have left an odd bound where all logicals are even.
        lower = min(self._planner.bound_from(lower - 1), max(last, 1))
        return self.marked(self.step_for(self._jump(lower, last, aim) or self._plan_for(lower), aim))

    def step_for(self, plan: SearchPlan, aim: Aim) -> Step:
        return Step(plan.limit, plan.cost, partial(self._search, plan), is_last=plan.bound >= aim.target)

    def read_plan(self, limit: int, data: PlanData) -> SearchPlan:
        require(data["limit"] == limit and data["cut"] in (None, *range(limit)) and data["subtrees"])
        return read_search_plan(data, self.problem)

    def old_plans(self, limit: int) -> Iterator[tuple[str, PlanData]]:
        if 0 < limit <= MAX_LIMIT:
            plan, tree = self._planner.plan(limit, self.run.local, self.run.stop)
            batches, roots = make_batches(tree, plan.nodes, self.run.stop, self.tuning), tree.roots
            old_hash = fingerprint([tree.engine.fingerprint, roots.words, roots.bans, roots.pairs, batches.paths])
            yield old_hash, _plan_data(plan, batches)

    def forecast(self, lower: int, target: int) -> list[Work]:
        limit = self._planner.limit_below(target)
        if not 0 < limit <= MAX_LIMIT:
            return [NO_WAY] if limit else []
        tree = self._planner.likely_tree(limit)
        with self.run.stop_within(self.tuning.seconds_to_sample) as stop:
            sampled = estimate_nodes(tree, stop, self.tuning, care=2)
        nodes = sampled or self._extrapolated(limit)
        if math.isinf(nodes):
            return [NO_WAY]
        rehearse = partial(self._rehearse, limit, nodes) if sampled else None
        return [Work(search_cost(tree.engine, nodes, self.tuning), nodes, rehearse)]

    def _extrapolated(self, limit: int) -> float:
        """For a tree too deep to sample: the nodes if they go on growing as over the last levels."""
        if len(self._levels) < 2:
            return math.inf
        (low, low_nodes), (high, high_nodes) = self._levels[-3:][0], self._levels[-1]
        exponent = math.log(high_nodes) + math.log(high_nodes / low_nodes) * (limit - high) / (high - low)
        return math.exp(exponent) if exponent < math.log(sys.float_info.max) else math.inf

    def _rehearse(self, limit: int, nodes: float, seconds: float) -> Timing | None:
        run, started = self.run, time.monotonic()
        with run.stop_within(self.tuning.trial_share_of_rehearsal * seconds) as stop:
            tree = self._planner.plan(limit, run.local, stop).tree
        planning = time.monotonic() - started
        timing = rehearse_search(self._as_searched(tree), nodes, seconds - planning, run)
        return timing and Timing(timing.nodes, timing.seconds + planning)

    @cached_property
    def _planner(self) -> Planner:
        structure = self.structure
        return Planner(
            self.problem,
            structure.check_sums,
            structure.null_sums,
            structure.symmetry.generators,
            found_null_words=structure.found_null_words,
            tuning=self.tuning,
            options=structure.options,
        )

    def _jump(self, lower: int, last: int, aim: Aim) -> SearchPlan | None:
        """The tree of the `last` limit, if it is within reach."""
        if len(self._levels) < 2 or not self.tuning.jumps:
            return None
        if not lower < last <= min(lower + self.tuning.search_jump_weights, MAX_LIMIT):
            return None
        (low, low_nodes), (high, high_nodes) = self._levels[-3:][0], self._levels[-1]
        reach = max(self.tuning.small_tree_nodes, self.tuning.search_jump_growth * high_nodes)
        # Sampling costs more than the low levels do, so it waits until their growth makes the jump plausible.
        if high_nodes * (high_nodes / low_nodes) ** ((last - high) / (high - low)) > reach:
            return None
        plan = self._plan_for(last)
        if plan.nodes > reach or plan.cost > aim.most_cost:
            return None
        return plan if self.run.has_time_for(plan.cost * aim.problems_waiting) else None

    def _plan_for(self, limit: int) -> SearchPlan:
        return self.saved_plan(limit) or self._planner.plan(limit, self.run.local, self.run.stop).plan

    def _tree_of(self, plan: SearchPlan) -> Tree:
        if plan is self.saved_plan(plan.limit):
            return plan.tree(self.problem, self.run)
        tree = self.run.trees[self.problem, plan] = self._planner.plan(plan.limit, self.run.local, self.run.stop).tree
        return tree

    def _as_searched(self, tree: Tree) -> Tree:
        return tree

    def _job(self, tree: Tree) -> Callable[..., Any]:
        return tree.first_logical

    def _search(self, plan: SearchPlan) -> Finding | None:
        if plan.nodes < self.tuning.least_nodes_for_a_worker and not self.run.checkpoint.has_file:
            tree = self._tree_of(plan)
            logical = tree.first_logical(tree.roots.paths, self.run.stop)
            if self.run.stop.is_set:
                return None
        elif self._search_in_batches(plan):
            logical = self.tally(plan.limit).lightest
        else:
            return None
        if logical:
            return Finding(logical=logical)
        self._levels.append((plan.limit, max(1, round(plan.nodes))))
        return Finding(SearchProof(plan.bound, self.problem, plan))

    def _search_in_batches(self, plan: SearchPlan) -> bool:
        """False if the run was stopped first."""
        stop, tally = self.run.stop, self.tally(plan.limit)
        saved = tally.plan if plan is self.saved_plan(plan.limit) else None
        if saved and (self.is_cut_short(plan.limit) or tally.done == saved["batches"]):
            return True
        tree = self._tree_of(plan)
        if saved:
            batches = remake_batches(tree, saved["cut"], saved["batches"], stop)
            if not stop.is_set and fingerprint(batches.paths) != saved["subtrees"]:
                self.report_unusable(plan.limit, "this release cuts the search into other batches")
                saved = None
        if not saved:
            batches = make_batches(tree, plan.nodes, stop, self.tuning)
        if stop.is_set:
            return False
        if not saved:
            self.begin(plan.limit, _plan_data(plan, batches))
        work = Work(plan.cost, plan.nodes)
        return self.run_batches(plan.limit, self._job(tree), zip(batches.paths), work, self.activity)


def _plan_data(plan: SearchPlan, batches: Batches) -> PlanData:
    """A path names a subtree only under one way of branching, which no plan records. So the paths leave a hash."""
    return vars(plan) | {"cut": batches.cut, "batches": len(batches.paths), "subtrees": fingerprint(batches.paths)}
