"""Runs a search: batches in order, a proof for each contender that could enter the front, and saved progress."""

import math
import os
import shlex
import sys
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Literal

from certify.discover.batches import Contender
from certify.discover.confirm import may_reach
from certify.discover.family import DEFAULT_FAMILY, GENERATED, Family, FamilyLike, load_family
from certify.discover.folder import Folder, Tally, open_folder
from certify.discover.front import Find, distance_to_enter
from certify.discover.pipeline import MAX_KEYS, Assessed, assess_batches
from certify.discover.settings import DiscoverySettings
from certify.discover.stages import solve_exponents
from certify.errors import InputError, WorkersLostError
from certify.files import PathLike
from certify.formats.load import load_source
from certify.machine import available_cores
from certify.prover.driver import ProofSettings, checkpoint_subject, prove_source
from certify.runtime.deadlines import deadline_after, seconds_until
from certify.runtime.progress import Watcher
from certify.runtime.stop import Stop
from certify.runtime.workers import Workers, cluster, threads
from certify.verifier import verify_file

State = Literal["searching", "proving", "verifying", "found", "batches", "exhausted", "time", "interrupted", "lost"]

_SAVE_SECONDS = 15
_LEAST_SECONDS = 0.001
# A family counts as exhausted once its classes have come up this often on average, or its solutions have.
_REPEATS_OF_CLASSES = 50
_REPEATS_OF_SOLUTIONS = 4
_BARREN_BATCHES = 200


@dataclass(frozen=True)
class Status:
    """Where a search stands: its `front` of `Find`, its `Tally` as `tally`, and its `state`.

    That is searching, proving or verifying, and at the end found, batches, exhausted, time, interrupted or lost.
    `reason` says how a cluster was lost.
    """

    state: State
    front: tuple[Find, ...]
    tally: Tally
    reason: str = ""


class _Ended(Exception):
    def __init__(self, state: State) -> None:
        self.state = state


def discover(
    size: int,
    distance: int,
    folder: PathLike,
    *,
    family: FamilyLike = DEFAULT_FAMILY,
    rows: int | None = None,
    width: int | None = None,
    vary_coefficients: bool = False,
    monomial: bool = False,
    max_basis_weight: int | None = None,
    max_check_weight: int | None = None,
    seed: int = 0,
    batches: int | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Status], None] | None = None,
) -> Status:
    """Searches codes with P = `size` and at least this distance, and keeps the best, verified, in `folder`.

    The arguments are the flags of `certify discover`; `rows` and `width` are J and L, and `family` may be a recipe's
    `dict`. It returns a `Status`, also on Ctrl-C, and passes one to `on_progress` as it runs.
    """
    deadline = deadline_after(time_limit)
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, got {jobs}")
    chosen = _choose_family(family, rows, width, vary_coefficients)
    settings = DiscoverySettings(size, distance, chosen, seed, monomial, max_basis_weight, max_check_weight)
    label = os.fspath(family) if isinstance(family, str | os.PathLike) else "FAMILY"
    command = _command(settings, label, vary_coefficients)
    jobs = jobs or available_cores()
    pool = threads(jobs) if scheduler is None else cluster(scheduler, deadline=deadline)
    with pool as workers, open_folder(folder) as opened:
        return _Discovery(settings, command, opened, workers, jobs, deadline, on_progress).search(batches)


def _choose_family(family: FamilyLike, rows: int | None, width: int | None, vary_coefficients: bool) -> Family:
    if family == GENERATED:
        rows = 3 if rows is None else rows
        return Family(rows, 2 * rows + 2 if width is None else width)
    loaded = load_family(family)
    if rows not in (None, loaded.rows) or width not in (None, loaded.width):
        raise InputError(
            f"this family has J = {loaded.rows} and L = {loaded.width}; the family `{GENERATED}` takes any J and L"
        )
    return replace(loaded, coefficients=None) if vary_coefficients else loaded


def _command(settings: DiscoverySettings, label: str, vary_coefficients: bool) -> str:
    family = settings.family
    options = {
        "-P": settings.size,
        "--distance": settings.distance,
        "--family": label != DEFAULT_FAMILY and label,
        "-J": family.partitions is None and family.rows,
        "-L": family.partitions is None and family.width,
        "--vary-coefficients": vary_coefficients,
        "--monomial": settings.monomial,
        "--max-basis-weight": settings.max_basis_weight,
        "--max-check-weight": settings.max_check_weight,
        "--seed": settings.seed,
    }
    words = (flag if value is True else f"{flag} {shlex.quote(str(value))}" for flag, value in options.items() if value)
    return " ".join(["certify discover", *words])


class _LossWatcher(Watcher):
    loss: str | None = None

    def cluster_lost(self, reason: str) -> None:
        self.loss = reason


class _Discovery:
    """`jobs` counts the cores of this machine, where certificates are always verified."""

    def __init__(
        self,
        settings: DiscoverySettings,
        command: str,
        folder: Folder,
        workers: Workers,
        jobs: int,
        deadline: float,
        on_progress: Callable[[Status], None] | None,
    ) -> None:
        self._settings, self._command, self._folder = settings, command, folder
        self._workers, self._jobs, self._deadline, self._on_progress = workers, jobs, deadline, on_progress
        self._progress = folder.load_progress(settings)
        self._saved = time.monotonic()

    def search(self, batches: int | None) -> Status:
        numbers = range(self._progress.tally.batches, sys.maxsize if batches is None else batches)
        stream = assess_batches(self._settings, numbers, self._progress.keys, self._workers, self._pulse)
        until_found = batches is None and self._deadline == math.inf
        reason = ""
        try:
            with closing(stream):
                while not (state := self._reason_to_end(until_found)):
                    if (assessed := next(stream, None)) is None:
                        raise _Ended("batches")
                    for contender in assessed.contenders:
                        self._consider(contender)
                    self._count(assessed)
        except _Ended as ended:
            state = ended.state
        except KeyboardInterrupt:
            state = "interrupted"
        except WorkersLostError as error:
            state, reason = "lost", str(error)
        finally:
            self._folder.save_progress(self._settings, self._progress)
        return replace(self._status(state), reason=reason)

    def _status(self, state: State) -> Status:
        return Status(state, tuple(self._folder.front), self._progress.tally)

    def _pulse(self, state: State = "searching") -> None:
        self._check_time()
        if self._on_progress is not None:
            self._on_progress(self._status(state))

    def _check_time(self) -> None:
        if seconds_until(self._deadline) <= 0:
            raise _Ended("time")

    def _reason_to_end(self, until_found: bool) -> State | None:
        tally, family = self._progress.tally, self._settings.family
        if until_found and tally.found:
            return "found"
        repeating = tally.cofactors > _REPEATS_OF_CLASSES * (tally.distinct + 10)
        # Nothing is drawn when the coefficients rule out a unit g.
        barren = tally.batches >= _BARREN_BATCHES and not tally.drawn
        swept = (
            family.partitions is not None
            and family.coefficients is not None
            and tally.drawn > _REPEATS_OF_SOLUTIONS * solve_exponents(family.partitions, self._settings.size).count
        )
        return "exhausted" if repeating or barren or swept else None

    def _count(self, assessed: Assessed) -> None:
        """Ends a batch. One that is cut short is done again from its start."""
        old, keys = self._progress.tally, self._progress.keys
        tally = replace(old, batches=old.batches + 1, distinct=old.distinct + len(assessed.keys))
        tally.sieve += assessed.passed
        if assessed.batch is not None:
            screened = assessed.batch.screened
            tally.drawn += screened.drawn
            tally.girth += screened.with_girth
            tally.unit += screened.with_unit
            tally.cofactors += len(screened.keys)
        self._progress.tally = tally
        keys.extend(assessed.keys[: MAX_KEYS - len(keys)])
        if time.monotonic() - self._saved > _SAVE_SECONDS:
            self._save()

    def _save(self) -> None:
        self._folder.save_progress(self._settings, self._progress)
        self._saved = time.monotonic()

    def _consider(self, contender: Contender) -> None:
        n, k, weights = self._settings.n, self._settings.k, (contender.check_weight, contender.basis_weight)
        needed = max(self._settings.distance, distance_to_enter(self._folder.front, n, k, *weights))
        if contender.bound < needed:
            return
        (reaches,) = self._workers.in_order(may_reach, [(contender, needed)], Stop(), self._pulse)
        if reaches and (distance := self._prove(contender)) >= needed:
            command = f"{self._command} --batches {self._progress.tally.batches + 1}"
            self._admit(Find(n, k, distance, *weights, command), contender)

    def _prove(self, contender: Contender) -> int:
        """The distance. The folder's draft is then its certificate."""
        self._save()
        self._pulse("proving")
        source, watcher = load_source(contender.recipe), _LossWatcher()
        settings = ProofSettings(
            deadline=self._deadline,
            jobs=self._jobs,
            lighten=True,
            keeps_to_seeds=True,
            checkpoint=self._folder.checkpoint(checkpoint_subject(source)),
            scheduler=self._workers if self._workers.remote else None,
            watcher=watcher,
        )
        certificate = prove_source(source, settings)
        if not certificate.complete or certificate.distance is None:
            if watcher.loss is not None:
                raise WorkersLostError(watcher.loss)
            if self._deadline == math.inf:
                raise InputError("a proof could not be finished; the same command goes on from here")
            raise _Ended("time")
        certificate.save(self._folder.draft)
        return certificate.distance.lower

    def _admit(self, find: Find, contender: Contender) -> None:
        self._pulse("verifying")
        expect = f"[[{find.n},{find.k},{find.distance}]]"
        left = None if self._deadline == math.inf else max(seconds_until(self._deadline), _LEAST_SECONDS)
        verdict = verify_file(self._folder.draft, expect=expect, jobs=self._jobs, time_limit=left)
        if verdict.status == "incomplete" and left is not None:
            raise _Ended("time")
        if not verdict:
            raise InputError(f"the certificate of {expect} was not accepted, so the search stops: {verdict.reason}")
        graphs, basis = verdict.document["graph"].values(), verdict.document["basis"]["weights"].values()
        checked = replace(
            find,
            check_weight=max(graph["row_weights"][-1][0] for graph in graphs),
            basis_weight=max(histogram[-1][0] for histogram in basis),
        )
        self._folder.admit(checked, contender.recipe)
        self._progress.tally = replace(self._progress.tally, found=self._progress.tally.found + 1)
        self._save()
        self._pulse()
