"""Tightens the bounds of some problems until those of the least distance meet, or the run is stopped.

Steps are chosen by counting nodes, so the result does not depend on the number of workers or on a restart. Only a
deadline that is too near changes them.
"""

import math
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from certify.algebra.words import Word
from certify.distance.bounds import Bounds, Methods, witness_nodes_before_last_step
from certify.distance.context import NOMINAL_NANOSECONDS_PER_NODE, RunContext
from certify.distance.cycles import CycleMethod, CycleProof
from certify.distance.method import Aim, Cost, Finding, Proof, Work, nodes_of
from certify.distance.methods import METHODS
from certify.distance.old_checkpoints import tuning_to_resume
from certify.distance.structure import FREE, ProofOptions, Structure
from certify.distance.symmetry.permutations import Permutation, image
from certify.interval import Interval
from certify.problem.problem import Problem

FORECAST_WITNESS_NODES = 2e7
FORECAST_WITNESS_TURNS = 16
LEAST_TRIAL_NODES = 1e6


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
        self._forecast_for: list[int] = []
        self._exchange: Permutation | None = None
        """When there is one, only the first problem is worked on."""
        self.bounds = {
            name: Bounds(Structure(problem, name, question.labels[name], run, question.options), methods, run)
            for name, problem in question.problems.items()
        }
        for word in sorted(question.hints, key=len):
            for bounds in self.bounds.values():
                if len(word) < bounds.upper and bounds.problem.is_logical(word):
                    bounds.offer(word)
        run.headline = self._describe

    @property
    def distance(self) -> Interval:
        every = self.bounds.values()
        return Interval(min(bounds.lower for bounds in every), min(bounds.upper for bounds in every))

    @property
    def has_witness(self) -> bool:
        return any(bounds.witness for bounds in self.bounds.values())

    @property
    def finished(self) -> bool:
        return not self._pending()

    def solve(self, most_nodes: float = math.inf, until: float = math.inf) -> None:
        """Stops short of any step that has more than `most_nodes`, and begins no exhaustive one after `until`."""
        self._prepare()
        while not self._run.stop.is_set and (pending := self._pending()):
            if math.isinf(most_nodes):
                self._warn_if_long()
            bounds = min(pending, key=lambda bounds: bounds.lower)
            is_decision = self._question.at_least is not None
            if self._run.planned_nodes >= LEAST_TRIAL_NODES and time.monotonic() >= until:
                return
            can_go_on = bounds.advance(Aim(self._target(bounds), most_nodes, len(pending), awaits_witness=is_decision))
            self._mirror()
            if not can_go_on:
                return

    def look_for_witnesses(self) -> None:
        """A witness that is too heavy by one makes a forecast three times too long.

        The problems take turns, so that none goes without if the run is stopped.
        """
        for _ in range(FORECAST_WITNESS_TURNS):
            for bounds in self._pending():
                bounds.look_for_witness(FORECAST_WITNESS_NODES / FORECAST_WITNESS_TURNS)
                self._mirror()

    def forecast(self) -> list[Work]:
        """The steps that are left, dearest first, if the best witnesses so far are lightest."""
        steps = [work for bounds in self._pending() for work in bounds.forecast(self._target(bounds))]
        return sorted(steps, key=lambda work: -work.nodes)

    def cost_at_present_rate(self, forecast: list[Work]) -> Cost:
        return Cost(nodes_of(forecast), self._run.seconds_for(nodes_of(forecast)))

    def rehearsed_cost(self, forecast: list[Work], seconds: float) -> Cost:
        """Spends about `seconds` on timing the dearest steps. The others are taken to run at their rate."""
        end, chosen = (
            time.monotonic() + seconds,
            [work for work in forecast if work.rehearse][: self._run.tuning.steps_rehearsed],
        )
        timed = Cost(0, 0)
        forecast_nodes = 0.0
        for index, work in enumerate(chosen):
            self._run.watcher.progress(self._run.describe("timing a sample of the rest"))
            if work.rehearse and (cost := work.rehearse((end - time.monotonic()) / (len(chosen) - index))):
                timed = Cost(timed.nodes + cost.nodes, timed.seconds + cost.seconds)
                forecast_nodes += work.nodes
        if not forecast_nodes:
            return self.cost_at_present_rate(forecast)
        scale = nodes_of(forecast) / forecast_nodes
        witnesses = witness_nodes_before_last_step(timed.nodes) * NOMINAL_NANOSECONDS_PER_NODE / 1e9
        return Cost(timed.nodes * scale, (timed.seconds + witnesses / self._run.searchers.slots) * scale)

    def _target(self, bounds: Bounds) -> int:
        upper = bounds.upper if self._question.each_problem else self.distance.upper
        wanted = self._question.at_least
        if wanted is None:
            return upper
        is_refuted = upper < wanted and self.has_witness
        return 1 if is_refuted else min(wanted, upper)

    def _pending(self) -> list[Bounds]:
        worked_on = list(self.bounds.values())[: 1 if self._exchange else None]
        return [bounds for bounds in worked_on if bounds.lower < self._target(bounds)]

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
                bounds.take_free_proofs()
        self._mirror()

    def _mirror(self) -> None:
        if self._exchange:
            first, second = self.bounds.values()
            first.offer(image(self._exchange, second.witness or ()))
            second.offer(image(self._exchange, first.witness or ()))
            second.accept(Finding(ExchangeProof(first.lower, self._exchange)))

    def _describe(self) -> str:
        return self.distance.describe() if self.has_witness else f"d >= {self.distance.lower}"

    def _warn_if_long(self) -> None:
        run, targets = self._run, [self._target(bounds) for bounds in self.bounds.values()]
        early = time.monotonic() - self._started < run.tuning.seconds_before_forecast
        if early or not run.knows_rate or targets == self._forecast_for:
            return
        if not self.has_witness:
            return
        self._forecast_for = targets
        cost = self.cost_at_present_rate(self.forecast())
        if not run.stop.is_set and cost.seconds > min(run.tuning.long_job_seconds, run.seconds_left):
            run.watcher.forecast(self.distance, cost.nodes, cost.seconds)
