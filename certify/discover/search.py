"""Runs a search: batches in order, a proof for each contender that could enter the front, and saved progress."""

import ctypes
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from typing import Literal

from certify import prove
from certify.discover.batches import Contender
from certify.discover.confirm import may_reach
from certify.discover.family import DEFAULT_FAMILY, GENERATED, Family, FamilyLike, load_family
from certify.discover.folder import Folder, Tally, open_folder
from certify.discover.front import Find, distance_to_enter
from certify.discover.pipeline import MAX_KEYS, Assessed, assess_batches
from certify.discover.settings import Settings
from certify.discover.stages import solve_exponents
from certify.distance.cluster import connect
from certify.errors import InputError
from certify.files import PathLike
from certify.machine import available_cores
from certify.verifier import verify_file

State = Literal["searching", "proving", "verifying", "found", "batches", "exhausted", "time", "interrupted"]

_SAVE_SECONDS = 15
_PULSE_SECONDS = 0.1
# A family counts as exhausted once its classes have come up this often on average, or its solutions have.
_REPEATS_OF_CLASSES = 50
_REPEATS_OF_SOLUTIONS = 4
_BARREN_BATCHES = 200


@dataclass(frozen=True)
class Status:
    """Where a search stands. The last five states say why it ended."""

    state: State
    front: tuple[Find, ...]
    tally: Tally


@dataclass(frozen=True)
class _Workers:
    executor: Executor
    slots: int
    jobs: int
    """Cores of this machine, where certificates are always verified."""
    scheduler: str | None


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

    The arguments are the options of `certify discover`; `rows` and `width` are J and L. Without `batches` or
    `time_limit`, the search ends with its first find. Calling again with the same settings goes on where it ended.
    """
    deadline = None if time_limit is None else time.monotonic() + time_limit
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, got {jobs}")
    chosen = _choose_family(family, rows, width, vary_coefficients)
    settings = Settings(size, distance, chosen, seed, monomial, max_basis_weight, max_check_weight)
    label = os.fspath(family) if isinstance(family, str | os.PathLike) else "FAMILY"
    command = _command(settings, label, vary_coefficients)
    with _workers(jobs or available_cores(), scheduler) as workers, open_folder(folder) as opened:
        return _Run(settings, command, opened, workers, deadline, on_progress).search(batches)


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


def _command(settings: Settings, label: str, vary_coefficients: bool) -> str:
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


@contextmanager
def _workers(jobs: int, scheduler: str | None) -> Iterator[_Workers]:
    if scheduler is None:
        with ThreadPoolExecutor(jobs) as threads:
            yield _Workers(threads, jobs, jobs, None)
    else:
        with connect(scheduler) as (executor, slots):
            yield _Workers(executor, slots, jobs, scheduler)


class _Run:
    def __init__(
        self,
        settings: Settings,
        command: str,
        folder: Folder,
        workers: _Workers,
        deadline: float | None,
        on_progress: Callable[[Status], None] | None,
    ) -> None:
        self._settings, self._command, self._folder = settings, command, folder
        self._workers, self._deadline, self._on_progress = workers, deadline, on_progress
        self._progress = folder.load_progress(settings)
        self._saved = time.monotonic()
        self._stop = ctypes.c_int(0)

    def search(self, batches: int | None) -> Status:
        numbers = range(self._progress.tally.batches, sys.maxsize if batches is None else batches)
        executor, slots = self._workers.executor, self._workers.slots
        stream = assess_batches(self._settings, numbers, self._progress.keys, executor, slots, self._stop, self._pulse)
        until_found = batches is None and self._deadline is None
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
        finally:
            self._stop.value = 1
            self._folder.save_progress(self._settings, self._progress)
        return self._status(state)

    def _status(self, state: State) -> Status:
        return Status(state, tuple(self._folder.front), self._progress.tally)

    def _pulse(self, state: State = "searching") -> None:
        self._seconds_left()
        if self._on_progress is not None:
            self._on_progress(self._status(state))

    def _seconds_left(self) -> float | None:
        left = None if self._deadline is None else self._deadline - time.monotonic()
        if left is not None and left <= 0:
            raise _Ended("time")
        return left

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
        reaches = self._workers.executor.submit(may_reach, contender, needed, self._stop)
        while not wait([reaches], _PULSE_SECONDS).done:
            self._pulse()
        if reaches.result() and (distance := self._prove(contender)) >= needed:
            command = f"{self._command} --batches {self._progress.tally.batches + 1}"
            self._admit(Find(n, k, distance, *weights, command), contender)

    def _prove(self, contender: Contender) -> int:
        """The distance. The folder's draft is then its certificate."""
        self._save()
        self._pulse("proving")
        certificate = prove(
            contender.recipe,
            lighten=True,
            time_limit=self._seconds_left(),
            jobs=self._workers.jobs,
            scheduler=self._workers.scheduler,
            checkpoint=self._folder.checkpoint(contender.recipe),
        )
        if not certificate.complete or certificate.distance is None:
            if self._deadline is None:
                raise InputError("a proof could not be finished; the same command goes on from here")
            raise _Ended("time")
        certificate.save(self._folder.draft)
        return certificate.distance.lower

    def _admit(self, find: Find, contender: Contender) -> None:
        self._pulse("verifying")
        expect = f"[[{find.n},{find.k},{find.distance}]]"
        verdict = verify_file(
            self._folder.draft, expect=expect, jobs=self._workers.jobs, time_limit=self._seconds_left()
        )
        if verdict.status == "incomplete" and self._deadline is not None:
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
