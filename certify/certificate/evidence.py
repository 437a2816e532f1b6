"""The `distance`, `notes` and `log` parts of a certificate, from what the solver established."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from certify.certificate.certificate import FIRST_VERSION, SpooledLog
from certify.codes.css import SIDES, Side
from certify.distance.engine import Tree
from certify.distance.proof_log import LogStoppedError, bounded_log, full_log
from certify.distance.run import Run
from certify.distance.solver import Bound, Solver

LogSize = int | Literal["full"]
DEFAULT_LOG_SIZE = 700_000
VERSION_WITH_SURCHARGES = 2


@dataclass
class Evidence:
    version: int = FIRST_VERSION
    """The lowest version of the format that holds these proofs, so that older verifiers read what they can."""
    distance: dict[str, Any] | None = None
    logs: dict[Side, Iterable[str]] = field(default_factory=dict)
    nodes: dict[Side, int] = field(default_factory=dict)
    has_log_asked_for: bool = True


def gather_evidence(solver: Solver, log_size: LogSize, folder: Path | None, run: Run) -> Evidence:
    """A full log is spooled in `folder`. If the run is stopped first, a log of the usual size stands in for it."""
    evidence = Evidence()
    trees = {side: bound.plan.tree for side, bound in solver.bounds.items() if bound.plan is not None}
    surcharges = {side: tree.engine.surcharges for side, tree in trees.items() if tree.engine.surcharges}
    evidence.distance = {
        side: {
            "lower": bound.lower,
            "upper": len(bound.witness),
            "witness": list(bound.witness),
            "proof": _proof(solver, bound),
        }
        for side, bound in solver.bounds.items()
    }
    if surcharges:
        evidence.version = VERSION_WITH_SURCHARGES
        zeros = bytes(max(map(len, surcharges.values())))
        for side in SIDES:
            if (proof := evidence.distance[side]["proof"])["rule"] == "search":
                proof["surcharges"] = list(surcharges.get(side, zeros))
    evidence.nodes = {side: solver.bounds[side].levels[-1][1] for side in trees}
    run.watcher.progress("writing the log")
    for side, tree in trees.items():
        if log_size == "full":
            try:
                evidence.logs[side] = SpooledLog(_watched_full_log(tree, evidence.nodes[side], side, run), folder)
                continue
            except LogStoppedError:
                pass
        size = DEFAULT_LOG_SIZE if log_size == "full" else log_size
        evidence.logs[side], explicit = bounded_log(tree, evidence.nodes[side], size // len(trees))
        if log_size == "full" and not explicit:
            evidence.has_log_asked_for = False
            run.watcher.notify(f"stopped before the full log was written: the {side.upper()} side's needs replay")
    return evidence


def _watched_full_log(tree: Tree, nodes: int, side: Side, run: Run) -> Iterator[str]:
    for fraction, chunks in full_log(tree, nodes, run.local, run.stop):
        run.watcher.progress(f"writing the full log of the {side.upper()} side", fraction)
        yield from chunks


def _proof(solver: Solver, bound: Bound) -> dict[str, Any]:
    if bound.lower == 1:
        return {"rule": "trivial"}
    if bound.by_cycles:
        return {"rule": "cycle"}
    search, plan = bound.search, bound.plan
    if search is None:
        return {"rule": "exchange", "permutation": solver.exchange}
    # Without a plan, parity alone gives the bound 2.
    return {
        "rule": "search",
        "parity": search.parity,
        "symmetries": search.generators if plan else [],
        "derived": search.derived if plan else [],
        "overlap": search.overlap if plan and plan.uses_overlap else [],
        "roots": plan.tree.roots.words if plan else [],
    }
