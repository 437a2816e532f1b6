"""The terminal form of `certify show`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from certify.cli.terminal import results
from certify.report.entry import STATUS_LABELS, Entry, Json
from certify.report.polynomials import Line, algebra_lines, partition_lines, seed_lines
from certify.report.table import Column, columns, interval

if TYPE_CHECKING:
    from rich.console import Console

_STYLES = {"verified": "green", "uncertified": "none", "unchecked": "yellow", "incomplete": "yellow"}
_GAP = 2


def print_report(entries: Sequence[Entry]) -> None:
    console = results()
    status = Column(("Status",), [(STATUS_LABELS[entry.status],) for entry in entries])
    names = Column(("Code",), [(entry.name,) for entry in entries])
    name_width = min(_width(names), console.width // 3)
    for group in _groups([status, *columns(entries)], console.width - name_width):
        _print_table(console, entries, names, name_width, group)
    # Entries with the same thing to say, and nothing more, share a line.
    plain_ones = [entry for entry in entries if len(entries) > 1 and entry.status == "verified"]
    if plain_ones:
        console.print(f"{len(plain_ones)} of {len(entries)} verified: every claim of each was checked.", soft_wrap=True)
    for entry in entries:
        if len(entries) == 1 or entry.status != "verified":
            _print_details(console, entry)


def _width(column: Column) -> int:
    return max(len(line) for cell in (column.heading, *column.cells) for line in cell)


def _groups(found: list[Column], room: int) -> list[list[Column]]:
    """A table too wide for the terminal is split between columns, so that no number is ever cut."""
    groups: list[list[Column]] = [[]]
    for column in found:
        if groups[-1] and sum(_width(member) + _GAP for member in (*groups[-1], column)) > room:
            groups.append([])
        groups[-1].append(column)
    return groups


def _print_table(console: Console, entries: Sequence[Entry], names: Column, width: int, group: list[Column]) -> None:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False)
    table.add_column(names.heading[0], width=width, overflow="fold")
    for column in group:
        table.add_column("\n".join(column.heading), overflow="fold")
    for index, entry in enumerate(entries):
        style = _STYLES.get(entry.status, "bold red")
        cells = ("\n".join(column.cells[index]) for column in group)
        table.add_row(
            Text(entry.name), *(Text(cell, style if cell == STATUS_LABELS[entry.status] else "") for cell in cells)
        )
    console.print(table)
    console.print()


def _print_details(console: Console, entry: Entry) -> None:
    console.print(f"{entry.name}: {STATUS_LABELS[entry.status]}. {entry.explanation}", soft_wrap=True)
    for remark in entry.remarks:
        console.print(f"  {remark}", soft_wrap=True)
    if entry.document is not None and not entry.is_claim:
        lines = _verdict_lines(entry, entry.document) if entry.verdict else _construction_lines(entry.document)
        width = max((len(label) for label, _ in lines), default=0)
        for label, text in lines:
            console.print(f"  {label:<{width}}  {text}", soft_wrap=True)


def _verdict_lines(entry: Entry, document: Json) -> list[Line]:
    lines = [(f"SHA-256 of {name}", digest) for name, digest in sorted(document["code"]["sha256"].items())]
    if entry.verdict and (distance := entry.distance):
        lines.insert(0, ("Distance", f"{interval('d_X', distance.x)}, {interval('d_Z', distance.z)}"))
        lines.append(
            ("Nodes", f"{entry.verdict.logged_nodes:,} from the log, {entry.verdict.replayed_nodes:,} replayed")
        )
    return lines


def _construction_lines(document: Json) -> list[Line]:
    if (construction := document["construction"]) is None:
        return []
    ring, *algebra = algebra_lines(construction)
    seeds = [line for side in "xz" for line in seed_lines(document["basis"], side)]
    return [ring, *partition_lines(construction["recipe"]), *algebra, *seeds]
