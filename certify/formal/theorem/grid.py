"""Writes the `Grid` of `lean/Certify/Kernel/Rows.lean`: a problem's rows and columns as sets."""

from __future__ import annotations

from collections.abc import Iterator

from ...verifier.verify import Matrix, Problem, count_ones, to_bits, transpose
from ..hints.sums import sum_of
from .plans import require_memory
from .terms import definition, table, term


def transposing_steps(width: int, rows: Matrix) -> int:
    """Each one of the matrix makes a few copies of the whole table of columns."""
    ones = count_ones(rows)
    require_memory(ones * width * len(rows) / 4)
    return ones


def grid_lemmas(problem: Problem, sums: Matrix) -> Iterator[str]:
    """They end with `holds : grid.Holds problem`. The grid has these sums of checks as further rows."""
    derived = [sum_of(problem.checks, terms) for terms in sums]
    rows = [*problem.checks, *derived, *problem.observables]
    row_table = table([to_bits(row) for row in rows], problem.width)
    column_table = table([to_bits(column) for column in transpose(rows, problem.width)], len(rows))
    yield definition("grid", "Kernel.Grid", f"⟨{row_table}, {column_table}, {len(problem.checks) + len(derived)}⟩")
    yield definition("derived", "List Row × List (List Nat)", term((derived, sums)))
    yield "theorem holds : grid.Holds problem := Kernel.Grid.of_holds derived.1 derived.2 (by decide +kernel)"
