"""Drives a run: reduces the input, solves its problems, and writes the certificate."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.codes.css import CSSCode
from certify.distance.bounds import Methods
from certify.distance.checkpoint import Checkpoint
from certify.distance.context import RunContext
from certify.distance.method import Finding
from certify.distance.methods import METHODS
from certify.distance.solver import Question, Solver
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.errors import InputError, WorkersLostError
from certify.formats.source import Source
from certify.problem import Problem
from certify.prover.assembly import assemble
from certify.prover.certificate import Certificate
from certify.prover.claims.request import ClaimRequest
from certify.prover.kinds.reduced import Reduced
from certify.prover.kinds.reducers import kind_of, reduce_source
from certify.prover.logs import DEFAULT_LOG_SIZE, LogSize
from certify.prover.size_limits import check_code_fits, check_parts_fit
from certify.runtime import workers
from certify.runtime.progress import Watcher
from certify.runtime.stop import Stop

if TYPE_CHECKING:
    from certify.prover.claims.claim import ClaimProver

MOST_JOBS = 1024
# Of a time limit, this much is kept for writing the certificate.
WRITING_SECONDS = 0.7
WRITING_SHARE = 0.3
LIGHTENING_SHARE = 0.3
# Further claims rest on d, so it goes first. If it takes all of this share, the rest still finds their witnesses.
DISTANCE_SHARE = 0.8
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
    witness: Any = None
    """A known logical, in any form that `witness_columns` reads."""
    claims: ClaimRequest = field(default_factory=ClaimRequest)
    lighten: bool = False
    keeps_to_seeds: bool = False
    """Whether only a recipe's seeds are lightened, as discovery does when it ranks a code."""
    checkpoint: Path | None = None
    scheduler: str | workers.Workers | None = None
    """An address, or a cluster that is connected already."""
    methods: Methods = METHODS
    """Those that the solver may choose from."""
    head_start: Callable[[Problem, RunContext], Finding] | None = None
    """Gives what earlier work has shown of a problem. That counts even if no time is left."""
    tuning: Tuning = field(default_factory=lambda: DEFAULT_TUNING)
    watcher: Watcher = field(default_factory=Watcher)
    interrupt: Stop = field(default_factory=Stop)
    """Setting it ends the run as its deadline does."""

    def __post_init__(self) -> None:
        if self.claims.count and self.at_least is not None:
            raise InputError("a count needs the exact distance, so it cannot go with a run that stops at d >= D")


def prove_source(
    source: Source, settings: ProofSettings, save: Callable[[Certificate], None] = lambda _: None
) -> Certificate:
    """The checkpoint is removed only after `save` has kept a complete certificate."""
    check_code_fits(source.code)
    resumes = settings.checkpoint is not None and os.path.exists(settings.checkpoint)
    with start_run(source, settings) as run:
        run.watcher.progress("preparing the input")
        with stopping_at(run, settings.deadline, LIGHTENING_SHARE):
            reduced = reduce_for(source, settings, settings.lighten, run)
        for remark in reduced.remarks:
            run.watcher.notify(remark)
        claims = claims_of(source, reduced, settings, run)
        parts = reduced.write_parts()
        check_parts_fit(parts)
        solver = solver_for(reduced, settings, run)
        if solver is not None:
            _solve(solver, claims, source, settings, run)
        run.watcher.search_ended()
        with stopping_at(run, settings.deadline):
            # The temporary folder may be held in memory, so a full log goes where the user has made room.
            folder = settings.checkpoint.parent if settings.checkpoint else None
            certificate = assemble(reduced, parts, source.warnings, solver, claims, settings.log_size, folder, run)
        save(certificate)
        if _leaves_work(certificate, claims, resumes, settings, run):
            run.checkpoint.save()
        else:
            run.checkpoint.remove()
        return certificate


def reduce_for(source: Source, settings: ProofSettings, lighten: bool, run: RunContext) -> Reduced:
    """The upper bound on a width is the basis, so that claim lightens it. Other kinds are refused later."""
    has_width = settings.claims.width and kind_of(source) in ("css", "stabilizer")
    if lighten or has_width:
        run.watcher.progress("looking for a lighter basis")
    reduced = reduce_source(source, lighten or has_width, run.stop, settings.keeps_to_seeds)
    if settings.witness is None:
        return reduced
    from certify.prover.claims.subject import Subject
    from certify.prover.given_witness import witness_columns

    known = witness_columns(settings.witness, Subject(source, reduced, run, keeps_names=True))
    return replace(reduced, hints=[*known, *reduced.hints])


def claims_of(source: Source, reduced: Reduced, settings: ProofSettings, run: RunContext) -> list[ClaimProver]:
    if not any(settings.claims.asked.values()):
        return []
    from certify.prover.claims.kinds import claims_for

    return claims_for(source, reduced, settings.claims, settings.lighten, run)


def _solve(solver: Solver, claims: list[ClaimProver], source: Source, settings: ProofSettings, run: RunContext) -> None:
    """Under a time limit the claims share what d leaves, and whatever they leave goes round once more."""
    now, deadline = time.monotonic(), settings.deadline
    if settings.log_size == "full":
        deadline = now + (deadline - now) * SEARCH_SHARE_WITH_FULL_LOG
    with ending_if_cluster_is_lost(run):
        for distance_share in (DISTANCE_SHARE, 1) if claims and math.isfinite(deadline) else (1,):
            with stopping_at(run, deadline, distance_share):
                solver.solve()
            require_witnesses(solver, source)
            waiting = [claim for claim in claims if not claim.finished]
            for index, claim in enumerate(waiting):
                with stopping_at(run, deadline, 1 / (len(waiting) - index)):
                    claim.solve(solver)
    require_witnesses(solver, source)
    if solver.distance.exact and all(claim.finished for claim in claims):
        run.checkpoint.report_unused()


def _leaves_work(
    certificate: Certificate, claims: list[ClaimProver], resumes: bool, settings: ProofSettings, run: RunContext
) -> bool:
    """Whether a later run may want the checkpoint."""
    is_finished = certificate.complete or (bool(certificate.shortfalls) and all(claim.finished for claim in claims))
    # An answer to `at_least`, or a run without some claim, leaves open what an earlier run was working towards.
    unasked = [name for name, is_asked in settings.claims.asked.items() if not is_asked]
    is_left_open = not certificate.is_exact or any(map(run.checkpoint.holds_work_for, unasked))
    return not is_finished or (resumes and is_left_open)


def solver_for(reduced: Reduced, settings: ProofSettings, run: RunContext) -> Solver | None:
    if not reduced.problems:
        return None
    question = Question(
        reduced.problems, reduced.labels, reduced.hints, settings.each_side, settings.at_least, reduced.options
    )
    solver = Solver(question, run, settings.methods)
    if settings.head_start:
        for bounds in solver.bounds.values():
            bounds.accept(settings.head_start(bounds.problem, run))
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
