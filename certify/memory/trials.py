"""Tests the orders of one side against a target: first by sampling, which is quick, and then with the prover."""

import math
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from certify.algebra.words import Word
from certify.distance.bounds import Bounds
from certify.distance.checkpoint import Checkpoint
from certify.distance.context import RunContext
from certify.distance.method import Proof
from certify.distance.solver import Question, Solver
from certify.light_words.descents import COST_IN_PLAIN_ROUNDS, DescendingSampler
from certify.light_words.logicals import LogicalSampler
from certify.memory.gates import Gates, Orders
from certify.memory.hooks import Failure, Hook, HookProblem, hooks_of
from certify.memory.tuning import (
    FIRST_PROOF_NS,
    GROWTH_PER_WEIGHT,
    LEAST_SAMPLING_NS,
    LONGEST_BATCH_NS,
    PROOF_SETUP_NS_PER_COLUMN,
    SAMPLING_SHARE,
    SETUP_NS_PER_ENTRY,
)
from certify.problem import Problem


@dataclass(frozen=True)
class ProvedOrders:
    hooks: HookProblem
    proof: Proof
    witness: Word
    """The lightest logical of `hooks.problem` that was met."""


def solve_afresh(
    problem: Problem,
    label: str,
    hints: Iterable[Word],
    at_least: int | None,
    run: RunContext,
    most_cost: float = math.inf,
) -> Bounds:
    """Gives the run a new checkpoint, since one holds the work on one problem even when it has no file."""
    run.checkpoint = Checkpoint(None, [], run.watcher.notify)
    solver = Solver(Question({label: problem}, {label: label}, hints, at_least=at_least), run)
    solver.solve(most_cost)
    return solver.bounds[label]


class Trials:
    """`qubits` is the side's problem in the code, and `lightest` a logical of it.

    Whatever fails is added to `failures`. `cost` counts nominal nanoseconds, and so is the same on every run.
    """

    def __init__(self, gates: Gates, qubits: Problem, lightest: Word, label: str, run: RunContext) -> None:
        self.failures: list[Failure] = []
        self.cost = 0.0
        self.tried = 0
        self._hook_problem = partial(HookProblem, gates, qubits, lightest)
        self._label = label
        self._run = run
        self._sifted: dict[tuple[frozenset[Hook], int], tuple[HookProblem, Word]] = {}
        self._proved: dict[frozenset[Hook], ProvedOrders] = {}
        self._proof_costs = {0: 0.0}

    def expected_proof_cost(self, target: int) -> float:
        known = max(bound for bound in self._proof_costs if bound <= target)
        return self._proof_costs[known] * (GROWTH_PER_WEIGHT if known < target else 1)

    def first_bound(self, orders: Orders) -> ProvedOrders:
        """What can be proved of these orders at little cost."""
        hooks = self._hook_problem(orders)
        return self._solve(hooks, hooks.without_hooks, None, FIRST_PROOF_NS)

    def survives_sampling(self, orders: Orders, target: int) -> bool:
        key = hooks_of(orders)
        if (key, target) in self._sifted or self._is_proved(key, target):
            return True
        self.tried += 1
        hooks = self._hook_problem(orders)
        self.cost += SETUP_NS_PER_ENTRY * sum(map(len, hooks.problem.columns))
        lightest = self._sampled(hooks, hooks.without_hooks, target)
        if len(lightest) < target:
            self.failures.append(hooks.failure(lightest, target))
            return False
        self._sifted[key, target] = hooks, lightest
        return not self._run.stop.is_set

    def prove(self, orders: Orders, target: int) -> ProvedOrders | None:
        """None if they fail, or the run is stopped."""
        key = hooks_of(orders)
        if self._is_proved(key, target):
            return self._proved[key]
        if not self.survives_sampling(orders, target):
            return None
        found = self._solve(*self._sifted.pop((key, target)), target)
        if len(found.witness) < target:
            self.failures.append(found.hooks.failure(found.witness, target))
        return found if found.proof.lower >= target else None

    def with_lighter_witness(self, proved: ProvedOrders) -> ProvedOrders:
        """A proof stops at its target. Sampling a little more mostly shows that the distance is no higher."""
        return replace(proved, witness=self._sampled(proved.hooks, proved.witness, proved.proof.lower + 1))

    def _is_proved(self, key: frozenset[Hook], target: int) -> bool:
        return key in self._proved and self._proved[key].proof.lower >= target

    def _sampled(self, hooks: HookProblem, lightest: Word, target: int) -> Word:
        """Ends at the first logical below the target. Batches double in length, since most orders fail at once."""
        if len(lightest) < target:
            return lightest
        problem = hooks.problem
        logicals = LogicalSampler(problem.width, problem.checks, problem.observables)
        round_cost = COST_IN_PLAIN_ROUNDS * logicals.round_cost
        budget = max(LEAST_SAMPLING_NS, SAMPLING_SHARE * self.expected_proof_cost(target))
        sizes: list[int] = []
        while budget > 0:
            sizes.append(min(2 * sizes[-1] if sizes else 2, 1 + int(LONGEST_BATCH_NS / round_cost)))
            budget -= logicals.start_cost + sizes[-1] * round_cost
        run, sampler = self._run, DescendingSampler(logicals, hooks.links)
        with closing(run.searchers.in_order(sampler.lightest, enumerate(sizes), run.stop)) as words:
            for rounds, word in zip(sizes, words, strict=False):
                self.cost += logicals.start_cost + rounds * round_cost
                lightest = min(lightest, word or lightest, key=len)
                if len(lightest) < target:
                    break
        return lightest

    def _solve(self, hooks: HookProblem, hint: Word, target: int | None, most_cost: float = math.inf) -> ProvedOrders:
        run = replace(self._run, spent_cost=0.0)
        bounds = solve_afresh(hooks.problem, self._label, [hint], target, run, most_cost)
        found = ProvedOrders(hooks, bounds.proof, bounds.witness or hint)
        self.cost += run.spent_cost + PROOF_SETUP_NS_PER_COLUMN * hooks.problem.width
        if bounds.lower >= (target or 1):
            self._proved[hooks_of(hooks.orders)] = found
            self._proof_costs[bounds.lower] = run.spent_cost
        return found
