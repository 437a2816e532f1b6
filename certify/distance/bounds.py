"""Both bounds of one problem, and the choice of the step that tightens them next."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from certify.algebra.words import Word
from certify.distance.context import RunContext
from certify.distance.method import NO_WAY, Aim, Finding, Method, Proof, Step, TrivialProof, Work, cost_of
from certify.distance.structure import Structure
from certify.distance.witness.budget import WitnessBudget
from certify.interval import Interval

# A higher power would overflow a float.
MOST_WEIGHTS_COMPARED = 500

MethodMaker = Callable[[Structure, RunContext], Method]


@dataclass(frozen=True)
class Methods:
    shortcuts: Sequence[MethodMaker]
    """These settle a problem or reduce it to smaller ones. Each in turn is used for as long as it has a step."""
    exhaustive: Sequence[MethodMaker]
    """These take exponential time. Each step goes to the one that does it cheapest."""


class Bounds:
    """`proof` gives the lower bound, and `witness`, the lightest logical met, the upper."""

    def __init__(self, structure: Structure, methods: Methods, run: RunContext) -> None:
        self.structure = structure
        self.problem = structure.problem
        self.proof: Proof = TrivialProof()
        self.witness: Word | None = min(self.problem.logicals, key=len, default=None)
        self._methods = methods
        self._run = run
        self._tuning = run.tuning
        self._is_set_up = False
        """Whether the exhaustive methods have begun."""
        self._lacks_graph_witness = not self.problem.logicals
        self._waits_for_search = structure.options.search_first
        self._witness_cost = 0.0
        """Spent on witnesses since the last exhaustive step."""
        self._beaten: Step | None = None
        """The last plan of the first exhaustive method, if another's was cheaper."""

    @property
    def lower(self) -> int:
        return self.proof.lower

    @property
    def upper(self) -> int:
        """Past every weight while no logical is known."""
        return len(self.witness) if self.witness else self.problem.width + 1

    @property
    def interval(self) -> Interval:
        return Interval(self.lower, self.upper)

    def offer(self, logical: Word | None) -> None:
        if logical and len(logical) < self.upper:
            self.witness = logical

    def accept(self, finding: Finding) -> None:
        self.offer(finding.logical)
        if finding.proof and finding.proof.lower > self.lower:
            self.proof = finding.proof

    def find_any_witness(self) -> bool:
        """Whether there is a logical at all. If so, `witness` is one afterwards."""
        if self.witness is None:
            self.offer(self.problem.any_logical())
        return self.witness is not None

    def next_step(self, aim: Aim, known_lower: int = 1) -> Step | None:
        """What to do next towards the aim, past any bound known elsewhere. None if nothing can be done."""
        aim = replace(aim, target=min(aim.target, self.upper), upper=self.upper)
        lower = max(self.lower, min(known_lower, aim.target - 1))
        if not self._waits_for_search and (shortcut := self._shortcut_step(lower, aim)):
            return shortcut
        if not self._methods.exhaustive:
            return None
        if self._lacks_graph_witness and not self._is_set_up and not self._may_be_exact_soon(aim):
            return Step(0, 0, self._find_graph_witness)
        if not self._is_set_up:
            return self._step_before_setup(lower, aim) or Step(0, 0, self.set_up)
        if self.witness is None or (step := self._cheapest_step(lower, aim)) is None:
            return None
        if self._lacks_graph_witness and step.cost >= self._tuning.graph_witness_column_ns * self.problem.width:
            return Step(0, 0, self._find_graph_witness)
        if self._waits_for_search and step.cost >= self._tuning.small_step_ns:
            return Step(0, 0, self._admit_shortcuts)
        if step.cost > aim.most_cost:
            return step
        return self._witness_step_before(step, aim) or self._saved_work_before(step, lower, aim) or self._counted(step)

    def take(self, step: Step) -> None:
        self.accept(step.run() or Finding())

    def set_up(self) -> None:
        """Takes what the exhaustive methods prove for free, and learns whether there is a logical at all."""
        self._is_set_up = True
        for method in self._exhaustive:
            self.accept(Finding(method.free_proof()))
        self.find_any_witness()

    def look_for_witness(self, cost: float) -> None:
        if self._is_set_up:
            description = self._run.describe(f"looking for lighter logicals of {self.structure.label}")
            self.offer(self._witness_budget.spend(cost, description))
        elif self._shortcuts and self._shortcuts[0].applies():
            self.offer(self._shortcuts[0].look_for_witness(cost))

    def forecast(self, target: int) -> list[Work]:
        """What it takes to reach the target, if no logical is lighter."""
        target = min(target, self.upper)
        if self.lower >= target:
            return []
        for method in self._shortcuts:
            if method.applies() and math.isfinite(cost_of(forecast := method.forecast(self.lower, target))):
                return forecast
        forecasts = (method.forecast(self.lower, target) for method in self._exhaustive)
        return min(forecasts, key=cost_of, default=[NO_WAY])

    @cached_property
    def _shortcuts(self) -> list[Method]:
        return [make(self.structure, self._run) for make in self._methods.shortcuts]

    @cached_property
    def _exhaustive(self) -> list[Method]:
        methods = (make(self.structure, self._run) for make in self._methods.exhaustive)
        return [method for method in methods if method.applies()]

    @cached_property
    def _witness_budget(self) -> WitnessBudget:
        return WitnessBudget(self.structure, self._run)

    # The choice of a method.

    def _may_be_exact_soon(self, aim: Aim) -> bool:
        return aim.target == self.upper and self.problem.width <= self._tuning.most_columns_set_up_soon

    def _find_graph_witness(self) -> Finding:
        self._lacks_graph_witness = False
        return Finding(logical=self.structure.graph_logical)

    def _admit_shortcuts(self) -> None:
        self._waits_for_search = False

    def _shortcut_step(self, lower: int, aim: Aim) -> Step | None:
        while self._shortcuts:
            method = self._shortcuts[0]
            if method.applies() and (step := method.plan(lower, aim)):
                return step
            del self._shortcuts[0]
        return None

    def _step_before_setup(self, lower: int, aim: Aim) -> Step | None:
        """A step of another method that is over before the first exhaustive one would be ready."""
        if self._waits_for_search or len(self._exhaustive) < 2:
            return None
        first, *others = self._exhaustive
        aim = replace(aim, cost_to_beat=min(first.setup_cost(), aim.most_cost))
        return next(filter(None, (method.plan(lower, aim) for method in others)), None)

    def _cheapest_step(self, lower: int, aim: Aim) -> Step | None:
        # Planning can cost more than another method's whole step, so a beaten plan stands in while it loses.
        if self._beaten is not None:
            best = self._best_of(self._exhaustive[1:], None, lower, aim)
            if best is not None and self._is_better(best, self._beaten):
                return best
        first = self._best_of(self._exhaustive[:1], None, lower, aim)
        best = self._best_of(self._exhaustive[1:], first, lower, aim)
        self._beaten = None if best is first else first
        return best

    def _best_of(self, methods: Sequence[Method], best: Step | None, lower: int, aim: Aim) -> Step | None:
        for method in methods:
            if best is not None and best.cost < self._tuning.small_step_ns:
                break
            step = method.plan(lower, replace(aim, cost_to_beat=best.cost) if best else aim)
            if step is not None and (best is None or self._is_better(step, best)):
                best = step
        return best

    def _is_better(self, step: Step, best: Step) -> bool:
        tuning = self._tuning
        weights_short = min(best.limit - step.limit, MOST_WEIGHTS_COMPARED)
        return tuning.advantage_to_switch * step.cost * tuning.growth_per_weight**weights_short < best.cost

    def _counted(self, step: Step) -> Step:
        def run() -> Finding | None:
            self._run.spent_cost += step.cost
            self._witness_cost = 0.0
            return step.run()

        return replace(step, run=run)

    # What goes before an exhaustive step.

    def _witness_step_before(self, step: Step, aim: Aim) -> Step | None:
        """Witnesses get a share of each step beforehand, since a lighter one may spare it."""
        tuning = self._tuning
        is_last = step.is_last or step.finds_witnesses
        due = step.cost * (tuning.witness_share_of_last_step if is_last else tuning.witness_share)
        if self._witness_cost >= due and aim.target - step.limit >= tuning.far_weights:
            extra = min(step.cost * tuning.far_witness_share, tuning.far_witness_ns)
            due = min(due + extra, self._witness_cost + extra / tuning.far_witness_turns)
        return Step(0, 0, partial(self._spend_on_witnesses, due)) if self._witness_cost < due else None

    def _spend_on_witnesses(self, due: float) -> None:
        cost, self._witness_cost = due - self._witness_cost, due
        self.look_for_witness(cost)

    def _saved_work_before(self, step: Step, lower: int, aim: Aim) -> Step | None:
        """What is left in the checkpoint, once a step comes up that is not in it.

        Until then a run repeats the steps of the one that it resumes, without their work. So it writes the same bytes.
        """
        checkpoint = self._run.checkpoint
        if step.saved_share != 0 or not checkpoint.has_file:
            return None
        words = (word for word in checkpoint.words_of(self.structure.name) if len(word) < self.upper)
        if logical := next(filter(self.problem.is_logical, words), None):
            return Step(0, 0, lambda: Finding(logical=logical))
        saved = [each for method in self._exhaustive for each in method.saved_steps(lower, aim)]
        best = max(saved, key=lambda each: (each.saved_share == 1, each.limit), default=None)
        if best is None or (step.limit >= best.limit and step.cost < best.cost * (1 - (best.saved_share or 0))):
            checkpoint.report_unused(instead=step.cost / self._tuning.node_ns)
            return None
        return self._counted(best)
