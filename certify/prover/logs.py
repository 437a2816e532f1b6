"""The search logs of a certificate."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from certify.distance.context import RunContext
from certify.distance.search.engine import Tree
from certify.distance.search.method import SearchProof
from certify.distance.search.proof_log import LogStoppedError, bounded_log, full_log
from certify.prover.certificate import SpooledLog

LogSize = int | Literal["full"]
DEFAULT_LOG_SIZE = 700_000


def write_logs(
    searches: Sequence[SearchProof], log_size: LogSize, folder: Path | None, run: RunContext
) -> tuple[list[Iterable[str]], bool]:
    """A log for each search, and whether all are as full as was asked for.

    A full log is spooled in `folder`. If the run is stopped first, a log of the usual size stands in for it.
    """
    run.watcher.progress("writing the log")
    trees = sum(bool(search.plan.roots) for search in searches)
    logs: list[Iterable[str]] = []
    as_asked = True
    for search in searches:
        if not search.plan.roots:
            logs.append(())
            continue
        tree = replace(search.plan.tree(search.problem, run), lists_logicals=search.lists_logicals)
        nodes = round(search.plan.nodes)
        if log_size == "full":
            try:
                logs.append(SpooledLog(_watched_full_log(tree, nodes, run), folder))
                continue
            except LogStoppedError:
                pass
        size = DEFAULT_LOG_SIZE if log_size == "full" else log_size
        chunks, is_explicit = bounded_log(tree, nodes, size // trees, run.local, run.tuning)
        logs.append(chunks)
        as_asked = as_asked and (log_size != "full" or is_explicit)
    if not as_asked:
        run.watcher.notify("stopped before the full log was written: this one needs replay")
    return logs, as_asked


def _watched_full_log(tree: Tree, nodes: int, run: RunContext) -> Iterator[str]:
    for fraction, chunks in full_log(tree, nodes, run.local, run.stop, run.tuning):
        run.watcher.progress("writing the full log", fraction)
        yield from chunks
