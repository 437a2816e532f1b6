"""Times whole `prove` and `verify` commands, in turns with those of another build of certify if one is named.

    python -m tests.benchmarks.speed pp-448-112-18 bb-360-12-24 --against OTHER_VENV/bin/certify --repeats 3

A code is a catalog name, a file of a code or circuit, or `HX_FILE,HZ_FILE`. Each build verifies its own certificate.
`--jobs 1` keeps both to one core. MB is the peak memory of the largest process. A gain is the other build's time over
this one's. The last table compares this build's two commands.
"""

import argparse
import statistics
import sys
import tempfile
import time
from itertools import chain
from pathlib import Path

from certify.machine import available_cores
from tests.benchmarks import commands


def timed(program, arguments, wanted_status, jobs):
    finished = commands.run([*program, *arguments, "--jobs", jobs, "--json"])
    if finished.answer["status"] != wanted_status:
        sys.exit(f"{' '.join(map(str, arguments))}: {finished.answer}")
    return finished


def measure(code, programs, args):
    """For each command, the runs of each program."""
    runs = {command: [[] for _ in programs] for command in ("prove", "verify")}
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder) / "cert.json"
        proving = ["prove", *commands.code_arguments(code), "-o", certificate]
        end = time.monotonic() + args.seconds
        for _ in range(args.repeats):
            for index, program in enumerate(programs):
                runs["prove"][index].append(timed(program, proving, "proved", args.jobs))
                runs["verify"][index].append(timed(program, ["verify", certificate], "verified", args.jobs))
            if time.monotonic() > end:
                break
    return runs


def median_seconds(runs):
    return statistics.median(run.seconds for run in runs)


def gains(runs_by_program):
    ours, *others = map(median_seconds, runs_by_program)
    return [other / ours for other in others]


def cells(runs_by_program):
    figures = [(f"{median_seconds(runs):.3f}", f"{max(run.megabytes for run in runs):.0f}") for runs in runs_by_program]
    return [*chain.from_iterable(figures), *(f"{gain:.2f}×" for gain in gains(runs_by_program))]


def mean_cells(rows):
    """Geometric means of the seconds and of the gain, and the highest peak of memory."""
    figures = []
    for of_program in zip(*rows, strict=True):
        seconds = statistics.geometric_mean(map(median_seconds, of_program))
        figures += [f"{seconds:.3f}", f"{max(run.megabytes for runs in of_program for run in runs):.0f}"]
    return [*figures, *(f"{statistics.geometric_mean(each):.2f}×" for each in zip(*map(gains, rows), strict=True))]


def print_ratios(names, rows):
    pairs = zip(rows["verify"], rows["prove"], strict=True)
    ratios = [median_seconds(verifying[0]) / median_seconds(proving[0]) for verifying, proving in pairs]
    print("\n" + commands.table_head("Code", "`verify` over `prove`"))
    for name, ratio in [*zip(names, ratios, strict=True), ("Geometric mean", statistics.geometric_mean(ratios))]:
        print(commands.table_row(name, f"{ratio:.2f}×"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("codes", nargs="+", metavar="CODE")
    parser.add_argument("--against", metavar="COMMAND", help="the `certify` command of another build")
    parser.add_argument("--repeats", type=int, default=1, help="times are medians of this many runs")
    parser.add_argument("--seconds", type=float, default=60, help="a code that has taken this long gets no more runs")
    parser.add_argument("--jobs", type=int, default=available_cores())
    args = parser.parse_args()
    commands.use_only(args.jobs)
    programs = [[sys.executable, "-m", "certify"]]
    if args.against:
        programs.append(["env", "-u", "PYTHONPATH", args.against])

    comparison = ["Other build (s)", "MB", "Gain"] if args.against else []
    print(commands.table_head("Code", "Command", "Seconds", "MB", *comparison))
    rows = {"prove": [], "verify": []}
    names = []
    for code in args.codes:
        measured = measure(code, programs, args)
        answer = measured["prove"][0][0].answer
        names.append(Path(code).stem if answer["kind"] == "circuit" else commands.parameters(answer))
        for command, runs in measured.items():
            print(commands.table_row(names[-1], f"`{command}`", *cells(runs)), flush=True)
            rows[command].append(runs)
    for command in rows if len(args.codes) > 1 else ():
        print(commands.table_row("Geometric mean, and most MB", f"`{command}`", *mean_cells(rows[command])))
    print_ratios(names, rows)


if __name__ == "__main__":
    main()
