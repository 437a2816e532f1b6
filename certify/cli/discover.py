"""`certify discover`: searches for codes, and shows the front as it grows."""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from certify.cli.arguments import add_run_arguments, non_negative_int, positive_int
from certify.cli.main import INCOMPLETE
from certify.cli.terminal import ProgressLine, messages, results, say, tell

if TYPE_CHECKING:
    from rich.table import Table

    from certify.discover import Find, Status

_ENDINGS = {
    "found": "Ended at the first find; --time-limit or --batches searches on.",
    "batches": "Ended after the batches asked for.",
    "exhausted": "Ended because the family yields no new candidates.",
    "time": "Ended at the time limit; the same command goes on from here.",
    "lost": "The cluster was lost: {reason}. The same command goes on from here.",
    "interrupted": "Interrupted; the same command goes on from here.",
}
_REDRAW_SECONDS = 0.25


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-P", dest="size", type=positive_int, required=True, metavar="P", help="circulant size; n is 2LP")
    add("--distance", type=positive_int, required=True, metavar="D", help="least distance to accept")
    add("-o", "--output", default="found", metavar="FOLDER", help="holds the front and the progress (default: found)")
    add(
        "--family",
        metavar="SOURCE",
        help="catalog name or file that gives M and the coefficients, or `random` (default: the paper's second M)",
    )
    add("-J", dest="rows", type=positive_int, metavar="J", help="block rows, with --family random (default: 3)")
    add("-L", dest="width", type=positive_int, metavar="L", help="block columns, with --family random (default: 2J+2)")
    add("--vary-coefficients", action="store_true", help="draw new coefficients for each batch")
    add("--monomial", action="store_true", help="require column sets whose pairing polynomial g is a monomial")
    add("--max-basis-weight", type=positive_int, metavar="W", help="heaviest logical basis row to accept")
    add("--max-check-weight", type=positive_int, metavar="W", help="heaviest check to accept")
    add("--seed", type=non_negative_int, default=0, metavar="N", help="fixes the candidates (default: 0)")
    add("--batches", type=positive_int, metavar="N", help="stop after this many batches in all")
    add_run_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from certify.discover import discover
    from certify.discover.family import DEFAULT_FAMILY

    with _live_front() if sys.stderr.isatty() else _plain_lines() as show:
        status = discover(
            args.size,
            args.distance,
            args.output,
            family=DEFAULT_FAMILY if args.family is None else args.family,
            rows=args.rows,
            width=args.width,
            vary_coefficients=args.vary_coefficients,
            monomial=args.monomial,
            max_basis_weight=args.max_basis_weight,
            max_check_weight=args.max_check_weight,
            seed=args.seed,
            batches=args.batches,
            time_limit=args.time_limit,
            jobs=args.jobs,
            scheduler=args.scheduler,
            on_progress=show,
        )
    say(_funnel(status))
    say(_ENDINGS[status.state].format(reason=status.reason))
    if status.front:
        results().print(_table(status.front))
        tell(f"Each code has a recipe NAME.json and a verified certificate NAME.cert.json in {args.output}")
    if not status.tally.found:
        say("This search has added no code to the front.")
    return 0 if status.tally.found and status.state not in ("interrupted", "lost") else INCOMPLETE


def _funnel(status: Status) -> str:
    tally = status.tally
    batches = "1 batch" if tally.batches == 1 else f"{tally.batches:,} batches"
    return (
        f"{batches}: {tally.drawn:,} drawn, {tally.girth:,} of girth 6, {tally.unit:,} with a fit g, "
        f"{tally.cofactors:,} past cofactors, {tally.distinct:,} distinct, {tally.sieve:,} past the sieve, "
        f"{tally.found:,} found"
    )


def _table(front: tuple[Find, ...]) -> Table:
    from rich import box
    from rich.table import Table

    table = Table("[[n,k,d]]", "Check weight", "Basis weight", "Name", box=box.SIMPLE_HEAD, show_edge=False)
    for find in front:
        table.add_row(_parameters(find), str(find.check_weight), str(find.basis_weight), find.name)
    return table


def _parameters(find: Find) -> str:
    return f"[[{find.n},{find.k},{find.distance}]]"


@contextmanager
def _live_front() -> Iterator[Callable[[Status], None]]:
    from rich.console import Group
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner, shown, due = Spinner("dots"), "", 0.0

    def show(status: Status) -> None:
        nonlocal shown, due
        if status.state != shown or time.monotonic() >= due:
            shown, due = status.state, time.monotonic() + _REDRAW_SECONDS
            spinner.update(text=Text(f"{status.state}; {_funnel(status)}"))
            live.update(Group(_table(status.front), spinner) if status.front else spinner)

    with Live(console=messages(), transient=True, redirect_stdout=False) as live:
        yield show


@contextmanager
def _plain_lines() -> Iterator[Callable[[Status], None]]:
    announced: set[Find] = set()

    def show(status: Status) -> None:
        for find in sorted(set(status.front) - announced):
            say(
                f"On the front: {_parameters(find)}, check weight {find.check_weight}, basis weight {find.basis_weight}"
            )
        announced.update(status.front)
        line.update(f"{status.state}; {_funnel(status)}")

    with ProgressLine() as line:
        yield show
