"""Drives a run: reduces the input, solves its problems, and writes the certificate."""

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, fields
from pathlib import Path

from certify.codes.css import CSSCode
from certify.distance.bounds import Methods
from certify.distance.checkpoint import Checkpoint
from certify.distance.context import RunContext
from certify.distance.methods import METHODS
from certify.distance.solver import Question, Solver
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.errors import InputError, WorkersLostError
from certify.formats.source import Source
from certify.prover.assembly import assemble
from certify.prover.certificate import Certificate
from certify.prover.kinds.reduced import Reduced
from certify.prover.kinds.reducers import reduce_source
from certify.prover.logs import DEFAULT_LOG_SIZE, LogSize
from certify.runtime import workers
from certify.runtime.progress import Watcher
from certify.runtime.stop import Stop

MOST_JOBS = 1024
# Of a time limit, this much is kept for writing the certificate.
WRITING_SECONDS = 0.7
WRITING_SHARE = 0.3
LIGHTENING_SHARE = 0.3
# A full log takes some times longer to write than its tree takes to search.
SEARCH_SHARE_WITH_FULL_LOG = 0.2


@dataclass(frozen=True)
class ProofSettings:
    deadline: float = math.inf
    """On the monotonic clock."""
    jobs: int = 1
    log_size: LogSize = DEFAULT_LOG_SIZE
    each_side: bool = False
    at_least: int | None = None
    """If set, the run ends once d >= at_least is proved or refuted."""
    lighten: bool = False
    checkpoint: Path | None = None
    scheduler: str | workers.Workers | None = None
    """An address, or a cluster that is connected already."""
    methods: Methods = METHODS
    """Those that the solver may choose from."""
    tuning: Tuning = field(default_factory=lambda: DEFAULT_TUNING)
    watcher: Watcher = field(default_factory=Watcher)
    interrupt: Stop = field(default_factory=Stop)
    """Setting it ends the run as its deadline does."""


def prove_source(
    source: Source, settings: ProofSettings, save: Callable[[Certificate], None] = lambda _: None
) -> Certificate:
    """The checkpoint is removed only after `save` has kept a complete certificate."""
    resumes = settings.checkpoint is not None and os.path.exists(settings.checkpoint)
    with start_run(source, settings) as run:
        run.watcher.progress("preparing the input")
        with stopping_at(run, settings.deadline, LIGHTENING_SHARE):
            reduced = reduce_source(source, settings.lighten, run.stop)
        for remark in reduced.remarks:
            run.watcher.notify(remark)
        parts = reduced.write_parts()
        with stopping_at(run, settings.deadline, SEARCH_SHARE_WITH_FULL_LOG if settings.log_size == "full" else 1):
            solver = solver_for(reduced, settings, run)
            if solver is not None:
                with ending_if_cluster_is_lost(run):
                    solver.solve()
                require_witnesses(solver, source)
                if solver.distance.exact:
                    run.checkpoint.report_unused()
        with stopping_at(run, settings.deadline):
            # The temporary folder may be held in memory, so a full log goes where the user has made room.
            folder = settings.checkpoint.parent if settings.checkpoint else None
            certificate = assemble(reduced, parts, solver, settings.log_size, folder, run)
        save(certificate)
        # An answer to `at_least` leaves open what an earlier run was working towards.
        if certificate.complete and (certificate.is_exact or not resumes):
            run.checkpoint.remove()
        else:
            run.checkpoint.save()
        return certificate


def solver_for(reduced: Reduced, settings: ProofSettings, run: RunContext) -> Solver | None:
    if not reduced.problems:
        return None
    question = Question(
        reduced.problems, reduced.labels, reduced.hints, settings.each_side, settings.at_least, reduced.options
    )
    solver = Solver(question, run, settings.methods)
    run.watcher.follow(lambda: solver.distance if solver.has_witness else None)
    return solver


def require_witnesses(solver: Solver, source: Source) -> None:
    if not all(bounds.find_any_witness() for bounds in solver.bounds.values()):
        raise InputError(f"{source.name}: no set of faults flips an observable unseen, so there is no distance")


def checkpoint_subject(source: Source) -> list[object]:
    """What tells a checkpoint's input from any other."""
    code = source.code
    content = [getattr(code, each.name) for each in fields(code) if each.compare]
    return content if isinstance(code, CSSCode) else [type(code).__name__, *content]


@contextmanager
def ending_if_cluster_is_lost(run: RunContext) -> Iterator[None]:
    try:
        yield
    except WorkersLostError as error:
        run.watcher.cluster_lost(str(error))


@contextmanager
def start_run(source: Source, settings: ProofSettings) -> Iterator[RunContext]:
    if settings.each_side:
        source.css_code("a distance for each side")
    path = settings.checkpoint
    checkpoint = Checkpoint(path, checkpoint_subject(source), settings.watcher.notify)
    with ExitStack() as stack:
        local = stack.enter_context(workers.threads(min(settings.jobs, MOST_JOBS)))
        searchers = local
        if settings.scheduler:
            cluster = workers.cluster(settings.scheduler, settings.watcher.notify, settings.deadline)
            searchers = stack.enter_context(cluster)
        # Without a deadline only an interrupt stops the run, and no thread has to watch the clock.
        stop = settings.interrupt if math.isinf(settings.deadline) else Stop()
        try:
            yield RunContext(local, searchers, checkpoint, settings.watcher, stop, settings.interrupt, settings.tuning)
        except BaseException:
            checkpoint.save()
            raise


@contextmanager
def stopping_at(run: RunContext, deadline: float, share: float = 1) -> Iterator[None]:
    """Within the block, `run.stop` is set on an interrupt, or when this share of the time left has passed."""
    if run.stop is run.interrupt:
        yield
        return
    now = time.monotonic()
    seconds = (deadline - now) * share
    run.deadline = now + seconds - min(WRITING_SECONDS, WRITING_SHARE * seconds)
    with run.stop.set_when(lambda: run.interrupt.is_set or run.seconds_left <= 0):
        yield
