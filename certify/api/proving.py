"""`prove` and `estimate`. A run sends its progress to the program's callback, and warnings to the logger `certify`."""

import logging
import numbers
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from certify.api.arguments import require_count, require_seconds, source_of
from certify.durations import format_duration
from certify.errors import Abandoned, InputError
from certify.files import PathLike
from certify.formats.load import with_basis
from certify.formats.summary import log_warnings
from certify.interval import Interval
from certify.machine import available_cores
from certify.prover.certificate import Certificate
from certify.prover.claims.request import ClaimRequest
from certify.prover.driver import ProofSettings, prove_source
from certify.prover.estimate import Estimate, ForecastingWatcher
from certify.prover.estimator import estimate_source
from certify.prover.logs import DEFAULT_LOG_SIZE, LogSize
from certify.runtime.deadlines import deadline_after
from certify.runtime.overruns import Overrun, giving_up_when
from certify.runtime.stop import Stop

LOGGER = logging.getLogger("certify")


@dataclass(frozen=True)
class ProofProgress:
    description: str
    distance: Interval | None
    """The bounds so far, once there is a witness."""
    fraction: float | None
    """Of the present step, and not of the whole run."""
    seconds_left: float | None

    def __str__(self) -> str:
        parts = [self.description]
        if self.fraction is not None:
            parts.append(f"{self.fraction:.0%}")
        if self.seconds_left is not None:
            parts.append(f"about {format_duration(self.seconds_left)} left")
        return ", ".join(parts)


class ProgramWatcher(ForecastingWatcher):
    def __init__(self, on_progress: Callable[[ProofProgress], object] | None) -> None:
        if on_progress is not None and not callable(on_progress):
            raise InputError(f"on_progress must be a function, not {on_progress!r}")
        super().__init__("Ctrl-C or time_limit= ends it with the bounds reached.")
        self._on_progress = on_progress
        self._bounds: Callable[[], Interval | None] = lambda: None

    def follow(self, bounds: Callable[[], Interval | None]) -> None:
        self._bounds = bounds

    def progress(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        if self._on_progress is not None:
            self._on_progress(ProofProgress(description, self._bounds(), fraction, seconds_left))

    def notify(self, message: str) -> None:
        LOGGER.warning("certify: %s", message)


def prove(
    code: Any,
    hz: Any = None,
    *,
    at_least: int | None = None,
    basis: tuple[Any, Any] | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    log_size: LogSize = DEFAULT_LOG_SIZE,
    each_side: bool = False,
    lighten: bool = False,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[ProofProgress], object] | None = None,
    form: str | None = None,
    repeated: Any = None,
    width: bool = False,
    count: bool = False,
    logical_class: Any = None,
    flipping: Any = None,
    witness: Any = None,
) -> Certificate:
    """Finds the distance of a code or circuit, and returns its `Certificate`.

    - `code`, `hz`, `form`, `repeated`: the input, in any of the ways that docs/codes.md lists.
    - `at_least`: stop as soon as d ≥ `at_least` is proved or refuted.
    - `witness`: a logical to start from. It may also be another certificate's `witness`, a `stim.PauliString`, or what
      Stim's `shortest_graphlike_error` returns.
    - `basis`: your own (L_X, L_Z), for a CSS code. `each_side` makes both its d_X and its d_Z exact.
    - `lighten`, `width`, `count`, `logical_class`, `flipping`: see docs/claims.md.
    - `time_limit`: seconds, after which the result is an interval. If Stim has not read a circuit by then,
      `TimeoutError` is raised. The linear algebra of a long code is not cut short.
    - `jobs`, `scheduler`, `checkpoint`: threads (all cores by default), the address of a Dask cluster, and a file that
      keeps the work done.
    - `log_size`: bytes for the record of the search, or "full".
    - `on_progress`: gets an object that prints as one line, with a `description`, the `distance` so far, and the
      `fraction` and `seconds_left` of the present step. Those three may be None.

    Ctrl-C raises `KeyboardInterrupt`, whose `certificate` proves the bounds reached. That is None while the code is
    being read, and after a second Ctrl-C. In a notebook it is `sys.last_value.certificate`.
    """
    if log_size != "full" and not (isinstance(log_size, numbers.Integral) and log_size >= 0):
        raise InputError(f"log_size must be a number of bytes or 'full', not {log_size!r}")
    if basis is not None and (not isinstance(basis, tuple | list) or len(basis) != 2):
        raise InputError("basis must be the pair of matrices (L_X, L_Z)")
    settings = replace(
        run_settings(at_least, time_limit, jobs, each_side),
        log_size="full" if log_size == "full" else int(log_size),
        claims=ClaimRequest.read(width, count, logical_class, flipping),
        witness=witness,
        lighten=lighten,
        checkpoint=None if checkpoint is None else Path(checkpoint),
        scheduler=scheduler,
        watcher=ProgramWatcher(on_progress),
    )
    try:
        with _stopping_stim(settings):
            source = source_of(code, hz, form, repeated)
            if basis is not None:
                source = with_basis(source, {"lx": basis[0], "lz": basis[1]}, repeated)
            with deferring_ctrl_c(settings.interrupt):
                certificate = prove_source(source, settings)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["certificate"] = None
        raise
    log_warnings(doubt for doubt in certificate.doubts if doubt not in source.warnings)
    if settings.interrupt.is_set:
        raise interrupt_holding("certificate", certificate, certificate.parameters)
    return certificate


def estimate(
    code: Any,
    hz: Any = None,
    *,
    at_least: int | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    each_side: bool = False,
    form: str | None = None,
    repeated: Any = None,
    width: bool = False,
    count: bool = False,
    logical_class: Any = None,
    flipping: Any = None,
    witness: Any = None,
) -> Estimate:
    """Predicts what `prove` would cost with these arguments, from a run of 10 seconds or `time_limit`."""
    settings, started = run_settings(at_least, time_limit, jobs, each_side), time.monotonic()
    settings = replace(settings, claims=ClaimRequest.read(width, count, logical_class, flipping), witness=witness)
    with _stopping_stim(settings):
        return estimate_source(source_of(code, hz, form, repeated), settings, started)


def run_settings(
    at_least: int | None, time_limit: float | None, jobs: int | None, each_side: bool = False
) -> ProofSettings:
    require_count("at_least", at_least)
    require_seconds(time_limit)
    require_count("jobs", jobs)
    return ProofSettings(
        deadline=deadline_after(time_limit),
        jobs=int(jobs or available_cores()),
        each_side=each_side,
        at_least=None if at_least is None else int(at_least),
    )


@contextmanager
def _stopping_stim(settings: ProofSettings) -> Iterator[None]:
    try:
        with giving_up_when(Overrun(settings.deadline, settings.interrupt)):
            yield
    except Abandoned:
        raise TimeoutError("the time limit ran out while the input was being read, so nothing is known") from None


def interrupt_holding(attribute: str, result: object, reached: str) -> KeyboardInterrupt:
    # No subclass: Python ends by the signal, as a shell expects, only for this very class.
    stopped = KeyboardInterrupt(f"stopped at {reached}; this exception's .{attribute} proves that")
    vars(stopped)[attribute] = result
    return stopped


@contextmanager
def deferring_ctrl_c(interrupt: Stop) -> Iterator[None]:
    """The first Ctrl-C sets the flag, and the second raises. A program that handles the signal itself is left to."""

    def defer(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        interrupt.set()

    is_ours = threading.current_thread() is threading.main_thread()
    if not is_ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, defer)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
