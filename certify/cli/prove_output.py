"""What `certify prove` prints: progress, a few lines or a JSON object for each code, and a summary of many."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.cli.terminal import ProgressLine, format_duration, plain, results, say
from certify.distance.watcher import Watcher

if TYPE_CHECKING:
    from certify.certificate.certificate import Certificate
    from certify.distance.interval import Distance
    from certify.distance.solver import Forecast

EXIT_STATUS = {"proved": 0, "estimated": 0, "unreadable": 2, "incomplete": 3}
HOPELESS_SECONDS = 30 * 86400


def _cost(nodes: float, seconds: float) -> str:
    if math.isinf(nodes):
        return "more search than can be estimated"
    hopeless = ", which is out of reach" if seconds > HOPELESS_SECONDS else ""
    return f"about {nodes:.1e} nodes and {format_duration(seconds)}{hopeless}"


class TerminalWatcher(Watcher):
    def __init__(self, line: ProgressLine, prefix: str) -> None:
        self._line, self._prefix = line, prefix

    def progress(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        self._line.update(self._prefix + description, fraction, seconds_left)

    def notify(self, message: str) -> None:
        say(f"certify: {self._prefix}{message}")

    def forecast(self, distance: Distance, nodes: float, seconds: float) -> None:
        self.notify(
            f"{distance.describe()} so far. Unless a lighter logical turns up, the exact distance needs "
            f"{_cost(nodes, seconds)}. Ctrl-C leaves a certificate of the interval reached."
        )


@dataclass(frozen=True)
class Result:
    """One code's outcome, as JSON fields, as lines, and as the cells of the summary."""

    fields: dict[str, Any]
    lines: list[str]
    cells: tuple[str, str, str, str] = ("", "", "", "")
    contradictions: list[str] = field(default_factory=list)

    @classmethod
    def failure(cls, label: str, status: str, reason: str) -> Result:
        line = f"{status}: {label}: {reason.removeprefix(f'{label}: ')}"
        return cls({"status": status, "code": label, "reason": reason}, [line])

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.fields["status"]]


def _fields(status: str, label: str, n: int, k: int, distance: Distance | None) -> dict[str, Any]:
    return {"status": status, "n": n, "k": k, "distance": distance and distance.to_json(), "code": label}


def proof_result(
    label: str, certificate: Certificate, path: Path, resumable: bool, contradictions: list[str], seconds: float
) -> Result:
    distance, status = certificate.distance, "proved" if certificate.complete else "incomplete"
    fields = _fields(status, label, certificate.n, certificate.k, distance) | {"certificate": str(path)}
    sides = f" ({distance.x.describe('d_X')}, {distance.z.describe('d_Z')})" if distance else ""
    lines = [
        f"{status}: {label} is {certificate.parameters}{sides}",
        f"  wrote {path} after {format_duration(seconds)}",
    ]
    if resumable and not certificate.complete:
        lines[-1] += "; the same command goes on from here"
    if contradictions:
        fields["contradicted"] = contradictions
        lines += [f"  CLAIM CONTRADICTED: {contradiction}" for contradiction in contradictions]
    cells = (
        str(certificate.n),
        str(certificate.k),
        distance.describe() if distance else "none",
        format_duration(seconds),
    )
    return Result(fields, lines, cells, contradictions)


def estimate_result(label: str, n: int, k: int, forecast: Forecast | None) -> Result:
    distance = forecast.distance if forecast else None
    nodes, seconds = (forecast.nodes, forecast.seconds) if forecast else (0.0, 0.0)
    if math.isnan(nodes):
        return Result.failure(label, "incomplete", "stopped before there was an estimate")
    finite = math.isfinite(nodes)
    fields = _fields("estimated", label, n, k, distance)
    fields |= {"nodes": round(nodes) if finite else None, "seconds": round(seconds, 2) if finite else None}
    known = distance.describe() if distance else "no distance"
    cost = f"the exact distance needs {_cost(nodes, seconds)}" if nodes else "that took no long search"
    line = f"estimated: {label} is [[{n},{k}]] with {known}, uncertified; {cost}"
    return Result(fields, [line], (str(n), str(k), known, format_duration(seconds)))


def print_summary(outcomes: list[Result]) -> None:
    from rich import box
    from rich.table import Column, Table

    right = [Column(title, justify="right") for title in ("n", "k", "Distance", "Time")]
    table = Table(Column("Code", overflow="fold"), "Status", *right, "Claim", box=box.SIMPLE_HEAD)
    for outcome in outcomes:
        claim = "CONTRADICTED" if outcome.contradictions else ""
        style = "bold red" if claim or outcome.fields["status"] == "unreadable" else None
        table.add_row(plain(outcome.fields["code"]), outcome.fields["status"], *outcome.cells, claim, style=style)
    console = results()
    console.print(table)
    counts = Counter(outcome.fields["status"] for outcome in outcomes)
    console.print(f"{len(outcomes)} codes: " + ", ".join(f"{count} {status}" for status, count in counts.items()))
    for outcome in outcomes:
        for contradiction in outcome.contradictions:
            console.print(plain(f"CLAIM CONTRADICTED: {outcome.fields['code']}: {contradiction}"), style="bold red")
