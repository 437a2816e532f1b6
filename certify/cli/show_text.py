"""The terminal form of `certify show`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from certify.cli.terminal import results, tell
from certify.report.details import detail_lines
from certify.report.entry import STATUS_LABELS, Entry
from certify.report.table import UNUSED, Column, columns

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
        tell(f"{len(plain_ones)} of {len(entries)} verified: every claim of each was checked.")
    if any(entry.basis_from_cofactors is False for entry in entries) and len(entries) > 1:
        tell(f"Where g is {UNUSED}, the basis is not the one that the cofactors give.")
    for entry in entries:
        if len(entries) == 1 or entry.status != "verified":
            tell(*detail_lines(entry))
        else:
            tell(*(f"{entry.name}: WARNING: {warning}" for warning in entry.warnings))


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
