"""From a code to its certificate."""

import ctypes
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from certify.certificate.algebraic import algebraic_parts
from certify.certificate.certificate import Certificate
from certify.certificate.evidence import DEFAULT_LOG_SIZE, Evidence, LogSize, gather_evidence
from certify.certificate.preparation import prepare
from certify.distance import workers
from certify.distance.checkpoint import Checkpoint
from certify.distance.run import Run
from certify.distance.solver import Forecast, Solver
from certify.distance.watcher import Watcher
from certify.formats.source import Source
from certify.version import VERSION

MOST_JOBS = 1024
# Of a time limit, this much is kept for writing the certificate.
WRITING_SECONDS = 0.7
WRITING_SHARE = 0.3
LIGHTENING_SHARE = 0.3
# A full log takes some times longer to write than its tree takes to search.
SEARCH_SHARE_WITH_FULL_LOG = 0.2
ESTIMATE_LEVEL_NODES = 1e7


@dataclass(frozen=True)
class Settings:
    deadline: float = math.inf
    """On the monotonic clock."""
    jobs: int = 1
    log_size: LogSize = DEFAULT_LOG_SIZE
    each_side: bool = False
    lighten: bool = False
    checkpoint: Path | None = None
    scheduler: str | None = None
    watcher: Watcher = field(default_factory=Watcher)
    interrupt: ctypes.c_int = field(default_factory=ctypes.c_int)
    """Setting it ends the run as its deadline does."""


def prove_source(
    source: Source, settings: Settings, save: Callable[[Certificate], None] = lambda _: None
) -> Certificate:
    """The checkpoint is removed only after `save` has kept a complete certificate."""
    with _start(source, settings) as run:
        run.watcher.progress("finding the basis and the ranks")
        with _stopping_at(run, settings.deadline, LIGHTENING_SHARE):
            prepared = prepare(source, settings.lighten, run.stop)
        for remark in prepared.construction.remarks if prepared.construction else ():
            run.watcher.notify(remark)
        parts = algebraic_parts(source.code, prepared.basis, prepared.construction)
        with _stopping_at(run, settings.deadline, SEARCH_SHARE_WITH_FULL_LOG if settings.log_size == "full" else 1):
            solver = None
            if prepared.basis.k:
                solver = Solver(source.code, prepared.basis, prepared.hints, settings.each_side, run)
                _solve(solver, run)
        with _stopping_at(run, settings.deadline):
            # The temporary folder may be held in memory, so a full log goes where the user has made room.
            folder = settings.checkpoint.parent if settings.checkpoint else None
            evidence = Evidence() if solver is None else gather_evidence(solver, settings.log_size, folder, run)
        parts["version"] = evidence.version
        parts |= {"distance": evidence.distance, "notes": {"tool": f"certify {VERSION}", "nodes": evidence.nodes}}
        complete = (solver is None or solver.finished) and evidence.has_log_asked_for
        certificate = Certificate(parts, evidence.logs, solver.distance if solver else None, complete)
        save(certificate)
        if complete:
            run.checkpoint.remove()
        else:
            run.checkpoint.save()
        return certificate


def estimate_source(source: Source, settings: Settings) -> tuple[int, Forecast | None]:
    """k, and what the exact distance would cost after a few seconds of work; None when k = 0."""
    with _start(source, settings, keeps_work=False) as run:
        with _stopping_at(run, settings.deadline, 0.7):
            prepared = prepare(source, False, run.stop)
            if not prepared.basis.k:
                return 0, None
            solver = Solver(source.code, prepared.basis, prepared.hints, settings.each_side, run)
            solver.solve(ESTIMATE_LEVEL_NODES)
            solver.hunt_before_forecast()
        with _stopping_at(run, settings.deadline):
            return prepared.basis.k, solver.forecast()


def _solve(solver: Solver, run: Run) -> None:
    try:
        solver.solve()
    except workers.WorkersLostError as error:
        run.watcher.notify(f"the cluster was lost: {error}")


@contextmanager
def _start(source: Source, settings: Settings, keeps_work: bool = True) -> Iterator[Run]:
    checkpoint = Checkpoint(settings.checkpoint if keeps_work else None, source.code, settings.watcher.notify)
    with ExitStack() as stack:
        local = stack.enter_context(workers.threads(min(settings.jobs, MOST_JOBS)))
        searchers = stack.enter_context(workers.cluster(settings.scheduler)) if settings.scheduler else local
        try:
            yield Run(local, searchers, checkpoint, settings.watcher, ctypes.c_int(), settings.interrupt)
        except BaseException:
            checkpoint.save()
            raise


@contextmanager
def _stopping_at(run: Run, deadline: float, share: float = 1) -> Iterator[None]:
    """Within the block, `run.stop` is set on an interrupt, or when this share of the time left has passed."""
    now = time.monotonic()
    seconds = (deadline - now) * share
    run.deadline = now + seconds - min(WRITING_SECONDS, WRITING_SHARE * seconds)
    ended = threading.Event()

    def is_over() -> bool:
        return bool(run.interrupt.value) or run.seconds_left <= 0

    def watch() -> None:
        while not ended.wait(workers.POLL_SECONDS / 2):
            run.stop.value = is_over()

    run.stop.value = is_over()
    watchman = threading.Thread(target=watch, daemon=True)
    watchman.start()
    try:
        yield
    finally:
        ended.set()
        watchman.join()
