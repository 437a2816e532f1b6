"""The whole problem of an input, with its rows in the order of `lean/Certify/Whole/`."""

from __future__ import annotations

from functools import cached_property

from ....verifier.verify import Json, Matrix, Problem, Word, add_words, anticommuting_columns, kind_of
from ...claim import basis_rows
from ...encoding import Value
from ..proofs import proof_hint
from ..sums import sum_of


class Whole:
    def __init__(self, document: Json, problems: list[Problem]) -> None:
        self.document = document
        self.kind = kind_of(document)
        self.code = document["code"]
        self.problems = problems

    @cached_property
    def basis(self) -> Matrix:
        """The operators whose rows are the observables."""
        if self.kind == "circuit":
            return [[observable] for observable in range(self.code["observables"])]
        x, z = basis_rows(self.document, "LX"), basis_rows(self.document, "LZ")
        return self._as_paulis(x, z) if self.kind == "css" else [*x, *z]

    @cached_property
    def problem(self) -> Problem:
        if self.kind != "css":
            return self.problems[0]
        stabilizers = self._as_paulis(self.code["HX"], self.code["HZ"])
        return Problem(3 * self.code["n"], self.rows_of(stabilizers), self.rows_of(self.basis))

    def _as_paulis(self, x: Matrix, z: Matrix) -> Matrix:
        return [*x, *([self.code["n"] + qubit for qubit in row] for row in z)]

    def rows_of(self, operators: Matrix) -> list[list[int]]:
        if self.kind == "circuit":
            return [sum_of(self.problem.observables, operator) for operator in operators]
        return [list(anticommuting_columns(operator, self.code["n"])) for operator in operators]

    def flipped_by(self, operator: Word) -> list[int]:
        """The indices of some rows of the basis."""
        if self.kind == "circuit":
            return list(operator)
        n = self.code["n"]
        swapped = {(place + n) % (2 * n) for place in operator}
        return [index for index, row in enumerate(self.basis) if len(swapped.intersection(row)) % 2]

    def witness_of(self, columns: Word) -> list[int]:
        """For a code, Lean takes the product of the columns as a Pauli."""
        if self.kind == "circuit":
            return list(columns)
        n = self.code["n"]
        letters = ([0], [0, n], [n])
        return add_words([column // 3 + offset for offset in letters[column % 3]] for column in columns)

    def proofs_of(self, claim: Json, checks: Matrix, observables: Matrix) -> list[Value]:
        """The proof for the problem with these further checks, and these observables, unless it needs none."""
        if is_by_distance(claim):
            return []
        rows = [*self.problem.checks, *self.rows_of(checks)]
        problem = Problem(self.problem.width, rows, self.rows_of(observables))
        return [proof_hint(problem, claim["lower"], claim["proof"])]


def is_by_distance(claim: Json) -> bool:
    return bool(claim["proof"]["rule"] == "distance")
