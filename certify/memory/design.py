"""Drives `certify circuit`: finds a schedule or takes the user's, writes both circuits, and certifies that text."""

import math
import numbers
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from certify.algebra.words import Word
from certify.circuits.faults import require_installed
from certify.codes.css import SIDES, LogicalBasis, Side, opposite
from certify.codes.reductions import side_problem
from certify.distance.context import RunContext
from certify.distance.solver import Question, Solver
from certify.distance.symmetry.finder import RowSpace, find_symmetry
from certify.errors import InputError
from certify.formats import stim_input
from certify.formats.source import Source
from certify.interval import Distance, Interval
from certify.memory.carrying import carried_over
from certify.memory.defaults import DEFAULT_MINUTES, DEFAULT_P
from certify.memory.depth_search import ProvedTimetable
from certify.memory.formulas import HEAVIEST_REORDERED
from certify.memory.gates import Gates, Layers, Orders, depth_of
from certify.memory.packing import pack
from certify.memory.patterns import GateSymmetry
from certify.memory.result import CIRCUIT_FILES, MemoryCircuits, MemoryDraft
from certify.memory.schedule_file import load_schedule, schedule_document
from certify.memory.search import ScheduleSearch
from certify.memory.sizes import ModelSize, checked_size
from certify.memory.stim_text import MemoryText
from certify.problem import Problem
from certify.prover.certificate import Certificate
from certify.prover.driver import ProofSettings, prove_source, start_run, stopping_at
from certify.prover.kinds.css_basis import choose_basis
from certify.runtime.deadlines import deadline_after

# The code's distance gives only the rounds and the goal, so its proof is left off at a step that costs more than this.
CODE_PROOF_NS = 3e9
CODE_SHARE = 0.2
# Of a time limit, this much more is kept to close the circuits' intervals. The search gets half in any case.
CLOSING_SHARE = 0.1
LEAST_SEARCH_SHARE = 0.5


@dataclass(frozen=True)
class MemoryRequest:
    rounds: int | None = None
    p: float = DEFAULT_P
    schedule: Path | Mapping[str, Any] | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        if not (isinstance(self.p, numbers.Real) and 0 < self.p < 0.5):
            raise InputError(f"the error rate p must be a number above 0 and below 0.5, not {self.p!r}")


class _CodeFacts(NamedTuple):
    basis: LogicalBasis
    qubits: Mapping[Side, Problem]
    lightest: Mapping[Side, Word]
    distance: Interval


class _Choice(NamedTuple):
    layers: Layers
    found: ProvedTimetable | None = None
    """For a schedule that was searched for."""
    is_cut_short: bool = False


class MemoryDesign:
    """Refuses what it can when it is made, and works in `run`."""

    def __init__(self, source: Source, request: MemoryRequest, settings: ProofSettings) -> None:
        self._source, self._request, self._settings = source, request, settings
        self._gates = Gates(source.css_code("a memory circuit"))
        checked_size(self._gates, 1)
        require_installed()
        self._given = None if request.schedule is None else load_schedule(request.schedule, self._gates)
        if math.isinf(settings.deadline) and settings.at_least is None and self._given is None:
            self._settings = replace(settings, deadline=deadline_after(60 * DEFAULT_MINUTES))

    def run(self, keep: Callable[[MemoryDraft, int | None], None] = lambda *_: None) -> MemoryCircuits:
        """`keep` gets the circuits before they are certified, and the bound reached if the search was cut short."""
        settings = self._settings
        with start_run(self._source, settings) as run:
            with stopping_at(run, settings.deadline, CODE_SHARE):
                facts = self._study_code(run)
            rounds = self._request.rounds or facts.distance.upper
            size = checked_size(self._gates, rounds, facts.basis)
            with stopping_at(run, self._end_of_search(size)):
                choice = self._search(facts, run) if self._given is None else self._fit(self._given, run)
        text = MemoryText(self._gates, choice.layers, rounds, float(self._request.p))
        circuits: dict[str, str] = {basis: text.circuit(basis, facts.basis.logicals(basis)) for basis in SIDES}
        schedule = schedule_document(self._gates, choice.layers)
        draft = MemoryDraft(circuits, schedule, depth_of(choice.layers), rounds, facts.distance)
        keep(draft, choice.found.distance if choice.found and choice.is_cut_short else None)
        certificates: dict[str, Certificate] = {}
        for basis in SIDES:
            now = time.monotonic()
            deadline = now + (settings.deadline - now) / (len(SIDES) - len(certificates))
            certificates[basis] = self._certify(basis, circuits[basis], text, choice, deadline)
        return self._result(draft, certificates, choice)

    def _study_code(self, run: RunContext) -> _CodeFacts:
        run.watcher.progress("finding the code's basis and distance")
        chosen = choose_basis(self._source, False, run.stop)
        if not chosen.basis.k:
            raise InputError(f"{self._source.name} has no logical qubit, so a memory circuit has nothing to keep")
        qubits = {side: side_problem(self._gates.code, chosen.basis, side) for side in SIDES}
        labels = {str(side): f"the {side.upper()} side" for side in SIDES}
        solver = Solver(Question({str(side): qubits[side] for side in SIDES}, labels, chosen.hints), run)
        solver.solve(CODE_PROOF_NS)
        solver.look_for_witnesses()
        lightest = {side: solver.bounds[side].witness or () for side in SIDES}
        return _CodeFacts(chosen.basis, qubits, lightest, solver.distance)

    def _end_of_search(self, size: ModelSize) -> float:
        now, deadline = time.monotonic(), self._settings.deadline
        if math.isinf(deadline):
            return deadline
        certifying = len(SIDES) * size.seconds_to_certify
        share = 1 - CLOSING_SHARE * (self._settings.at_least is None)
        return now + max(LEAST_SEARCH_SHARE * (deadline - now), share * (deadline - now) - certifying)

    def _symmetry(self, run: RunContext) -> GateSymmetry:
        run.watcher.progress("finding symmetries")
        code = self._gates.code
        return GateSymmetry(self._gates, find_symmetry(code.n, RowSpace(code.hx), RowSpace(code.hz), None, run.stop))

    def _fit(self, given: Layers | Orders, run: RunContext) -> _Choice:
        if not isinstance(given, dict):
            return _Choice(given)
        return _Choice(pack(self._gates, self._symmetry(run), given, only_hooks=False))

    def _search(self, facts: _CodeFacts, run: RunContext) -> _Choice:
        goal, notify = self._settings.at_least or facts.distance.upper, run.watcher.notify
        symmetry = self._symmetry(run)
        search = ScheduleSearch(self._gates, symmetry, facts.qubits, facts.lightest, self._request.seed, run)
        if goal > facts.distance.upper:
            notify(f"the code itself has a logical of weight {facts.distance.upper}, so no schedule reaches {goal}")
            best = search.packed()
        else:
            best = search.run(goal)
        if search.is_exhausted:
            notify(self._why_exhausted(search.distance))
        if run.interrupt.is_set:
            notify("certifying the best schedule so far; a second Ctrl-C leaves it without certificates")
        is_open = search.distance < goal <= facts.distance.upper and not search.is_exhausted
        return _Choice(best.layers, best, is_cut_short=is_open)

    def _why_exhausted(self, distance: int) -> str:
        reason = f"the search is over: in every order, {distance} errors on qubits and hooks add up to a logical"
        has_heavy = any(len(support) > HEAVIEST_REORDERED for support in self._gates.supports)
        return reason + f"; checks of weight above {HEAVIEST_REORDERED} were not reordered" * has_heavy

    def _certify(self, basis: Side, circuit: str, text: MemoryText, choice: _Choice, deadline: float) -> Certificate:
        """From the text alone, as `prove` would read it from the file. That is done even if no time is left."""
        settings = replace(self._settings, deadline=deadline)
        settings.watcher.progress(f"certifying {CIRCUIT_FILES[basis]}")
        if choice.found:
            # A memory in one basis is threatened by the hooks of the other.
            head_start = partial(carried_over, choice.found.sides[opposite(basis)], text.detectors_by_check(basis))
            settings = replace(settings, head_start=head_start)
        return prove_source(stim_input.read_text(circuit, CIRCUIT_FILES[basis]), settings)

    def _result(self, draft: MemoryDraft, certificates: Mapping[str, Certificate], choice: _Choice) -> MemoryCircuits:
        intervals = [each.distance for each in certificates.values() if each.distance]
        distance = Distance(min(each.lower for each in intervals), min(each.upper for each in intervals))
        wanted = self._settings.at_least
        if wanted is None:
            complete = distance.exact
        else:
            complete = distance.lower >= wanted or (distance.upper < wanted and not choice.is_cut_short)
        return MemoryCircuits(**vars(draft), certificates=certificates, distance=distance, complete=complete)
