"""Both bounds of one problem, and the choice of the method that tightens them next."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from certify.algebra.words import Word
from certify.distance.context import RunContext
from certify.distance.method import Aim, Finding, Method, Proof, Step, TrivialProof, Work, nodes_of
from certify.distance.structure import Structure
from certify.distance.witness.budget import WitnessBudget
from certify.interval import Interval

# Witness work, as a share of the step that follows it.
WITNESS_SHARE_OF_STEP = 0.25
WITNESS_SHARE_OF_LAST_STEP = 0.02
# A large tree skips most of its nodes, so a full share of them takes longer than the step. Near the target that buys
# little, since the search will soon meet any lighter logical itself. There, only a part of a large step counts.
NEAR_WEIGHTS = 6
LARGE_STEP_NODES = 2e7
PART_OF_LARGE_STEP = 0.1
# While the target is this far above a step, only a lighter logical can bring it within reach. Witnesses then get some
# extra turns, each as dear as a small step, or else a share of a large one.
FAR_WEIGHTS = 20
FAR_WITNESS_TURNS = 16
FAR_TURN_NODES = 3e5
FAR_TURN_SHARE = 0.02
# The first exhaustive method keeps every step that costs less than this, and any that no other does this much cheaper.
SMALL_STEP_NODES = 2e5
ADVANTAGE_TO_SWITCH = 2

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
        self._has_begun_exhaustive_work = False
        self._waits_for_search = structure.options.search_first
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

    def take_free_proofs(self) -> None:
        self._has_begun_exhaustive_work = True
        for method in self._exhaustive:
            self.accept(Finding(method.free_proof()))

    def advance(self, aim: Aim, known_lower: int = 1) -> bool:
        """Takes one step towards the aim, past any bound known elsewhere. Returns whether to go on."""
        aim = replace(aim, target=min(aim.target, self.upper), upper=self.upper)
        lower = max(self.lower, min(known_lower, aim.target - 1))
        if not self._waits_for_search and (
            step := self._shortcut_step(lower, aim) or self._step_before_setup(lower, aim)
        ):
            return self._take(step)
        if not self._has_begun_exhaustive_work:
            self.take_free_proofs()
            return self.find_any_witness()
        step = self._cheapest_step(lower, aim)
        if step is None or self._run.stop.is_set or step.nodes > aim.most_nodes:
            return False
        if self._waits_for_search and step.nodes >= SMALL_STEP_NODES:
            self._waits_for_search = False
            return True
        upper = self.upper
        self._look_for_witness_before(step, aim.target)
        if self.upper <= step.limit or (aim.awaits_witness and self.upper < upper):
            return True
        if step.saved_share == 0 and self._run.checkpoint.has_file:
            upper = self.upper
            self._take_saved_words()
            if self.upper < upper:
                return True
            step = self._saved_step_instead(step, lower, aim) or step
            self._run.checkpoint.report_unused(instead=step.nodes)
        self._run.planned_nodes += step.nodes
        return self._take(step)

    def _take_saved_words(self) -> None:
        for word in self._run.checkpoint.words_of(self.structure.name):
            if len(word) < self.upper and self.problem.is_logical(word):
                self.offer(word)

    def _saved_step_instead(self, step: Step, lower: int, aim: Aim) -> Step | None:
        saved = [each for method in self._exhaustive for each in method.saved_steps(lower, aim)]
        best = max(saved, key=lambda each: (each.saved_share == 1, each.limit), default=None)
        if best is None or (step.limit >= best.limit and step.nodes < best.nodes * (1 - (best.saved_share or 0))):
            return None
        return best

    def _look_for_witness_before(self, step: Step, target: int) -> None:
        share = WITNESS_SHARE_OF_LAST_STEP if step.is_last or step.finds_witnesses else WITNESS_SHARE_OF_STEP
        is_near = target - step.limit <= NEAR_WEIGHTS
        self.look_for_witness(share * (_counted_near(step.nodes) if is_near else step.nodes))
        for _ in range(FAR_WITNESS_TURNS):
            if min(target, self.upper) - step.limit < FAR_WEIGHTS or self._run.stop.is_set:
                return
            self.look_for_witness(max(min(step.nodes, FAR_TURN_NODES), step.nodes * FAR_TURN_SHARE))

    def look_for_witness(self, nodes: float) -> None:
        run = self._run
        if not self._has_begun_exhaustive_work:
            for method in self._shortcuts[:1]:
                self.offer(method.look_for_witness(nodes) if method.applies() else None)
            return
        description = run.describe(f"looking for lighter logicals of {self.structure.label}")
        self.offer(self._witness_budget.spend(nodes, description))

    def forecast(self, target: int) -> list[Work]:
        """What it takes to reach the target, if no logical is lighter."""
        target = min(target, self.upper)
        if self.lower >= target:
            return []
        for method in self._shortcuts:
            if method.applies() and math.isfinite(nodes_of(forecast := method.forecast(self.lower, target))):
                return forecast
        forecasts = (method.forecast(self.lower, target) for method in self._exhaustive)
        return min(forecasts, key=nodes_of, default=[Work(math.inf)])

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

    def _shortcut_step(self, lower: int, aim: Aim) -> Step | None:
        while self._shortcuts:
            method = self._shortcuts[0]
            if method.applies() and (step := method.plan(lower, aim)):
                return step
            del self._shortcuts[0]
        return None

    def _step_before_setup(self, lower: int, aim: Aim) -> Step | None:
        """A step of another method that is over before the first exhaustive one would be ready."""
        if self._has_begun_exhaustive_work or len(self._exhaustive) < 2:
            return None
        first, *others = self._exhaustive
        aim = replace(aim, rival_nodes=min(first.setup_nodes(), aim.most_nodes))
        return next(filter(None, (method.plan(lower, aim) for method in others)), None)

    def _cheapest_step(self, lower: int, aim: Aim) -> Step | None:
        # Planning can cost more than a rival's whole step, so a beaten plan stands in for the next while it loses.
        if self._beaten is not None:
            best = self._best_of(self._exhaustive[1:], None, lower, aim)
            if best is not None and _is_better(best, self._beaten):
                return best
        first = self._best_of(self._exhaustive[:1], None, lower, aim)
        best = self._best_of(self._exhaustive[1:], first, lower, aim)
        self._beaten = None if best is first else first
        return best

    @staticmethod
    def _best_of(methods: Sequence[Method], best: Step | None, lower: int, aim: Aim) -> Step | None:
        for method in methods:
            if best is not None and best.nodes < SMALL_STEP_NODES:
                break
            step = method.plan(lower, replace(aim, rival_nodes=best.nodes) if best else aim)
            if step is not None and (best is None or _is_better(step, best)):
                best = step
        return best

    def _take(self, step: Step) -> bool:
        finding = step.run()
        if finding is not None:
            self.accept(finding)
        return finding is not None and not finding.is_stuck


def witness_nodes_before_last_step(nodes: float) -> float:
    return WITNESS_SHARE_OF_LAST_STEP * _counted_near(nodes)


def _counted_near(nodes: float) -> float:
    return min(nodes, LARGE_STEP_NODES + PART_OF_LARGE_STEP * (nodes - LARGE_STEP_NODES))


def _is_better(step: Step, best: Step) -> bool:
    """A step that stops short of the other is compared as if each weight that it lacks tripled its cost."""
    return ADVANTAGE_TO_SWITCH * step.nodes * 3.0 ** (best.limit - step.limit) < best.nodes
