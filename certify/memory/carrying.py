"""Carries the proof about a side's hooks over to the faults of a written circuit, so that it is not searched twice.

The circuit's own detectors are added up, and the proof is used only if that gives exactly the problem that was proved.
"""

from collections.abc import Iterable
from dataclasses import replace

from certify.algebra.words import Sums, Word
from certify.distance.context import RunContext
from certify.distance.method import Finding, Proof
from certify.distance.projection.project import ProjectProof
from certify.distance.projection.projection import Projection
from certify.distance.search.method import SearchProof
from certify.distance.symmetry.permutations import Permutation, compose, image, images, inverse
from certify.memory.trials import ProvedOrders, solve_afresh
from certify.problem import Problem
from certify.runtime.stop import Stop


def carried_over(proved: ProvedOrders, sums: Sums, faults: Problem, run: RunContext) -> Finding:
    """`sums` lists the detectors of each check that sees these hooks."""
    projection = Projection(faults, sums)
    folded, known = projection.problem, proved.hooks.problem
    if len(folded.checks) != len(known.checks) or sorted(folded.columns) != sorted(known.columns):
        return Finding()
    place = {rows: column for column, rows in enumerate(folded.columns)}
    renumbering = tuple(place[rows] for rows in known.columns)
    witnesses = list(images(renumbering, dict.fromkeys([proved.witness, proved.hooks.without_hooks])))
    if isinstance(proved.proof, SearchProof):
        proof: Proof = _renumbered(proved.proof, renumbering, folded)
    else:
        proof = _proved_again(folded, proved.proof.lower, witnesses, run)
    lifted = min(filter(None, map(projection.lift, witnesses)), key=len, default=None)
    return Finding(ProjectProof(proof.lower, sums, proof) if proof.lower > 1 else None, lifted)


def _renumbered(proof: SearchProof, renumbering: Permutation, problem: Problem) -> SearchProof:
    plan, back = proof.plan, inverse(renumbering)
    plan = replace(
        plan,
        symmetries=tuple(compose(compose(back, each), renumbering) for each in plan.symmetries),
        found_caps=tuple(images(renumbering, plan.found_caps)),
        surcharges=tuple(plan.surcharges[column] for column in back) if plan.surcharges else (),
        roots=tuple(image(renumbering, root) for root in plan.roots),
    )
    return replace(proof, problem=problem, plan=plan)


def _proved_again(problem: Problem, lower: int, hints: Iterable[Word], run: RunContext) -> Proof:
    """Another rule won because it was cheap, so it may run once more even when time is up."""
    unhurried = replace(run, stop=Stop(), deadline=float("inf"))
    return solve_afresh(problem, "one folded round", hints, lower, unhurried).proof
