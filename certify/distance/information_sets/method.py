"""The Information sets rule as a proof method.

The lower bound climbs through the limits that cost next to nothing in one step, then one limit at a time, and jumps to
the last once that is within reach. Each step also keeps the lightest logical that it meets.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

from certify.algebra.words import Matrix
from certify.distance.batched import BatchedMethod
from certify.distance.checkpoint import PlanData
from certify.distance.method import Aim, Finding, Proof, Step, Timing, Work
from certify.distance.symmetry.permutations import Permutation

if TYPE_CHECKING:
    from certify.distance.information_sets.planning import Enumeration, EnumerationPlanner

# The format's limit.
MOST_SITES = 1024


@dataclass(frozen=True)
class InformationSetsProof(Proof):
    parity: bool
    cycle: Matrix
    spare: Matrix
    rotation: Permutation | None
    starts: int
    head: int
    tail: int


class InformationSetsMethod(BatchedMethod["Enumeration"]):
    name = "information sets"

    def applies(self) -> bool:
        if not self.tuning.information_sets:
            return False
        width = self.problem.width
        return width <= MOST_SITES or (width <= 3 * MOST_SITES and self._planner.sites.count <= MOST_SITES)

    def plan(self, lower: int, aim: Aim) -> Step | None:
        planner = self._planner
        last = self._limit_below(min(aim.target, planner.sites.count + 1))
        limit = min(self._limit_below(lower + self._stride), last)
        if self._bound_from(limit) <= lower:
            return None
        if limit == 0:
            return Step(1, 0, lambda: Finding(self._proof_below(2)), is_last=True)
        if not planner.has_begun and not planner.might_cost_less(limit, aim.cost_to_beat):
            return None
        chosen = planner.best(limit) if planner.sites.live else None
        if chosen is None or chosen.cut.cost > aim.cost_to_beat:
            return None
        chosen = self._climb(chosen, last, aim)
        chosen = self._jump(chosen, last, aim) or chosen
        return self.marked(self.step_for(self.saved_plan(chosen.cut.limit) or chosen, aim))

    def step_for(self, plan: Enumeration, aim: Aim) -> Step:
        limit, past_all = plan.cut.limit, self._planner.sites.count + 1
        is_last = limit == self._limit_below(min(aim.target, past_all))
        run = partial(self._enumerate, plan, min(aim.upper, past_all))
        return Step(limit, plan.cut.cost, run, is_last, finds_witnesses=True)

    def read_plan(self, limit: int, data: PlanData) -> Enumeration:
        from certify.distance.information_sets.saving import read_enumeration

        return read_enumeration(data, limit, self._planner)

    def old_plans(self, limit: int) -> Iterator[tuple[str, PlanData]]:
        from certify.distance.information_sets.saving import old_enumerations

        return old_enumerations(limit, self._planner, self.tuning)

    def forecast(self, lower: int, target: int) -> list[Work]:
        planner, limit = self._planner, self._limit_below(target)
        if limit == 0:
            return []
        if planner.has_begun:
            enumeration = planner.best(limit)
            cost = enumeration.cut.cost if enumeration else math.inf
        else:
            cost = planner.guess_cost(limit)
        return [Work(cost, self.nodes_for(cost), partial(self._rehearse, limit))]

    def _rehearse(self, limit: int, seconds: float) -> Timing | None:
        from certify.distance.information_sets.batches import rehearse_enumeration

        enumeration = self._planner.best(limit)
        if enumeration is None or (needed := rehearse_enumeration(enumeration, seconds, self.run)) is None:
            return None
        return Timing(self.nodes_for(enumeration.cut.cost), needed)

    @cached_property
    def _planner(self) -> EnumerationPlanner:
        from certify.distance.information_sets.planning import EnumerationPlanner

        return EnumerationPlanner(self.structure)

    @cached_property
    def _stride(self) -> int:
        """From one weight that a logical can have to the next."""
        return 2 if self.problem.has_even_kernel else 1

    def _limit_below(self, bound: int) -> int:
        return bound - 1 - (bound - 1) % self._stride

    def _bound_from(self, limit: int) -> int:
        return limit + self._stride

    def _climb(self, chosen: Enumeration, last: int, aim: Aim) -> Enumeration:
        most = min(chosen.cut.cost + self.tuning.small_enumeration_ns, aim.most_cost)
        while chosen.cut.limit < last:
            higher = self._planner.best_known(chosen.cut.limit + self._stride)
            if higher is None or higher.cut.cost > most:
                break
            chosen = higher
        return chosen

    def _jump(self, chosen: Enumeration, last: int, aim: Aim) -> Enumeration | None:
        """A jump that overshoots costs little, since its first batches find a lighter logical."""
        if not self.tuning.jumps or not 0 < last - chosen.cut.limit <= self.tuning.enumeration_jump_weights:
            return None
        far = self._planner.best(last)
        if far is None or far.cut.cost > min(self.tuning.enumeration_jump_growth * chosen.cut.cost, aim.most_cost):
            return None
        return far if self.run.has_time_for(far.cut.cost * aim.problems_waiting) else None

    def _enumerate(self, enumeration: Enumeration, upper: int) -> Finding | None:
        """Looks only for logicals lighter than `upper`, which must be above the limit."""
        from certify.distance.information_sets.batches import batch_size, batches_of
        from certify.distance.information_sets.saving import read_batch_size, write_enumeration

        limit = enumeration.cut.limit
        tally = self.tally(limit)
        if tally.plan and enumeration is self.saved_plan(limit):
            size = read_batch_size(tally.plan)
        else:
            size = batch_size(enumeration, self.tuning)
            tally = self.begin(limit, write_enumeration(enumeration, size, self._planner.sites))
        jobs = ((batch, upper) for batch in batches_of(enumeration, size))
        work = Work(enumeration.cut.cost, self.nodes_for(enumeration.cut.cost))
        self.run_batches(limit, enumeration.measured.kernel.scan, jobs, work, "enumerating")
        lightest = tally.lightest
        if tally.done < size.count_of(enumeration):
            return Finding(logical=lightest) if lightest else None
        if lightest is None or len(lightest) > limit:
            return Finding(self._proof(enumeration), lightest)
        # Every logical up to the limit was met, so this is a lightest one, and any enumeration below it would pass.
        return Finding(self._proof_below(len(lightest)), lightest)

    def _proof_below(self, bound: int) -> Proof | None:
        """For a bound that is known to hold."""
        if limit := self._limit_below(bound):
            enumeration = self._planner.best_known(limit)
            return self._proof(enumeration) if enumeration else None
        if bound == 1:
            return None
        sites = self._planner.sites
        return InformationSetsProof(2, True, sites.groups, (), None, 1, 0, 0)

    def _proof(self, enumeration: Enumeration) -> InformationSetsProof:
        order, sites = enumeration.measured.order, self._planner.sites
        cut = enumeration.measured.cut_to_replay(enumeration.cut.limit) or enumeration.cut
        cycle, spare = (tuple(sites.groups[site] for site in part) for part in (order.cycle, order.spare))
        lower, parity = self._bound_from(cut.limit), self._stride == 2
        return InformationSetsProof(lower, parity, cycle, spare, order.rotation, order.starts, cut.head, cut.tail)
