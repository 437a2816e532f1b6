"""Runs the verifier, and perhaps Lean, with a progress line. `verify`, `show` and `export` share this."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from certify.cli.forecast import Forecast
from certify.cli.terminal import ProgressLine, say
from certify.doubts import with_doubts
from certify.verifier import compiled_library
from certify.verifier.verify import (
    EXIT_STATUS,
    Failure,
    Json,
    OnClaims,
    Request,
    Run,
    Submit,
    Verdict,
    verify,
    without_success_word,
)

if TYPE_CHECKING:
    from certify.cli.verify_code import Tie

Result = TypeVar("Result")

GRAVEST_FIRST = ("rejected", "unreadable", "incomplete", "verified")
CLUSTER_BATCH_SECONDS = 0.5
NO_REQUEST = Request()


def exit_status(statuses: Iterable[str]) -> int:
    return EXIT_STATUS[min(statuses, key=GRAVEST_FIRST.index, default="verified")]


class _DisplayedRun(Run):
    def __init__(self, line: ProgressLine, label: str, cluster: Executor | None) -> None:
        super().__init__()
        self._line, self._label, self._cluster, self.forecast = line, label, cluster, Forecast(self)
        if cluster is not None:
            self.BATCH_SECONDS = CLUSTER_BATCH_SECONDS

    def report(self) -> None:
        left = self.forecast.seconds_left()
        if left is None:
            self._line.update(f"{self._label}: checking the {'search' if self.tasks_seen else 'algebra'}")
        else:
            elapsed = time.monotonic() - self.started
            self._line.update(f"{self._label}: checking the search", elapsed / (elapsed + left), left)

    def pool(self) -> AbstractContextManager[Submit]:
        if self._cluster is None:
            return super().pool()
        from certify.cli.verify_cluster import cluster_pool

        return cluster_pool(self._cluster, self)


@dataclass
class Verifications:
    """All the certificates of one command. They share its time limit."""

    jobs: int
    time_limit: float | None = None
    pure: bool = False
    replay: bool = True
    keep_formal: Path | None = None  # a folder
    began: float = field(default_factory=time.monotonic)
    _checker: Path | None = None
    _cluster: Executor | None = None
    _cluster_jobs: int | None = None

    def time_left(self) -> float | None:
        return None if self.time_limit is None else self.time_limit - (time.monotonic() - self.began)

    def in_time(self, work: Callable[[], Result]) -> Result:
        """Raises `Failure` at the time limit."""
        return Run(time_limit=self.time_left()).supervise(work)

    def doubted(self, verdict: Verdict, tie: Tie, strict: bool) -> Verdict:
        """With the warnings that the verifier alone does not give."""
        doubts = () if tie.code is None else tie.code.doubts
        try:
            return self.in_time(lambda: with_doubts(verdict, doubts, tie.circuit, strict)) if verdict else verdict
        except Failure as failure:
            return Verdict(failure.status, str(failure))

    def add_lean(self) -> None:
        from certify.formal.toolchain import build_checker

        with ProgressLine() as line:
            self._checker = self.in_time(lambda: build_checker(line.update))

    @contextmanager
    def connected(self, scheduler: str | None) -> Iterator[None]:
        if not self.pure and compiled_library() is None:
            say("certify: replay.c has not been compiled, so the search is checked in Python, which is much slower")
        if scheduler is None:
            yield
            return
        from certify.runtime.cluster import connect

        with connect(scheduler, say, self.began + (self.time_limit or math.inf)) as (self._cluster, self._cluster_jobs):
            yield

    def verify(self, path: str, request: Request = NO_REQUEST, on_claims: OnClaims = lambda _: None) -> Verdict:
        label = without_success_word(Path(path).name)

        def verify_ordinarily(also_on_claims: OnClaims = lambda _: None) -> Verdict:
            def tell_both(document: Json) -> None:
                on_claims(document)
                also_on_claims(document)

            with ProgressLine() as line:
                run = _DisplayedRun(line, label, self._cluster)
                run.jobs, run.time_limit = self._cluster_jobs or self.jobs, self.time_left()
                run.library, run.allow_replay = None if self.pure else compiled_library(), self.replay
                with closing(run.forecast):
                    return verify(path, run, list(request.files), list(request.expect), request.strict, tell_both)

        if self._checker is None:
            return verify_ordinarily()
        from certify.formal.checker import verify_formally

        keep_as = None if self.keep_formal is None else self.keep_formal / Path(path).stem
        with ProgressLine() as line:
            run = Run(self.jobs, self.time_left())
            return verify_formally(verify_ordinarily, path, self._checker, run, _lean_progress(line, label), keep_as)


def _lean_progress(line: ProgressLine, label: str) -> Callable[[str, float | None], None]:
    began = time.monotonic()

    def show(stage: str, fraction: float | None) -> None:
        nonlocal began
        if not fraction:
            began = time.monotonic()
        left = (time.monotonic() - began) * (1 - fraction) / fraction if fraction else None
        line.update(f"{label}: {stage}", fraction, left)

    return show
