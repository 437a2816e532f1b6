"""What `certify prove` prints: progress, a few lines or a JSON object for each code, and a summary of many."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.cli.terminal import ProgressLine, results, say, tell
from certify.display import plain
from certify.durations import format_duration
from certify.interval import Interval
from certify.prover.estimate import Estimate, ForecastingWatcher

if TYPE_CHECKING:
    from certify.prover.certificate import Certificate

EXIT_STATUS = {"proved": 0, "estimated": 0, "refuted": 1, "unreadable": 2, "incomplete": 3}
SIZE_KEYS = ("n", "k", "gauge_qubits", "detectors", "observables", "faults")


class TerminalWatcher(ForecastingWatcher):
    def __init__(self, line: ProgressLine, prefix: str) -> None:
        super().__init__("Ctrl-C leaves a certificate of the interval reached.")
        self._line, self._prefix = line, prefix
        self._bounds: Callable[[], Interval | None] = lambda: None
        self._is_writing = False

    @property
    def has_result(self) -> bool:
        """Whether ending the run here and now would lose anything but its preparation."""
        return self._is_writing or ((bounds := self._bounds()) is not None and bounds.lower > 1)

    def follow(self, bounds: Callable[[], Interval | None]) -> None:
        self._bounds = bounds

    def search_ended(self) -> None:
        self._is_writing = True

    def progress(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        self._line.update(self._prefix + description, fraction, seconds_left)

    def notify(self, message: str) -> None:
        self._line.clear()
        say(f"certify: {self._prefix}{message}")


@dataclass(frozen=True)
class Result:
    """One code's outcome, as JSON fields, as lines, and as the cells of the summary."""

    fields: dict[str, Any]
    lines: list[str]
    cells: tuple[str, str, str, str] = ("", "", "", "")
    contradictions: list[str] = field(default_factory=list)
    doubts: tuple[str, ...] = ()

    @classmethod
    def failure(cls, label: str, status: str, reason: str) -> Result:
        line = f"{status}: {label}: {reason.removeprefix(f'{label}: ')}"
        return cls({"status": status, "code": label, "reason": reason}, [line])

    def exit_status(self, strict: bool) -> int:
        """The lower of two failures wins."""
        statuses = [self.fields["status"]]
        if strict:
            statuses += ["refuted"] * bool(self.contradictions) + ["unreadable"] * bool(self.doubts)
        return min(filter(None, map(EXIT_STATUS.__getitem__, statuses)), default=0)


def _fields(status: str, label: str, found: Certificate | Estimate) -> dict[str, Any]:
    sizes = {key: size for key in SIZE_KEYS if (size := getattr(found, key, None)) is not None}
    distance = found.distance and found.distance.to_json()
    return {"status": status, "kind": found.kind, **sizes, "distance": distance, "code": label}


def _cells(found: Certificate | Estimate, seconds: float) -> tuple[str, str, str, str]:
    n, k = ("" if size is None else str(size) for size in (found.n, found.k))
    return n, k, str(found.distance or "none"), format_duration(seconds)


def _status(certificate: Certificate, at_least: int | None) -> str:
    distance = certificate.distance
    # A code with k = 0 protects nothing, and must not pass for one of large distance.
    if at_least is not None and (distance is None or distance.upper < at_least):
        return "refuted"
    return "proved" if certificate.complete else "incomplete"


def _headline(status: str, label: str, certificate: Certificate, at_least: int | None) -> str:
    found = f"{label} {'has' if certificate.kind == 'circuit' else 'is'} {certificate.parameters}"
    if at_least is None or status == "incomplete":
        return f"{status}: {found}"
    return f"{status}: d >= {at_least}{' is false' if status == 'refuted' else ''}; {found}"


def proof_result(
    label: str,
    certificate: Certificate,
    at_least: int | None,
    path: Path,
    resumable: bool,
    contradictions: list[str],
    seconds: float,
) -> Result:
    status, witness = _status(certificate, at_least), certificate.witness
    fields = _fields(status, label, certificate)
    fields |= {"certificate": str(path), "witness": witness and witness.to_json()}
    fields |= certificate.claims_json()
    if at_least is not None:
        fields["at_least"] = at_least
    details = [*certificate.details(), f"wrote {path} after {format_duration(seconds)}"]
    if resumable and status == "incomplete":
        details[-1] += "; the same command goes on from here"
    if certificate.warnings:
        fields["warnings"] = list(certificate.warnings)
        details += [f"WARNING: {warning}" for warning in certificate.warnings]
    if contradictions:
        fields["contradicted"] = contradictions
        details += [f"CLAIM CONTRADICTED: {contradiction}" for contradiction in contradictions]
    lines = [_headline(status, label, certificate, at_least), *(f"  {line}" for line in details)]
    return Result(fields, lines, _cells(certificate, seconds), contradictions, certificate.doubts)


def estimate_result(label: str, estimate: Estimate, doubts: tuple[str, ...]) -> Result:
    nodes, seconds = estimate.nodes, estimate.seconds
    if math.isnan(nodes):
        return Result.failure(label, "incomplete", "stopped before there was an estimate; --time-limit can allow more")
    finite = math.isfinite(nodes)
    fields = _fields("estimated", label, estimate)
    fields |= {"nodes": round(nodes) if finite else None, "seconds": round(seconds, 2) if finite else None}
    if doubts:
        fields["warnings"] = list(doubts)
    return Result(fields, [f"estimated: {label} is {estimate}"], _cells(estimate, seconds))


def print_summary(outcomes: list[Result]) -> None:
    from rich import box
    from rich.table import Column, Table

    has_claims = any(outcome.contradictions for outcome in outcomes)
    figures = [Column(title, justify="right", no_wrap=True) for title in ("n", "k", "d", "Time")]
    columns = [Column("Code", overflow="fold"), Column("Status", no_wrap=True), *figures]
    table = Table(*columns, *[Column("Claim", no_wrap=True)] * has_claims, box=box.SIMPLE_HEAD, pad_edge=False)
    for outcome in outcomes:
        claim = ["CONTRADICTED"] if outcome.contradictions else []
        style = "bold red" if claim or outcome.fields["status"] == "unreadable" else None
        table.add_row(plain(outcome.fields["code"]), outcome.fields["status"], *outcome.cells, *claim, style=style)
    results().print(table)
    counts = Counter(outcome.fields["status"] for outcome in outcomes)
    tell(f"{len(outcomes)} codes: " + ", ".join(f"{count} {status}" for status, count in counts.items()))
    for outcome in outcomes:
        tell(*(f"WARNING: {outcome.fields['code']}: {doubt}" for doubt in outcome.doubts))
        tell(*(f"CLAIM CONTRADICTED: {outcome.fields['code']}: {claim}" for claim in outcome.contradictions))
