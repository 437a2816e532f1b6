"""What a claim beyond the distance is about: an input whose own checks have passed, and operators on it."""

from __future__ import annotations

from functools import cached_property

from ..failures import Json, paced, require
from ..kinds.common import kind_of
from ..kinds.css import OTHER, Side, logical_rows
from ..kinds.pauli import anticommuting_columns, as_paulis, pauli_generators, pauli_problem, swap_x_and_z
from ..problem import Problem
from ..reading.limits import MAX_PROBLEM_ONES
from ..rules.proofs import Goal
from ..words import Matrix, Word, add_rows, check_ones


class Subject:
    """`problems` and `bounds` are those of the distance: under "x" and "z" for a CSS code, and otherwise under "d"."""

    def __init__(self, document: Json, goals: list[Goal]) -> None:
        self.document = document
        self.kind = kind_of(document)
        name, problem = goals[0].side, goals[0].problem
        self.problems: dict[str, Problem] = {name: problem}
        if isinstance(problem, Side):
            self.problems[OTHER[name]] = problem.other
        self.bounds = by_problem(self.kind, document["distance"])
        self.lower = min(bound["lower"] for bound in self.bounds.values())
        self.upper = min(bound["upper"] for bound in self.bounds.values())

    @cached_property
    def whole(self) -> Problem:
        """One problem whose logicals are all those of the input."""
        if self.kind != "css":
            return self.problems["d"]
        code = self.document["code"]
        return pauli_problem(pauli_generators(code), basis_paulis(self.document), code["n"])

    def flipped_by(self, operator: Word, where: str) -> list[int]:
        """The observables of the whole problem that the operator flips."""
        if self.kind == "circuit":
            return list(operator)
        n, checks = self.document["code"]["n"], len(self.whole.checks)
        odd = self.whole.odd_rows([3 * place if place < n else 3 * (place - n) + 2 for place in operator])
        require(all(row >= checks for row in odd), f"{where}: the operator anticommutes with a stabilizer")
        return [row - checks for row in odd]

    def flipping_problem(self, operators: Matrix, where: str) -> Problem:
        """Its logicals are those of the whole problem that flip one of the operators."""
        whole = self.whole
        if self.kind == "circuit":
            return Problem(whole.width, whole.checks, add_rows(operators, whole.observables, where, MAX_PROBLEM_ONES))
        n = self.document["code"]["n"]
        check_ones(operators)
        products = Problem(2 * n, swap_x_and_z(pauli_generators(self.document["code"]), n), [])
        for index, operator in enumerate(paced(operators)):
            require(products.passes_checks(operator), f"{where}: operator {index} anticommutes with a generator")
        return Problem(whole.width, whole.checks, [anticommuting_columns(operator, n) for operator in paced(operators)])

    def reduce_lower(self, problem: Problem, claim: Json, where: str) -> list[Goal]:
        """Each logical of the problem must be one of the whole problem, so that a bound on d holds for it too."""
        if claim["proof"]["rule"] != "distance":
            return [Goal(problem, claim["lower"], claim["proof"], where, claim["claim"])]
        require(claim["lower"] <= self.lower, f"{where}: Distance: `lower` is above the bound on d")
        return []


def by_problem(kind: str, value: Json) -> dict[str, Json]:
    """A CSS code has a pair of what any other kind has one of."""
    return dict(value) if kind == "css" else {"d": value}


def basis_paulis(document: Json) -> Matrix:
    """The rows of L_X and then those of L_Z, of any quantum code."""
    if kind_of(document) == "css":
        return as_paulis(logical_rows(document, "LX"), logical_rows(document, "LZ"), document["code"]["n"])
    return [*document["basis"]["LX"], *document["basis"]["LZ"]]
