"""Tightens the bounds of some problems until those of the least distance meet, or the run is stopped.

Steps are chosen by counted costs, so the result does not depend on the number of workers or on a restart. Only a
deadline that is too near changes them.
"""

import math
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from certify.algebra.words import Word
from certify.distance.bounds import Bounds, Methods
from certify.distance.context import RunContext
from certify.distance.cycles import CycleMethod, CycleProof
from certify.distance.method import Aim, Finding, Proof, Step, Timing, Work, cost_of
from certify.distance.methods import METHODS
from certify.distance.old_checkpoints import tuning_to_resume
from certify.distance.structure import FREE, ProofOptions, Structure
from certify.distance.symmetry.permutations import Permutation, image
from certify.interval import Interval
from certify.problem import Problem


@dataclass(frozen=True)
class Question:
    """What is asked of the problems: by default, the least of their distances."""

    problems: Mapping[str, Problem]
    labels: Mapping[str, str]
    """How progress names each problem."""
    hints: Iterable[Word] = ()
    """Words that may be logicals of any of them."""
    each_problem: bool = False
    """Whether the distance of each is wanted."""
    at_least: int | None = None
    """If set, only whether no logical is lighter than this."""
    options: ProofOptions = FREE
    symbol: str = "d"
    """What the least distance is called."""
    known_lower: int = 1
    """A bound that is proved elsewhere. Reaching it needs no work."""
    structures: Mapping[str, Structure] = field(default_factory=dict)
    """For the problems that come with one."""


@dataclass(frozen=True)
class ExchangeProof(Proof):
    """The permutation turns the problem into its dual, whose bound is proved by another rule."""

    permutation: Permutation


class Solver:
    def __init__(self, question: Question, run: RunContext, methods: Methods = METHODS) -> None:
        self._question = question
        self._run = run
        run.tuning = tuning_to_resume(run.checkpoint.first_version, run.tuning, question.options)
        self._started = time.monotonic()
        self._is_prepared = False
        self._forecast_for: list[int] = []
        self._exchange: Permutation | None = None
        """When there is one, only the first problem is worked on."""
        self.bounds: dict[str, Bounds] = {}
        for name, problem in question.problems.items():
            structure = question.structures.get(name) or Structure(
                problem, name, question.labels[name], run, question.options
            )
            self.bounds[name] = Bounds(structure, methods, run)
        for word in sorted(question.hints, key=len):
            for bounds in self.bounds.values():
                if len(word) < bounds.upper and bounds.problem.is_logical(word):
                    bounds.offer(word)

    @property
    def distance(self) -> Interval:
        every = self.bounds.values()
        lower = max(self._question.known_lower, min(bounds.lower for bounds in every))
        return Interval(lower, min(bounds.upper for bounds in every))

    @property
    def wants_each_problem(self) -> bool:
        return self._question.each_problem

    @property
    def exchange(self) -> Permutation | None:
        """A permutation that turns each of two problems into the other, if the solver has used one."""
        return self._exchange

    @property
    def has_witness(self) -> bool:
        return any(bounds.witness for bounds in self.bounds.values())

    @property
    def finished(self) -> bool:
        return not self._pending()

    def solve(self, most_cost: float = math.inf, until: float = math.inf) -> None:
        """The whole schedule. It stops short of a step dearer than `most_cost`, and begins none after `until`."""
        run = self._run
        run.headline = self._describe
        if not self._is_prepared:
            self._prepare()
            self._is_prepared = not run.stop.is_set
        while not run.stop.is_set and (pending := self._pending()):
            if time.monotonic() >= until and run.spent_cost >= run.tuning.least_ns_before_estimate:
                return
            bounds = min(pending, key=lambda bounds: bounds.lower)
            step = bounds.next_step(Aim(self._target(bounds), most_cost, problems_waiting=len(pending)))
            if step is None or step.cost > most_cost or run.stop.is_set:
                return
            if math.isinf(most_cost):
                self._warn_if_long(step)
            bounds.take(step)
            self._mirror()

    def look_for_witnesses(self) -> None:
        """For an estimate, which relies on them."""
        tuning = self._run.tuning
        for _ in range(tuning.estimate_witness_turns):
            for bounds in self._pending():
                bounds.look_for_witness(tuning.estimate_witness_ns / tuning.estimate_witness_turns)
                self._mirror()

    def forecast(self) -> list[Work]:
        """The steps that are left, dearest first, if the best witnesses so far are lightest."""
        steps = [work for bounds in self._pending() for work in bounds.forecast(self._target(bounds))]
        return sorted(steps, key=lambda work: -work.cost)

    def timing_at_present_rate(self, forecast: list[Work]) -> Timing:
        return Timing(sum(work.nodes for work in forecast), self._run.seconds_for(cost_of(forecast)))

    def rehearsed_timing(self, forecast: list[Work], seconds: float) -> Timing:
        """Spends about `seconds` on timing the dearest steps. The others are taken to run at their rate."""
        run, end = self._run, time.monotonic() + seconds
        chosen = [work for work in forecast if work.rehearse][: run.tuning.steps_rehearsed]
        timed, timed_cost = Timing(0, 0), 0.0
        for index, work in enumerate(chosen):
            run.watcher.progress(run.describe("timing a sample of the rest"))
            if work.rehearse and (timing := work.rehearse((end - time.monotonic()) / (len(chosen) - index))):
                timed = Timing(timed.nodes + timing.nodes, timed.seconds + timing.seconds)
                timed_cost += work.cost
        if not timed_cost:
            return self.timing_at_present_rate(forecast)
        scale = cost_of(forecast) / timed_cost
        return Timing(timed.nodes * scale, timed.seconds * scale * (1 + run.tuning.witness_share_of_last_step))

    def _target(self, bounds: Bounds) -> int:
        upper = bounds.upper if self._question.each_problem else self.distance.upper
        wanted = self._question.at_least
        if wanted is None:
            return upper
        is_refuted = upper < wanted and self.has_witness
        return 1 if is_refuted else min(wanted, upper)

    def _pending(self) -> list[Bounds]:
        worked_on = list(self.bounds.values())[: 1 if self._exchange else None]
        return [bounds for bounds in worked_on if max(bounds.lower, self._question.known_lower) < self._target(bounds)]

    def _prepare(self) -> None:
        """Settles the problems that are graphs, and lets two dual problems share their work."""
        run, every = self._run, list(self.bounds.values())
        for bounds in every:
            cycles = CycleMethod(bounds.structure, run)
            if not run.stop.is_set and cycles.applies():
                finding = cycles.settle()
                bounds.witness = finding.logical
                bounds.accept(finding)
        if len(every) != 2 or not every[0].problem.is_dual_to(every[1].problem) or not self._pending():
            return
        every[0].structure.pair_with(every[1].structure)
        pending = self._pending()
        if run.tuning.exchange and not any(isinstance(bounds.proof, CycleProof) for bounds in every):
            self._exchange = every[0].structure.symmetry.exchange
        for bounds in every[:1] if self._exchange else pending:
            if not run.stop.is_set:
                bounds.set_up()
        self._mirror()

    def _mirror(self) -> None:
        if self._exchange:
            first, second = self.bounds.values()
            first.offer(image(self._exchange, second.witness or ()))
            second.offer(image(self._exchange, first.witness or ()))
            second.accept(Finding(ExchangeProof(first.lower, self._exchange)))

    def _describe(self) -> str:
        symbol = self._question.symbol
        return self.distance.describe(symbol) if self.has_witness else f"{symbol} >= {self.distance.lower}"

    def _witnesses_had_their_turn(self, step: Step) -> bool:
        """A first witness from elimination can be far too heavy, and a forecast from it wrong by many powers of ten.

        It is trusted once the lower bound is near, or the job is long anyway: witnesses get a share of every step.
        """
        run, distance = self._run, self.distance
        if all(bounds.problem.logicals for bounds in self.bounds.values()):
            return True
        seconds = time.monotonic() - self._started + run.seconds_for(step.cost)
        return distance.upper - distance.lower <= run.tuning.forecast_weights or seconds > run.tuning.long_job_seconds

    def _warn_if_long(self, step: Step) -> None:
        run, targets = self._run, [self._target(bounds) for bounds in self.bounds.values()]
        early = time.monotonic() - self._started < run.tuning.seconds_before_forecast
        if early or not run.knows_rate or targets == self._forecast_for:
            return
        if not self.has_witness or not self._witnesses_had_their_turn(step):
            return
        self._forecast_for = targets
        timing = self.timing_at_present_rate(self.forecast())
        if not run.stop.is_set and timing.seconds > min(run.tuning.long_job_seconds, run.seconds_left):
            run.watcher.forecast(self.distance, timing.nodes, timing.seconds, self._question.symbol)
