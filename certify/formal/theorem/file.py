"""Lays out the file: a header, the specification, the claim, the checker's modules, the lemmas and the theorem."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...verifier.verify import Json, count_ones
from ..claim import claim_of
from ..encoding import Case, Value
from ..hints.kinds import reduction_of
from ..toolchain import LEAN_VERSION
from .bounds import plan_bound
from .grid import transposing_steps
from .modules import joined, source_of
from .plans import LemmaPlan, in_namespace, jobs_lemmas, one_lemma, sped_up
from .terms import definition, listed, term, wrapped

HEADER = f"""\
/-
A theorem about a code or a circuit, with its whole proof. `certify export` wrote this file.

To check it, run `lean` on it, with Lean {LEAN_VERSION}. It imports nothing. With elan, that is

    lean +leanprover/lean4:v{LEAN_VERSION} Theorem.lean

The theorem holds if Lean reports no error, and its one message lists no axiom besides `propext`, `Classical.choice`
and `Quot.sound`. Lean's kernel checks every step, and no compiled code is trusted.

To know what it says, read
  1. the specification, which comes next, and defines `Claim.Holds` in the terms of a textbook;
  2. the matrices and the `claim`, which follow it;
  3. the theorem, on the last lines: `claim.Holds`.
All that lies between the claim and the theorem is proof. A Lean file can run programs and change the meaning of what
follows, so if this one came from someone else, export it again from the certificate.
-/
set_option autoImplicit false
set_option maxRecDepth 100000
set_option maxHeartbeats 0"""

STEPS_TO_READ_A_ONE = 8
STEPS_TO_SORT_A_ONE = 5
SHARES = 16  # no reduction has more jobs than this that are worth a lemma of their own


class ClaimKind(NamedTuple):
    namespace: str
    module: str
    fields: str  # of its `Claim`
    rewrites: str  # what `speed_up` needs to reach the loops of its `reduce`


CSS_CHECKS = "Css.lowerBoundOfSide Exchange.check Exchange.carries"
PAULI_CHECKS = "Stabilizer.reduceGroup Stabilizer.checkGroup Paulis.commute Paulis.canonical"
KINDS = {
    "css": ClaimKind("Css", "Kinds.Css", "n k HX HZ LX LZ dX dZ", CSS_CHECKS),
    "stabilizer": ClaimKind("Stabilizer", "Kinds.Stabilizer", "n k S LX LZ d", PAULI_CHECKS),
    "subsystem": ClaimKind("Subsystem", "Kinds.Stabilizer", "n k r G LX LZ d", PAULI_CHECKS),
    "classical": ClaimKind("ClassicalCode", "Kinds.Classical", "n k H G d", "ClassicalCode.spansKernel"),
    "circuit": ClaimKind("Circuit", "Kernel.Faults", "detectors observables faults d", "rowsOf_eq"),
}


def plan_theorem(document: Json) -> LemmaPlan:
    """`document` is the verifier's. The plan's lemmas are the paragraphs of the whole file."""
    claim: Json = claim_of(document)
    steps = _reduction_steps(claim)
    hint, goals = reduction_of(document)
    assert isinstance(hint, Case)
    kind = KINDS[claim.name]
    plans = [plan_bound(problem, bound["lower"], bound["proof"]) for problem, bound in goals]
    modules = [kind.module, "Kernel.Algebra", "Kernel.Jobs", *(module for plan in plans for module in plan.modules)]

    def paragraphs() -> Iterator[str]:
        yield HEADER
        yield source_of("Spec").strip()
        yield "/-! # The claim -/\nnamespace Certify.Exported"
        yield from _matrices(kind, claim)
        named = (
            f"({name} := {_argument(name, value)})"
            for name, value in zip(kind.fields.split(), claim.fields, strict=True)
        )
        yield definition("claim", "Spec.Claim", f".{claim.name} {' '.join(named)}")
        yield "end Certify.Exported"

        yield "/-! # The proof: a checker, and why it is sound -/"
        yield from joined(modules, already=["Spec"])

        yield "/-! # The proof: what the checker is given -/\nnamespace Certify.Exported\nopen Kernel"
        fields = " ".join(map(_argument, kind.fields.split(), claim.fields))
        # If the claim is edited, this fails at once. The last theorem would run the checker to compare the two.
        yield f"theorem unedited : claim = .{claim.name} {fields} := rfl"
        arguments = [fields, *map(term, hint.fields)]
        yield definition("reduction", "Reduction", f"{kind.namespace}.reduce {' '.join(arguments)}")
        yield "namespace Algebra"
        yield sped_up("quicker", "reduction", ["reduction", f"{kind.namespace}.reduce", *kind.rewrites.split()])
        yield from jobs_lemmas("quicker.1.jobs", SHARES)
        yield "end Algebra"
        for index, ((problem, _), plan) in enumerate(zip(goals, plans, strict=True)):
            yield from in_namespace(f"Goal{index}", term((problem.width, problem.checks, problem.observables)), plan)
        proved = "".join(f".cons Goal{index}.bound <| " for index in range(len(plans)))
        yield (
            "theorem done : reduction.Done := Algebra.quicker.2 ▸\n"
            f"  ⟨Algebra.passed, Proved.all ({proved}.nil) (by decide +kernel)⟩"
        )
        yield f"theorem holds : (Spec.Claim.{claim.name} {fields}).Holds := {kind.namespace}.sound done"

        yield "/-! # The theorem -/\ntheorem certified : claim.Holds := (congrArg Spec.Claim.Holds unedited).mpr holds"
        yield "#print axioms certified"

    return LemmaPlan(steps + sum(plan.steps for plan in plans), modules, paragraphs)


def _reduction_steps(claim: Case) -> float:
    rows = [row for value in claim.fields if isinstance(value, list) for row in value]
    reading = STEPS_TO_READ_A_ONE * count_ones(rows)
    if claim.name == "circuit":
        return reading + one_lemma(STEPS_TO_SORT_A_ONE * count_ones(rows))
    width = max((row[-1] + 1 for row in rows if row), default=0)
    # A matrix that is transposed has at most half of the rows, and an elimination meets each pair of rows.
    return reading + transposing_steps(width // 4, rows) + one_lemma(len(rows) ** 2 / 3)


def _matrices(kind: ClaimKind, claim: Case) -> Iterator[str]:
    """They are written in full, a row to a line, so that they can be compared with the reader's own."""
    for name, value in zip(kind.fields.split(), claim.fields, strict=True):
        matrix = value.fields[0] if isinstance(value, Case) and value.name == "some" else value
        if isinstance(matrix, list):
            rows = "".join(f"\n{wrapped('  ' + listed(map(str, row)) + ',')}" for row in matrix)
            yield f"noncomputable def {name} : Spec.Rows := [{rows.removesuffix(',')}]"


def _argument(name: str, value: Value) -> str:
    if isinstance(value, Case):
        return (
            f"(some {name})" if value.name == "some" else f"({' '.join([f'.{value.name}', *map(str, value.fields)])})"
        )
    return str(value) if isinstance(value, int) else name
