"""What a claim beyond the distance is about: an input's problems, and operators on it."""

from functools import cached_property

from certify.algebra.words import Matrix, Word, sum_rows, wrong_product
from certify.codes.css import LogicalBasis
from certify.codes.kinds import DESCRIPTIONS
from certify.codes.pauli import swap_parts, to_parts
from certify.codes.pauli_columns import anticommuting_rows, to_pauli
from certify.codes.reductions import pauli_problem
from certify.distance.context import RunContext
from certify.errors import InputError
from certify.formats.operators import NamedOperator, OperatorText
from certify.formats.source import Source
from certify.problem import Problem
from certify.prover.kinds.reduced import ONLY_PROBLEM, Reduced

OPERATOR_KINDS = ("css", "stabilizer", "subsystem", "circuit")


class Subject:
    """With `keeps_names`, X3 is a row of the basis that came with the code, and otherwise of the certificate's."""

    def __init__(self, source: Source, reduced: Reduced, run: RunContext, keeps_names: bool) -> None:
        self.source, self.reduced, self.run = source, reduced, run
        self.kind = reduced.kind
        self.n = reduced.n or 0
        self._keeps_names = keeps_names

    def require_kind(self, kinds: tuple[str, ...], reason: str) -> None:
        if self.kind not in kinds:
            raise InputError(f"{self.source.name} is {DESCRIPTIONS[type(self.source.code)]}, and {reason}")
        self.require_logicals()

    def require_logicals(self) -> None:
        if not self.reduced.problems:
            raise InputError(f"{self.source.name} has k = 0, and so no logical to make a claim about")

    @cached_property
    def whole(self) -> Problem:
        """One problem whose logicals are all those of the input. A CSS code is taken as a stabilizer code."""
        if self.kind != "css":
            return self.reduced.problems[ONLY_PROBLEM]
        x, z = self.reduced.problems["x"], self.reduced.problems["z"]
        stabilizers = z.checks + swap_parts(self.n, x.checks)
        return pauli_problem(self.n, stabilizers, stabilizers, LogicalBasis(x.logicals, swap_parts(self.n, z.logicals)))

    @cached_property
    def basis(self) -> Matrix:
        """The certificate's, as Paulis: L_X and then L_Z."""
        return tuple(to_pauli(self.n, logical) for logical in self.whole.logicals)

    def logical_named(self, text: OperatorText, must_be_bare: bool = False) -> NamedOperator:
        """Refuses what is no logical. A bare one commutes with the gauge group, and not only with its centre."""
        if self.kind == "circuit":
            operator = text.on_circuit(len(self.whole.observables))
            if not operator.word:
                raise InputError(f"{operator.label} is no logical: its observables cancel")
            return operator
        operator = text.on_code(self.n, self._named_basis)
        refusal = f"{operator.label} is no logical operator of {self.source.name}: "
        checks, odd = len(self.whole.checks), self._odd_rows(operator.word)
        if odd and odd[0] < checks:
            raise InputError(f"{refusal}it anticommutes with {self._name_of_check(odd[0])}")
        if not odd:
            group = "gauge operator" if self.kind == "subsystem" else "stabilizer"
            raise InputError(f"{refusal}it is {f'a {group}' if operator.word else 'the identity'}")
        is_gauged = must_be_bare and self.kind == "subsystem"
        if is_gauged and wrong_product(
            self.whole.null_words, self.rows_of([operator.word]), 3 * self.n, identity=False
        ):
            raise InputError(f"{operator.label} is no bare logical: it anticommutes with a gauge generator")
        return operator

    def flipped_by(self, operator: Word) -> Word:
        """The observables of the whole problem that a logical flips."""
        if self.kind == "circuit":
            return operator
        return tuple(row - len(self.whole.checks) for row in self._odd_rows(operator))

    def rows_of(self, operators: Matrix | list[Word]) -> Matrix:
        """For each, the columns of the whole problem that flip it."""
        if self.kind == "circuit":
            return tuple(sum_rows(self.whole.observables, operator) for operator in operators)
        return anticommuting_rows(self.n, operators)

    def side_of(self, pauli: Word) -> tuple[str, Word] | None:
        """For an operator of a CSS code that is all X or all Z: which, and its qubits."""
        x_part, z_part = to_parts(self.n, pauli)
        if self.kind != "css" or (x_part and z_part):
            return None
        return ("x", x_part) if x_part else ("z", z_part)

    def _odd_rows(self, pauli: Word) -> Word:
        x_part, z_part = to_parts(self.n, pauli)
        return sum_rows(self.whole.columns, [*(3 * qubit for qubit in x_part), *(3 * qubit + 2 for qubit in z_part)])

    def _name_of_check(self, row: int) -> str:
        if self.kind != "css":
            return "a stabilizer" if self.kind == "subsystem" else f"stabilizer {row} (counting from 0)"
        x_rows = len(self.reduced.problems["z"].checks)
        return f"row {row} of H_X" if row < x_rows else f"row {row - x_rows} of H_Z"

    @cached_property
    def _named_basis(self) -> Matrix:
        source = self.source
        if not self._keeps_names or (source.basis is None and source.recipe is None):
            return self.basis
        if self.kind != "css":
            return self.basis if source.basis is None else source.basis.lx + source.basis.lz
        from certify.formats.checked_basis import checked_basis

        given = checked_basis(source)
        return given.lx + swap_parts(self.n, given.lz)
