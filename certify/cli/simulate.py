"""`certify simulate`: how often quaternary belief propagation fails."""

from __future__ import annotations

import argparse
import json
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from certify.cli.arguments import add_run_arguments, non_negative_int, positive_int
from certify.cli.inputs import add_code_arguments, refuse_to_replace_input, source_from
from certify.cli.terminal import ProgressLine, results, say, tell
from certify.codes.css import SIDES
from certify.decode.defaults import MAX_ITER, NOISE_MODELS, RESTARTS
from certify.display import plain
from certify.runtime.deadlines import deadline_after

if TYPE_CHECKING:
    from certify.decode.records import Record
    from certify.decode.simulation import Simulation
    from certify.formats.source import Source

INCOMPLETE = 3
DEFAULT_SHOTS = 10_000


def _probability(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= 1:
            return float(text)
    raise argparse.ArgumentTypeError(f"expected a probability from 0 to 1, got {text!r}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_arguments(parser)
    rates = parser.add_mutually_exclusive_group(required=True)
    rates.add_argument("-p", nargs="+", action="extend", type=_probability, metavar="P", help="physical error rates")
    rates.add_argument("--rates", type=Path, metavar="FILE", help="a text file with one rate for each qubit")
    parser.add_argument("--noise", choices=NOISE_MODELS, default=NOISE_MODELS[0], help="(default: %(default)s)")
    for flag, kind, default, meaning in (
        ("--shots", positive_int, DEFAULT_SHOTS, "shots at each rate"),
        ("--seed", non_negative_int, 0, "the seed of the errors"),
        ("--max-iter", positive_int, MAX_ITER, "iterations of one attempt to decode"),
        ("--restarts", non_negative_int, RESTARTS, "further attempts, with perturbed priors; 0 is plain sum-product"),
    ):
        parser.add_argument(flag, type=kind, default=default, metavar="N", help=f"{meaning} (default: {default})")
    parser.add_argument("--max-failures", type=positive_int, metavar="N", help="end a rate once N shots have failed")
    add_run_arguments(parser, scheduler=False)
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="write the results as .json, .jsonl or .csv")
    parser.add_argument("--plot", type=Path, metavar="OUT", help="draw them as .png, .svg or .pdf")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each rate")


def _prepare(args: argparse.Namespace, source: Source) -> tuple[Simulation, int]:
    from certify.decode.graph import side_graph
    from certify.decode.noise import Noise, probabilities, read_rates
    from certify.decode.simulation import Simulation, SimulationSettings
    from certify.formats.checked_basis import checked_basis

    code = source.css_code("simulation")
    for side in SIDES:  # Refuses a binary code before time is spent on its basis.
        side_graph(code, side)
    if args.rates is not None:
        rates = [read_rates(args.rates, code.n)]
    else:
        rates = [probabilities(p, code.n, "-p") for p in dict.fromkeys(args.p)]
    basis = checked_basis(source)
    settings = SimulationSettings(args.shots, args.seed, args.max_failures, args.max_iter, args.restarts)
    return Simulation(code, basis, [Noise(args.noise, rate) for rate in rates], settings), basis.k


def _run_with_progress(simulation: Simulation, jobs: int, deadline: float) -> None:
    start = time.monotonic()
    with ProgressLine() as line:

        def show() -> None:
            tallies = simulation.tallies
            shots, failures = sum(tally.shots for tally in tallies), sum(tally.failures for tally in tallies)
            # The rates advance together, so the one that is furthest behind ends the run.
            done, now = min(map(simulation.fraction_done, range(len(tallies)))), time.monotonic()
            left = min((now - start) * (1 - done) / done, deadline - now) if done else None
            line.update(f"{shots:,} shots, {failures:,} failures", done, left)

        simulation.run(jobs, deadline, show)


def _print_table(title: str, rows: list[Record]) -> None:
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for heading in ("p", "Shots", "Successes", "Detected", "Logical", "Failure rate", "95% interval"):
        table.add_column(heading, justify="right", overflow="fold")
    for row in rows:
        counts = (f"{row[key]:,}" for key in ("shots", "successes", "detected_failures", "logical_failures"))
        rate = f"{row['failure_rate']:.2e}" if row["shots"] else "unknown"
        low = f"{row['failure_rate_low']:.1e}" if row["failure_rate_low"] else "0"
        table.add_row(f"{row['p']:g}", *counts, rate, f"{low} to {row['failure_rate_high']:.1e}")
    tell(f"{title}, {rows[0]['noise']} noise, seed {rows[0]['seed']}")
    results().print(table)


def _plot(path: Path, title: str, simulation: Simulation) -> None:
    from certify.decode.plot import plot_rates

    points = list(zip(simulation.noises, simulation.tallies, strict=True))
    failures = [(noise.p, tally.failures, tally.shots) for noise, tally in points]
    logical = [(noise.p, tally.logical, tally.shots) for noise, tally in points]
    plot_rates(path, title, simulation.noises[0].model, failures, logical)


def run(args: argparse.Namespace) -> int:
    deadline = deadline_after(args.time_limit)
    from certify.decode.plot import check_plot
    from certify.decode.records import check_output, records, write_records

    if args.output is not None:
        check_output(args.output)
        refuse_to_replace_input(args, [args.output], args.rates)
    if args.plot is not None:
        check_plot(args.plot)
    source = source_from(args)
    simulation, k = _prepare(args, source)
    with suppress(KeyboardInterrupt):
        _run_with_progress(simulation, args.jobs, deadline)

    n = source.css_code().n
    rows = records(simulation, source.name, n, k)
    title = f"{plain(source.name)} [[{n},{k}]]"
    # Either may fail, by a full disk or a closed pipe, and the other still keeps the counts.
    try:
        if args.output is not None:
            write_records(args.output, rows)
    finally:
        if args.json:
            print(*map(json.dumps, rows), sep="\n")
        else:
            _print_table(title, rows)
    if args.plot is not None:
        _plot(args.plot, title, simulation)
    if all(row["status"] == "complete" for row in rows):
        return 0
    say("certify: stopped early; these are the counts so far")
    return INCOMPLETE
