"""What the methods that work in batches share: running those on all workers, and going on from a checkpoint.

A step is saved with its plan. So it can be finished whatever the planner would choose today, or after a time limit.
"""

import math
import time
from abc import abstractmethod
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Any, Generic, TypeVar

from certify.algebra.words import Word
from certify.distance.checkpoint import BatchTally, PlanData, fingerprint
from certify.distance.context import RunContext
from certify.distance.method import Aim, Method, Step, Work
from certify.distance.structure import Structure

Plan = TypeVar("Plan")


class UnusablePlanError(Exception):
    """Saved work is of no use here. The message says why, and follows "since"."""


class BatchedMethod(Method, Generic[Plan]):
    """The plan of a tally has the keys `problem` and `batches`, which are a hash and a count, and the method's own."""

    name: str
    """Opens the names of its tallies."""

    def __init__(self, structure: Structure, run: RunContext) -> None:
        super().__init__(structure, run)
        self._prefix = f"{self.name}:{structure.name}:"
        self._saved_plans: dict[int, Plan | None] = {}
        self._earlier_names: dict[int, list[str]] = {}
        for name in run.checkpoint.tallies:
            if name.startswith(self._prefix):
                self._earlier_names.setdefault(int(name.split(":")[2]), []).append(name)

    @abstractmethod
    def step_for(self, plan: Plan, aim: Aim) -> Step:
        """The step that carries out a plan."""

    @abstractmethod
    def read_plan(self, limit: int, data: PlanData) -> Plan:
        """Raises if it does not fit the problem. Its numbers reach C, so each must be checked."""

    @abstractmethod
    def old_plans(self, limit: int) -> Iterable[tuple[str, PlanData]]:
        """Before version 3, a checkpoint held only a hash. These are the plans that it may stand for, with theirs."""

    def saved_steps(self, lower: int, aim: Aim) -> list[Step]:
        limits = (limit for limit in self._earlier_names if lower <= limit < aim.target)
        plans = ((limit, self.saved_plan(limit)) for limit in limits)
        return [self.marked(self.step_for(plan, aim)) for limit, plan in plans if plan and not self.is_cut_short(limit)]

    def saved_plan(self, limit: int) -> Plan | None:
        """The plan under which an earlier run began this limit."""
        if limit in self._earlier_names and limit not in self._saved_plans:
            try:
                self._saved_plans[limit] = self._open(limit)
            except UnusablePlanError as reason:
                if self.run.stop.is_set:
                    return None  # Planning was cut short, and the next run may do better.
                self._saved_plans[limit] = None
                self.report_unusable(limit, str(reason))
            self.run.checkpoint.unopened.difference_update(self._earlier_names[limit])
        return self._saved_plans.get(limit)

    def marked(self, step: Step) -> Step:
        """The step, with the share of it that an earlier run has done."""
        if self.saved_plan(step.limit) is None:
            return replace(step, saved_share=0)
        tally = self.tally(step.limit)
        return replace(step, saved_share=tally.done / tally.plan["batches"] if tally.plan else 0)

    def tally(self, limit: int) -> BatchTally:
        return self.run.checkpoint.tally(f"{self._prefix}{limit}")

    def begin(self, limit: int, plan: PlanData) -> BatchTally:
        """A tally with nothing done, in place of any other for this limit."""
        problem = self._problem_hash if self.run.checkpoint.has_file else None
        tally = self.run.checkpoint.tallies[f"{self._prefix}{limit}"] = BatchTally(plan={"problem": problem, **plan})
        return tally

    def report_unusable(self, limit: int, reason: str) -> None:
        subject = f"the saved work on weight {limit} of {self.structure.label}"
        self.run.watcher.notify(f"{subject} cannot be used, since {reason}")

    def run_batches(
        self,
        limit: int,
        job: Callable[..., Any],
        batches: Iterable[tuple[Any, ...]],
        work: Work,
        activity: str,
    ) -> bool:
        """Goes on with the limit's tally, to its end or until it is cut short. False if it was stopped first.

        Results are taken in the order of their batches, so the logical does not depend on which ended first.
        """
        run, tally = self.run, self.tally(limit)
        count = tally.plan["batches"] if tally.plan else 0
        # Nodes are skipped without being counted. Batches are alike, so each stands for its share of the estimate.
        nodes_each, cost_each = math.ceil(work.nodes / count), work.cost / count
        description = run.describe(f"{activity} weight {limit} of {self.structure.label}")

        def tick() -> None:
            run.checkpoint.save_if_due()
            run.watcher.progress(description, tally.done / count, run.seconds_for(cost_each * (count - tally.done)))

        if self.is_cut_short(limit) or tally.done >= count:
            return True
        clock = time.monotonic()
        with closing(run.searchers.in_order(job, islice(batches, tally.done, None), run.stop, tick)) as results:
            for result in results:
                if count > run.searchers.slots:
                    run.timed_cost += cost_each
                    run.timed_seconds += time.monotonic() - clock
                    clock = time.monotonic()
                self.count_batch(tally, result, nodes_each)
                if self.is_cut_short(limit):
                    return True
        return tally.done == count

    def count_batch(self, tally: BatchTally, result: Any, nodes: int) -> None:
        """The result is the batch's lightest logical, or None."""
        tally.add(result, nodes)

    def is_cut_short(self, limit: int) -> bool:
        """Whether the other batches are of no more use, since a logical within the limit has been met."""
        lightest = self.tally(limit).lightest
        return lightest is not None and len(lightest) <= limit

    @cached_property
    def _problem_hash(self) -> str:
        """Where the null words are all listed, they tell the logicals, and any basis of observables will do."""
        problem = self.problem
        observables = None if problem.lists_kernel else problem.observables
        return fingerprint([problem.width, problem.checks, problem.null_words, observables])

    def _open(self, limit: int) -> Plan:
        if f"{self._prefix}{limit}" not in self._earlier_names[limit]:
            self._migrate(limit)
        tally = self.tally(limit)
        try:
            if tally.plan is None or tally.plan["problem"] != self._problem_hash:
                raise UnusablePlanError("it was done on another form of the problem")
            require(tally.done <= tally.plan["batches"] > 0)
            require(all(self.problem.is_logical(word) for _, word in tally.words))
            return self.read_plan(limit, tally.plan)
        except (ArithmeticError, LookupError, TypeError, ValueError):
            raise UnusablePlanError("its plan is damaged") from None

    def _migrate(self, limit: int) -> None:
        tallies = self.run.checkpoint.tallies
        for old_hash, plan in self.old_plans(limit):
            old = tallies.pop(f"{self._prefix}{limit}:{old_hash[:32]}", None) if not self.run.stop.is_set else None
            if old is not None:
                tallies[f"{self._prefix}{limit}"] = replace(old, plan={"problem": self._problem_hash, **plan})
                return
        raise UnusablePlanError("an earlier release stored no plan for it, and none that can be made now matches")


def require(condition: object) -> None:
    """For the checks of `read_plan`."""
    if not condition:
        raise ValueError


def are_words(words: Iterable[Word], width: int) -> bool:
    """Whether each lists some columns in increasing order."""
    return all(
        set(map(type, word)) == {int} and all(left < right for left, right in pairwise((-1, *word, width)))
        for word in words
    )
