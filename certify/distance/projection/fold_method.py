"""Proves a circuit's lower bound on folded rounds, and looks for its witness in a single round."""

from collections.abc import Iterator
from functools import cached_property, partial

from certify.algebra.words import Word
from certify.distance.method import Aim, Finding, Step
from certify.distance.projection.folds import fold, middle_round, time_lines
from certify.distance.projection.project import Candidate, ProjectMethod
from certify.distance.structure import Structure
from certify.distance.witness.budget import WitnessBudget


class FoldRounds(ProjectMethod):
    _witness_cost = 0.0

    def candidates(self) -> Iterator[Candidate]:
        if not self.tuning.folds or self.problem.lists_kernel:  # A code has no rounds.
            return
        rounds = max(map(len, self._lines), default=0)
        for period in self.tuning.fold_periods:
            if period <= rounds - self.tuning.unusual_rounds:
                label = "one folded round" if period == 1 else f"{period} folded rounds"
                yield Candidate(f"fold{period}", label, partial(fold, self._lines, period))

    def plan(self, lower: int, aim: Aim) -> Step | None:
        tuning, searched = self.tuning, self.run.spent_cost
        early = min(tuning.early_round_witness_share * searched, tuning.early_round_witness_ns)
        due = tuning.first_round_witness_ns + max(early, tuning.late_round_witness_share * searched)
        if due == self._witness_cost:
            return super().plan(lower, aim)
        cost, self._witness_cost = due - self._witness_cost, due
        return Step(0, 0, lambda: Finding(logical=self._witness_in_one_round(cost)))

    def look_for_witness(self, cost: float) -> Word | None:
        found = super().look_for_witness(cost / 2), self._witness_in_one_round(cost / 2)
        return min(filter(None, found), key=len, default=None)

    @cached_property
    def _lines(self) -> list[list[int]]:
        return time_lines(self.problem)

    @cached_property
    def _round(self) -> list[int]:
        return middle_round(self.problem, self._lines)

    @cached_property
    def _round_budget(self) -> WitnessBudget:
        name = f"{self.structure.name}/round"
        structure = Structure(self.problem.restricted_to(self._round), name, "one round", self.run)
        # A batch with fewer rounds may make no guess.
        return WitnessBudget(structure, self.run, least_rounds=2 * self.tuning.rounds_per_guess)

    def _witness_in_one_round(self, cost: float) -> Word | None:
        if not self._round:
            return None
        found = self._round_budget.spend(cost, self.run.describe("looking for lighter logicals within one round"))
        return None if found is None else tuple(self._round[place] for place in found)
