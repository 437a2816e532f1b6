"""The claim `class`: the lightest operator that is equivalent to a given one."""

from certify.algebra.words import Word, sum_rows
from certify.codes.pauli_columns import to_columns
from certify.problem import Problem
from certify.prover.claims.least_weight import LeastWeightClaim, Subproblem, checks_of_side
from certify.prover.claims.request import ClaimRequest
from certify.prover.claims.subject import OPERATOR_KINDS, Subject
from certify.prover.kinds.reduced import ONLY_PROBLEM


class ClassClaim(LeastWeightClaim):
    name = "class"

    def __init__(self, subject: Subject, request: ClaimRequest) -> None:
        super().__init__(subject, request)
        subject.require_kind(OPERATOR_KINDS, "each of its codewords is a class of its own")
        assert request.logical_class is not None
        label, operator = subject.logical_named(request.logical_class)
        self.subproblems = [_subproblem(subject, operator)]
        self.operators = {"operator": operator}
        self.refusal = f"no set of faults flips {label} alone, unseen"


def _subproblem(subject: Subject, operator: Word) -> Subproblem:
    whole, flipped = subject.whole, subject.flipped_by(operator)
    if (sided := subject.side_of(operator)) is None:
        members = () if subject.kind == "circuit" else (to_columns(subject.n, operator),)
        return Subproblem(ONLY_PROBLEM, _class_problem(whole, flipped, members), members, whole.observables)
    home, qubits = sided
    side = subject.reduced.problems[home]
    k = len(side.observables)
    # The whole problem's observables are L_X and then L_Z, and the class makes checks of all of them but one.
    first_added = len(whole.checks) + (k if home == "x" else 0)
    checks = checks_of_side(subject, home) + [(row,) for row in range(first_added, first_added + k - 1)]
    problem = _class_problem(side, tuple(row % k for row in flipped), (qubits,))
    return Subproblem(home, problem, (qubits,), side.observables, checks)


def _class_problem(problem: Problem, flipped: Word, members: tuple[Word, ...]) -> Problem:
    """Its logicals flip exactly these observables. `members` are some of them."""
    observables, first, others = problem.observables, flipped[0], set(flipped[1:])
    rows = (row for row in range(len(observables)) if row != first)
    added = tuple(sum_rows(observables, (row, first) if row in others else (row,)) for row in rows)
    return Problem(problem.width, problem.checks + added, (observables[first],), problem.null_words, members)
