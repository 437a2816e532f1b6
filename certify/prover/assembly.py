"""Puts a certificate together from an input's own parts and from what the solver established."""

from pathlib import Path
from typing import Any

from certify.distance.bounds import Bounds
from certify.distance.context import RunContext
from certify.distance.solver import Solver
from certify.prover.certificate import Certificate, Logs
from certify.prover.kinds.reduced import ONLY_PROBLEM, Reduced
from certify.prover.logs import LogSize, write_logs
from certify.prover.rules import LATEST_VERSION, oldest_version, searches_in, write_proof
from certify.version import VERSION


def assemble(
    reduced: Reduced,
    parts: dict[str, Any],
    solver: Solver | None,
    log_size: LogSize,
    log_folder: Path | None,
    run: RunContext,
) -> Certificate:
    """There is no solver when k = 0."""
    every = solver.bounds if solver else {}
    version = oldest_version(bounds.proof for bounds in every.values()) if reduced.kind == "css" else LATEST_VERSION
    claims = {name: _claim(reduced, bounds, version) for name, bounds in every.items()}
    searches = [(name, search) for name, bounds in every.items() for search in searches_in(bounds.proof)]
    logs, has_logs_asked_for = write_logs([search for _, search in searches], log_size, log_folder, run)

    nodes: dict[str, int] = {}
    for name, search in searches:
        if search.plan.roots:
            nodes[name] = nodes.get(name, 0) + round(search.plan.nodes)
    notes = {"tool": f"certify {VERSION}", "nodes": nodes}
    if ONLY_PROBLEM in claims:
        notes |= reduced.write_notes(tuple(claims[ONLY_PROBLEM]["witness"]))

    head: dict[str, Any] = {"version": version}
    laid_out: Logs = logs
    if version == LATEST_VERSION:
        head["kind"] = reduced.kind
    else:
        laid_out = {name: log for (name, _), log in zip(searches, logs, strict=True)}
    document = head | parts | {"distance": claims.get(ONLY_PROBLEM, claims) or None, "notes": notes}
    return Certificate(document, laid_out, complete=has_logs_asked_for and (solver is None or solver.finished))


def _claim(reduced: Reduced, bounds: Bounds, version: int) -> dict[str, Any]:
    witness = reduced.tidy_witness(bounds.witness or ())
    return {
        "lower": bounds.lower,
        "upper": len(witness),
        "witness": list(witness),
        "proof": write_proof(bounds.proof, version),
    }
