"""The plan of a search as plain data. A checkpoint and a certificate both store it, and its tree follows from it."""

import math
from dataclasses import dataclass, fields

from certify.algebra.words import Matrix, all_sums
from certify.distance.batched import UnusablePlanError, are_words, require
from certify.distance.checkpoint import PlanData
from certify.distance.context import RunContext
from certify.distance.search.engine import BASE_PRICE, MAX_LIMIT, Engine, Tree
from certify.distance.search.roots import roots_from
from certify.distance.symmetry.permutations import Permutation, orbit_numbers
from certify.problem import Problem


@dataclass(frozen=True)
class SearchPlan:
    """docs/format.md says what each part means."""

    limit: int
    parity: bool
    symmetries: tuple[Permutation, ...] = ()
    check_sums: Matrix = ()
    cap_sums: Matrix = ()
    """The caps that are sums of the problem's listed null words."""
    found_caps: Matrix = ()
    surcharges: tuple[int, ...] = ()
    """One for each column, or empty for none."""
    roots: Matrix = ()
    """There are none at the limit 0, where parity alone gives the bound 2."""
    nodes: float = 0
    """The estimated size of the tree."""
    cost: float = 0

    @property
    def bound(self) -> int:
        """The lower bound that an exhausted tree gives."""
        return self.limit + 1 + (self.parity and self.limit % 2 == 0)

    def caps(self, problem: Problem) -> Matrix:
        return (*all_sums(problem.null_words, self.cap_sums), *self.found_caps)

    def rooted_columns(self, width: int) -> set[int]:
        """The images of the roots of one column."""
        orbit_of = orbit_numbers(self.symmetries, width)
        rooted = {orbit_of[root[0]] for root in self.roots if len(root) == 1}
        return {column for column, orbit in enumerate(orbit_of) if orbit in rooted}

    def tree(self, problem: Problem, run: RunContext) -> Tree:
        if built := run.trees.get((problem, self)):
            return built
        rows = (*problem.checks, *all_sums(problem.checks, self.check_sums))
        engine = Engine(problem.width, rows, self.caps(problem), problem.observables, run.tuning, self.surcharges)
        return Tree(engine, roots_from(self.roots, self.symmetries, problem.width), self.limit)


def read_search_plan(data: PlanData, problem: Problem) -> SearchPlan:
    plan, width = SearchPlan(**{each.name: data[each.name] for each in fields(SearchPlan)}), problem.width
    require(isinstance(plan.limit, int) and max(map(len, plan.roots)) <= min(2, plan.limit) <= plan.limit <= MAX_LIMIT)
    require(0 <= plan.nodes < math.inf and 0 <= plan.cost < math.inf)
    require(not plan.parity or problem.has_even_kernel)
    require(all(len(symmetry) == width and are_words([tuple(sorted(symmetry))], width) for symmetry in plan.symmetries))
    require(are_words(plan.check_sums, len(problem.checks)) and are_words(plan.cap_sums, len(problem.null_words)))
    require(are_words(plan.roots, width) and are_words(plan.found_caps, width))
    require(len(plan.surcharges) in (0, width) and are_words(zip(plan.surcharges), BASE_PRICE))
    if not all(map(plan.rooted_columns(width).issuperset, problem.observables)):
        raise UnusablePlanError("it was done for another logical basis")
    return plan
