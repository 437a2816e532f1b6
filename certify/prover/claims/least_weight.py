"""Bounds the least weight of a problem that is derived from the whole problem of an input.

A certificate states such a problem on three columns a qubit, whatever the code. For a CSS code, the work is done on a
side wherever it can be, and the rules Split and Project lead there.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from certify.algebra.words import Matrix, Sums, Word
from certify.codes.css import SIDES
from certify.codes.pauli_columns import to_columns, to_pauli
from certify.distance.checkpoint import fingerprint
from certify.distance.derived import DerivedStructure, signature_by
from certify.distance.method import Proof, Work
from certify.distance.projection.project import ProjectProof
from certify.distance.projection.projection import Projection
from certify.distance.projection.split import SplitProof
from certify.distance.solver import Question, Solver
from certify.distance.structure import Structure
from certify.errors import InputError
from certify.problem import Problem
from certify.prover.claims.claim import ClaimProver, WrittenClaim
from certify.prover.claims.subject import Subject
from certify.prover.kinds.reduced import ONLY_PROBLEM
from certify.prover.rules import GENERAL_VERSION, searches_in, write_proof


class Subproblem(NamedTuple):
    """A part of a derived problem, on the columns of one of the input's own problems."""

    home: str
    """Names that problem."""
    problem: Problem
    kept: Matrix
    """A symmetry must keep the span of these words, as their products with the `pairing` rows show it."""
    pairing: Matrix
    projected_checks: Sums | None = None
    """For a side: which of the derived problem's checks it has."""
    split_observables: Sums = ()
    """If there are two sides: which of the derived problem's rows are its observables."""


def flipping_subproblems(subject: Subject, operators: Matrix) -> list[Subproblem]:
    """The logicals that anticommute with one of the operators."""
    sided = [subject.side_of(operator) for operator in operators]
    if None in sided:
        whole, rows = subject.whole, subject.rows_of(operators)
        return [
            Subproblem(ONLY_PROBLEM, Problem(whole.width, whole.checks, rows, whole.null_words), rows, whole.logicals)
        ]
    subproblems = []
    for home in SIDES:
        side, first_row = subject.reduced.problems[home], len(subject.whole.checks)
        opposite = {index: each[1] for index, each in enumerate(sided) if each and each[0] != home}
        if rows := tuple(opposite.values()):
            problem = Problem(side.width, side.checks, rows, side.null_words)
            observables = [(first_row + index,) for index in opposite]
            subproblems.append(
                Subproblem(home, problem, rows, side.logicals, checks_of_side(subject, home), observables)
            )
    return subproblems


def checks_of_side(subject: Subject, side: str) -> list[Word]:
    """Where they stand in the whole problem, which has H_X first."""
    x_rows = len(subject.reduced.problems["z"].checks)
    return [(row,) for row in (range(x_rows, len(subject.whole.checks)) if side == "x" else range(x_rows))]


@dataclass(frozen=True)
class _Part:
    subproblem: Subproblem
    structure: Structure
    projection: Projection | None
    """If Project drops or merges some of a side's columns."""

    def projected(self, words: list[Word]) -> list[Word]:
        return words if self.projection is None else list(map(self.projection.image, words))


class LeastWeight:
    """With `at_least`, the work ends once that much is proved or refuted."""

    def __init__(
        self,
        subject: Subject,
        distance: Solver,
        symbol: str,
        subproblems: list[Subproblem],
        hints: Matrix = (),
        at_least: int | None = None,
    ) -> None:
        self._subject, self._distance, self._symbol = subject, distance, symbol
        parts = [self._part(subproblem) for subproblem in subproblems]
        self._parts = {part.structure.name: part for part in parts}
        known = {
            subproblem.home: [*hints, *_known_logicals(subject, distance, subproblem)] for subproblem in subproblems
        }
        question = Question(
            problems={name: part.structure.problem for name, part in self._parts.items()},
            labels={},
            hints=[word for part in parts for word in part.projected(known[part.subproblem.home])],
            at_least=at_least,
            symbol=symbol,
            known_lower=distance.distance.lower,
            structures={name: part.structure for name, part in self._parts.items()},
        )
        self.solver = Solver(question, subject.run)

    @property
    def lower(self) -> int:
        return max(self._distance.distance.lower, self.solver.distance.lower)

    def witnesses(self) -> Iterator[tuple[Subproblem, Word]]:
        """The lightest known logical of each subproblem that has one."""
        for name, part in self._parts.items():
            if (word := self.solver.bounds[name].witness) and part.projection:
                word = part.projection.lift(word)
            if word:
                yield part.subproblem, word

    def write_lower(self) -> WrittenClaim:
        """The keys `lower` and `proof`."""
        if self.lower == self._distance.distance.lower:
            return by_distance(self._distance)
        proofs = [(part.subproblem, self._proof_of(name)) for name, part in self._parts.items()]
        proof = proofs[0][1]
        if len(proofs) > 1:
            proof = SplitProof(self.lower, [(subproblem.split_observables, inner) for subproblem, inner in proofs])
        entry = {"lower": self.lower, "proof": write_proof(proof, GENERAL_VERSION)}
        return WrittenClaim(entry, list(searches_in(proof)))

    def _proof_of(self, name: str) -> Proof:
        proof, checks = self.solver.bounds[name].proof, self._parts[name].subproblem.projected_checks
        return proof if checks is None else ProjectProof(proof.lower, checks, proof)

    def _part(self, subproblem: Subproblem) -> _Part:
        problem, run = subproblem.problem, self._subject.run
        # Saved work must not carry over to other operators.
        name = f"{self._symbol}-{subproblem.home}-{fingerprint([problem.checks, problem.observables])[:16]}"
        parent = self._distance.bounds.get(subproblem.home)
        label = parent.structure.label if parent else "the code"
        if subproblem.projected_checks is not None and len(set(problem.columns) - {()}) < problem.width:
            projection = Projection(problem, [(row,) for row in range(len(problem.checks))])
            return _Part(subproblem, Structure(projection.problem, name, label, run), projection)
        if parent is None or not parent.problem.lists_kernel:
            return _Part(subproblem, Structure(problem, name, label, run), None)
        signature = signature_by(subproblem.pairing, problem.width)
        return _Part(
            subproblem, DerivedStructure(problem, name, run, parent.structure, subproblem.kept, signature), None
        )


def _known_logicals(subject: Subject, distance: Solver, subproblem: Subproblem) -> list[Word]:
    home = subject.reduced.problems.get(subproblem.home, subject.whole)
    words = [*subproblem.problem.logicals, *home.logicals, *subject.reduced.hints]
    words += [bounds.witness for bounds in distance.bounds.values() if bounds.witness]
    return list(filter(subproblem.problem.is_logical, words))


def by_distance(distance: Solver) -> WrittenClaim:
    return WrittenClaim({"lower": distance.distance.lower, "proof": {"rule": "distance"}}, [])


class LeastWeightClaim(ClaimProver):
    """A claim that is a bound on one derived problem. A subclass sets these three."""

    subproblems: list[Subproblem]
    operators: dict[str, Any]
    """Its keys besides those of the bound."""
    refusal: str
    """For when the problem has no logical, as only a circuit's can."""
    _least: LeastWeight | None = None

    def solve(self, distance: Solver, most_cost: float = math.inf) -> None:
        solver = self._least_weight(distance).solver
        solver.solve(most_cost)
        self._require_witness(solver)
        self.finished = solver.finished

    def forecast(self, distance: Solver) -> list[Work]:
        solver = self._least_weight(distance).solver
        solver.look_for_witnesses()
        return solver.forecast()

    def write(self, distance: Solver) -> WrittenClaim:
        least = self._least_weight(distance)
        self._require_witness(least.solver)
        subproblem, witness = min(least.witnesses(), key=lambda found: len(found[1]))
        if subproblem.projected_checks is not None:
            witness = tuple(3 * qubit + (0 if subproblem.home == "x" else 2) for qubit in witness)
        elif self.subject.kind != "circuit":
            witness = to_columns(self.subject.n, to_pauli(self.subject.n, witness))
        entry, searches = least.write_lower()
        return WrittenClaim(self.operators | {"upper": len(witness), "witness": list(witness)} | entry, searches)

    def _require_witness(self, solver: Solver) -> None:
        if not any(bounds.find_any_witness() for bounds in solver.bounds.values()):
            raise InputError(f"{self.subject.source.name}: {self.refusal}")

    def _least_weight(self, distance: Solver) -> LeastWeight:
        self._least = self._least or LeastWeight(self.subject, distance, self.name, self.subproblems)
        return self._least
