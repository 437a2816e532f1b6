"""The Cycle rule: when each column lies in at most two checks, a shortest cycle of a graph is a lightest logical."""

from dataclasses import dataclass

from certify.distance.method import Aim, Finding, Method, Proof, Step, Work
from certify.light_words.cycles import is_graphlike, shortest_logical


@dataclass(frozen=True)
class CycleProof(Proof):
    pass


class CycleMethod(Method):
    def applies(self) -> bool:
        return self.tuning.cycles and is_graphlike(self.problem.checks)

    def plan(self, lower: int, aim: Aim) -> Step | None:
        return Step(aim.target - 1, 0, self.settle, is_last=True)

    def forecast(self, lower: int, target: int) -> list[Work]:
        return []

    def settle(self) -> Finding:
        problem = self.problem
        self.run.watcher.progress(f"finding the shortest cycle of {self.structure.label}")
        logical = shortest_logical(problem.width, problem.checks, problem.observables)
        # With no logical, every bound holds.
        return Finding(CycleProof(len(logical) if logical else problem.width + 1), logical)
