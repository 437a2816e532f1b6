"""The short run behind an estimate: the start of a proof, a search for witnesses, and a rehearsal of the rest."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace

from certify.codes.css import SIDES
from certify.distance.context import RunContext
from certify.distance.method import Timing
from certify.distance.solver import Solver
from certify.formats.source import Source
from certify.interval import Distance
from certify.prover.driver import (
    ProofSettings,
    claims_of,
    ending_if_cluster_is_lost,
    reduce_for,
    require_witnesses,
    solver_for,
    start_run,
)
from certify.prover.estimate import Estimate
from certify.prover.kinds.reducers import kind_of
from certify.runtime.progress import Watcher

USUAL_SECONDS = 9.0
"""What an estimate may take unless a time limit is given. With start-up, the answer comes within ten seconds."""
# Shares of the time that is left when each part begins.
LIGHTENING_SHARE = 0.3
CLIMBING_SHARE = 0.25
LAST_STEP_SHARE = 0.6
WITNESS_SHARE = 0.3
CLAIMS_SHARE = 0.4
REHEARSAL_SHARE = 0.9
MOST_REHEARSAL_SECONDS = 4.0
POLL_SECONDS = 0.02


def estimate_source(source: Source, settings: ProofSettings, started: float | None = None) -> Estimate:
    """Answers by the deadline, or without one within `USUAL_SECONDS` of when the reading of the source was `started`.

    Some preparations cannot stop halfway. So the work has a thread of its own, which is left to end by itself.
    """
    started = time.monotonic() if started is None else started
    deadline = settings.deadline if math.isfinite(settings.deadline) else started + USUAL_SECONDS
    with start_run(source, replace(settings, deadline=deadline, checkpoint=None)) as run:
        estimator = _Estimator(source, settings, run, started, deadline)
        thread = threading.Thread(target=estimator.run, daemon=True)
        thread.start()
        try:
            while thread.is_alive() and time.monotonic() < deadline and not settings.interrupt.is_set:
                thread.join(POLL_SECONDS)
            return estimator.answer()
        finally:
            estimator.abandon()


class _Estimator:
    def __init__(self, source: Source, settings: ProofSettings, run: RunContext, started: float, end: float) -> None:
        self._source, self._settings, self._run = source, settings, run
        self._started, self._end = started, end
        self._estimate = Estimate(kind_of(source), getattr(source.code, "n", None), None, None, math.nan, math.nan)
        """The best so far."""
        self._error: BaseException | None = None

    def answer(self) -> Estimate:
        if self._error is not None:
            raise self._error
        return self._estimate

    def abandon(self) -> None:
        self._end = -math.inf
        self._run.watcher = Watcher()
        self._run.stop.set()

    def run(self) -> None:
        try:
            with ending_if_cluster_is_lost(self._run):
                self._estimate_in_stages()
        except BaseException as error:
            self._error = error

    def _estimate_in_stages(self) -> None:
        run = self._run
        run.watcher.progress("preparing the input")
        with self._stopping_after(LIGHTENING_SHARE):
            reduced = reduce_for(self._source, self._settings, False, run)
        claims = claims_of(self._source, reduced, self._settings, run)
        self._estimate = replace(self._estimate, n=reduced.n, k=reduced.k)
        solver = solver_for(reduced, self._settings, run)
        if solver is None:
            self._estimate = replace(self._estimate, nodes=0.0, seconds=time.monotonic() - self._started)
            return
        # Symmetries and light rows may take all the time that they need, since without them the figure means nothing.
        with self._stopping_after(LAST_STEP_SHARE, once=lambda: run.spent_cost > 0):
            solver.solve(run.tuning.longest_step_of_estimate_ns, until=time.monotonic() + self._seconds(CLIMBING_SHARE))
        # A proof does all of that too.
        spent = time.monotonic() - self._started
        with self._stopping_after(WITNESS_SHARE):
            solver.look_for_witnesses()
        require_witnesses(solver, self._source)
        self._note(solver, Timing(math.nan, math.nan), spent)
        for claim in claims:
            began = time.monotonic()
            with self._stopping_after(CLAIMS_SHARE / len(claims)):
                claim.solve(solver, run.tuning.longest_step_of_estimate_ns)
            spent += time.monotonic() - began
        with self._stopping_after(1):
            forecast = solver.forecast() + [work for claim in claims for work in claim.forecast(solver)]
            forecast.sort(key=lambda work: -work.cost)
            if run.stop.is_set and not (solver.finished and all(claim.finished for claim in claims)):
                return
            timing = solver.timing_at_present_rate(forecast)
            self._note(solver, timing, spent)
            if math.isfinite(timing.nodes):
                seconds = min(self._seconds(REHEARSAL_SHARE), MOST_REHEARSAL_SECONDS)
                self._note(solver, solver.rehearsed_timing(forecast, seconds), spent)

    def _note(self, solver: Solver, rest: Timing, spent: float) -> None:
        sides = [solver.bounds[side].interval for side in SIDES if side in solver.bounds]
        distance = Distance(solver.distance.lower, solver.distance.upper, *sides)
        self._estimate = replace(self._estimate, distance=distance, nodes=rest.nodes, seconds=spent + rest.seconds)

    def _seconds(self, share: float) -> float:
        return share * (self._end - time.monotonic())

    def _stopping_after(self, share: float, once: Callable[[], bool] = lambda: True) -> AbstractContextManager[None]:
        end = time.monotonic() + self._seconds(share)
        return self._run.stop.set_when(lambda: time.monotonic() >= (min(end, self._end) if once() else self._end))
