"""The Search rule as a proof method.

The lower bound climbs one weight at a time. Once the search just below the target is within reach, it jumps there.
"""

import math
import sys
import time
from dataclasses import dataclass
from functools import cached_property, partial

from certify.distance.context import RunContext
from certify.distance.method import Aim, Cost, Finding, Method, Proof, Step, TrivialProof, Work
from certify.distance.search.batch_search import search_in_batches
from certify.distance.search.engine import MAX_LIMIT
from certify.distance.search.planning import Plan, Planner, estimate_nodes
from certify.distance.search.rehearsal import rehearse_search
from certify.distance.structure import Structure

# The format's limit.
MOST_COLUMNS = 1 << 20
TIME_MARGIN = 1.2
MOST_RATE_GAIN = 4
"""How much faster than the trees so far a larger one may run, as it skips more of its nodes."""
REHEARSAL_SHARE_OF_TIME_LEFT = 0.04
LONGEST_JUMP_REHEARSAL_SECONDS = 5
DENSE_SETUP_NODES = 1e7
SPARSE_SETUP_NODES = 1e5


@dataclass(frozen=True)
class SearchProof(Proof):
    planner: Planner
    plan: Plan | None
    """The tree that was exhausted. Without one, parity alone gives the bound 2."""
    nodes: int = 0
    """Its estimated size."""


class SearchMethod(Method):
    def __init__(self, structure: Structure, run: RunContext) -> None:
        super().__init__(structure, run)
        self._levels: list[tuple[int, int]] = []
        """The limit and the nodes of each exhausted search."""

    def applies(self) -> bool:
        return max(self.problem.width, len(self.problem.checks)) <= MOST_COLUMNS

    def setup_nodes(self) -> float:
        """Dense checks take long to prepare, and then prune little."""
        problem = self.problem
        is_dense = sum(map(len, problem.checks)) > self.tuning.dense_share * problem.width * len(problem.checks)
        return DENSE_SETUP_NODES if is_dense else SPARSE_SETUP_NODES

    def free_proof(self) -> Proof:
        return SearchProof(2, self._planner, None) if self._planner.parity else TrivialProof()

    def plan(self, lower: int, aim: Aim) -> Step | None:
        if lower > MAX_LIMIT:
            self.run.watcher.notify(f"the search goes no further than weight {MAX_LIMIT}")
            return None
        last = self._planner.limit_below(aim.target)
        # Another method may have left an odd bound where all logicals are even.
        lower = min(self._planner.bound_from(lower - 1), max(last, 1))
        plan = self._jump(lower, last, aim) or self._planner.plan(lower, self.run.local, self.run.stop)
        return Step(plan.tree.limit, plan.nodes, partial(self._search, plan), is_last=plan.tree.limit == last)

    def forecast(self, lower: int, target: int) -> list[Work]:
        limit = self._planner.limit_below(target)
        if not 0 < limit <= MAX_LIMIT:
            return [Work(math.inf)] if limit else []
        with self.run.stop_within(self.tuning.seconds_to_sample) as stop:
            nodes = estimate_nodes(self._planner.likely_tree(limit), stop, self.tuning, care=2)
        return [Work(nodes, partial(self._rehearse, limit, nodes)) if nodes else Work(self._extrapolated(limit))]

    def _extrapolated(self, limit: int) -> float:
        """For a tree too deep to sample: the nodes if they go on growing as over the last levels."""
        if len(self._levels) < 2:
            return math.inf
        (low, low_nodes), (high, high_nodes) = self._levels[-3:][0], self._levels[-1]
        exponent = math.log(high_nodes) + math.log(high_nodes / low_nodes) * (limit - high) / (high - low)
        return math.exp(exponent) if exponent < math.log(sys.float_info.max) else math.inf

    def _rehearse(self, limit: int, nodes: float, seconds: float) -> Cost | None:
        run, started = self.run, time.monotonic()
        with run.stop_within(self.tuning.trial_share_of_rehearsal * seconds) as stop:
            tree = self._planner.plan(limit, run.local, stop).tree
        tuning = time.monotonic() - started
        cost = rehearse_search(tree, nodes, seconds - tuning, run)
        return cost and Cost(cost.nodes, cost.seconds + tuning)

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

    def _jump(self, lower: int, last: int, aim: Aim) -> Plan | None:
        """The tree of the `last` limit, if it is within reach."""
        run = self.run
        if len(self._levels) < 2 or not self.tuning.jumps:
            return None
        if not lower < last <= min(lower + self.tuning.search_jump_weights, MAX_LIMIT):
            return None
        (low, low_nodes), (high, high_nodes) = self._levels[-3:][0], self._levels[-1]
        reach = min(aim.most_nodes, max(self.tuning.small_tree_nodes, self.tuning.search_jump_growth * high_nodes))
        # Sampling costs more than the low levels do, so it waits until their growth makes the jump plausible.
        if high_nodes * (high_nodes / low_nodes) ** ((last - high) / (high - low)) > reach:
            return None
        plan = self._planner.plan(last, run.local, run.stop)
        return plan if plan.nodes <= reach and self._ends_in_time(plan, aim.rivals) else None

    def _ends_in_time(self, plan: Plan, rivals: int) -> bool:
        """A jump that is cut short proves nothing, so a sample of the tree is timed when in doubt."""
        run = self.run
        allowed, expected = run.seconds_left / rivals / TIME_MARGIN, run.seconds_for(plan.nodes)
        if not allowed <= expected < MOST_RATE_GAIN * allowed:
            return expected < allowed
        seconds = min(REHEARSAL_SHARE_OF_TIME_LEFT * run.seconds_left, LONGEST_JUMP_REHEARSAL_SECONDS)
        cost = rehearse_search(plan.tree, plan.nodes, seconds, run)
        return cost is not None and cost.seconds < allowed

    def _search(self, plan: Plan) -> Finding | None:
        limit, structure = plan.tree.limit, self.structure
        description = self.run.describe(f"searching weight {limit} of {structure.label}")
        result = search_in_batches(plan, f"search:{structure.name}", description, self.run)
        if result is None:
            return None
        if result.word:
            return Finding(logical=result.word)
        self._levels.append((limit, max(1, result.nodes)))
        return Finding(SearchProof(self._planner.bound_from(limit), self._planner, plan, round(plan.nodes)))
