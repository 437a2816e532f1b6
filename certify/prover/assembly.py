"""Puts a certificate together from an input's own parts and from what the solver established."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.distance.bounds import Bounds
from certify.distance.context import RunContext
from certify.distance.solver import Solver
from certify.prover.certificate import Certificate, Logs
from certify.prover.kinds.reduced import ONLY_PROBLEM, Reduced
from certify.prover.logs import LogSize, write_logs
from certify.prover.rules import GENERAL_VERSION, NEWEST_VERSION, oldest_version, searches_in, write_proof
from certify.prover.size_limits import excess_of
from certify.version import VERSION

if TYPE_CHECKING:
    from certify.prover.claims.claim import ClaimProver


def assemble(
    reduced: Reduced,
    parts: dict[str, Any],
    doubts: Sequence[str],
    solver: Solver | None,
    claims: Sequence[ClaimProver],
    log_size: LogSize,
    log_folder: Path | None,
    run: RunContext,
) -> Certificate:
    """There is no solver when k = 0. `doubts` are the warnings of the input."""
    every = solver.bounds if solver else {}
    version = oldest_version(bounds.proof for bounds in every.values())
    if reduced.kind != "css":
        version = max(version, GENERAL_VERSION)
    written = {claim.name: each for claim in claims if solver and (each := claim.write(solver))}
    if written:
        version = NEWEST_VERSION
    distance = {name: _bound(reduced, bounds, version) for name, bounds in every.items()}
    searches = [(name, search) for name, bounds in every.items() for search in searches_in(bounds.proof)]
    searches += [(name, search) for name, each in written.items() for search in each.searches]
    logs, has_logs_asked_for = write_logs([search for _, search in searches], log_size, log_folder, run)

    nodes: dict[str, int] = {}
    for name, search in searches:
        if search.plan.roots:
            nodes[name] = nodes.get(name, 0) + round(search.plan.nodes)
    notes: dict[str, Any] = {"tool": f"certify {VERSION}", "nodes": nodes}
    if ONLY_PROBLEM in distance:
        notes |= reduced.write_notes(tuple(distance[ONLY_PROBLEM]["witness"]))
    if doubts := [*doubts, *notes.pop("warnings", ())]:
        notes["warnings"] = doubts

    head: dict[str, Any] = {"version": version}
    laid_out: Logs = logs
    if version >= GENERAL_VERSION:
        head["kind"] = reduced.kind
    else:
        laid_out = {name: log for (name, _), log in zip(searches, logs, strict=True)}
    document = head | parts | {"distance": distance.get(ONLY_PROBLEM, distance) or None}
    if written:
        document["claims"] = [{"claim": name} | each.entry for name, each in written.items()]
    warnings = [warning for claim in claims for warning in claim.warnings]
    # The code itself fitted. The symmetries of its proof may not, but the search is too dear to throw away.
    warnings += filter(None, [excess_of(document)])
    is_finished = (solver is None or solver.finished) and all(claim.finished for claim in claims)
    faults = reduced.problems[ONLY_PROBLEM].columns if reduced.kind == "circuit" else None
    complete = has_logs_asked_for and is_finished and not warnings
    return Certificate(document | {"notes": notes}, laid_out, complete, warnings, faults)


def _bound(reduced: Reduced, bounds: Bounds, version: int) -> dict[str, Any]:
    witness = reduced.tidy_witness(bounds.witness or ())
    return {
        "lower": bounds.lower,
        "upper": len(witness),
        "witness": list(witness),
        "proof": write_proof(bounds.proof, version),
    }
