"""Times whole `prove` and `verify` commands against a baseline search, on one core and on two.

The baseline is a command, `BASELINE RECIPE.json W`, that searches the X side through weight W on one core and prints
JSON with its `nodes` and its search `seconds`.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from certify import catalog
from certify.distance.engine import supported_instruction_sets
from tests.benchmarks.commands import certify, table_head, table_row

SMALL_CODE = "bb-144-12-12"


@contextmanager
def on_cores(count):
    """Children inherit the restriction, so a one-core run cannot borrow the other core."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def timed(*arguments, jobs):
    with on_cores(jobs):
        finished = certify(*arguments, jobs=jobs)
    if finished.status:
        raise SystemExit(f"certify {arguments} failed: {finished.answer}")
    return finished


def run_baseline(command, name, limit, folder):
    recipe = folder / f"{name}.recipe.json"
    if not recipe.exists():
        recipe.write_text(json.dumps(catalog.load(name).to_json()))
    return json.loads(subprocess.run([command, recipe, str(limit)], capture_output=True, check=True).stdout)


def compare(name, baseline, repeats, folder):
    """Rounds take turns, so that a slow spell of the machine falls on all alike. Times are medians."""
    path = folder / f"{name}.json"
    runs, baselines = {}, []
    for _ in range(repeats):
        for jobs in (2, 1):
            runs.setdefault(("prove", jobs), []).append(timed("prove", name, "-o", path, jobs=jobs))
            runs.setdefault(("verify", jobs), []).append(timed("verify", path, jobs=jobs))
        if baseline:
            with on_cores(1):
                baselines.append(
                    run_baseline(baseline, name, runs["prove", 1][0].answer["distance"]["lower"] - 1, folder)
                )
    reference = statistics.median(run["seconds"] for run in baselines) if baselines else None
    if baselines:
        print(table_row(name, "baseline", f"{baselines[0]['nodes']:.2e}", f"{reference:.1f}", "", "", "", ""))
    nodes = {
        "prove": sum(json.loads(path.read_text())["notes"]["nodes"].values()),
        "verify": sum(runs["verify", 1][0].answer["nodes"].values()),
    }
    for command, count in nodes.items():
        one, two = (statistics.median(run.seconds for run in runs[command, jobs]) for jobs in (1, 2))
        peak = max(run.megabytes for jobs in (1, 2) for run in runs[command, jobs])
        ratio = f"{reference / one:.1f}×" if reference else ""
        cells = f"{count:.2e}", f"{one:.1f}", ratio, f"{two:.1f}", f"{one / two:.2f}×", f"{peak:.0f}"
        print(table_row(name, f"`{command}`", *cells), flush=True)


def compare_kernels(name, folder):
    print("\n" + table_head(f"`CERTIFY_INSTRUCTIONS`, {name}", "One core (s)"))
    for instructions in supported_instruction_sets():
        os.environ["CERTIFY_INSTRUCTIONS"] = instructions
        print(table_row(instructions, f"{timed('prove', name, '-o', folder / 'kernel.json', jobs=1).seconds:.1f}"))
    del os.environ["CERTIFY_INSTRUCTIONS"]


def machine_scaling(baseline, name, folder, limit=16):
    """What two cores give to work that shares nothing: the most that any program can get from them."""
    alone = run_baseline(baseline, name, limit, folder)["seconds"]
    with ThreadPoolExecutor(2) as pool:
        together = list(pool.map(lambda _: run_baseline(baseline, name, limit, folder)["seconds"], range(2)))
    return sum(alone / seconds for seconds in together)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("codes", nargs="*", default=["pp-448-112-18"], help="catalog names of recipes")
    parser.add_argument("--baseline", help="the baseline's command")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder for the certificates")
    parser.add_argument("--details", action="store_true", help="also time each kernel, start-up, and the machine")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        titles = "Nodes", "One core (s)", "Against baseline", "Two cores (s)", "Against one", "Peak (MB)"
        print(table_head("Code", "Program", *titles))
        for name in args.codes:
            compare(name, args.baseline, args.repeats, folder)
        if not args.details:
            return
        compare_kernels(args.codes[0], folder)
        timed("prove", SMALL_CODE, "-o", folder / "small.json", jobs=1)
        seconds = statistics.median(timed("verify", folder / "small.json", jobs=2).seconds for _ in range(5))
        print(f"\n`verify` of {SMALL_CODE}: {seconds:.2f} s")
        if args.baseline:
            scaling = statistics.median(machine_scaling(args.baseline, args.codes[0], folder) for _ in range(3))
            print(f"Two independent baselines at once: {scaling:.2f}× one")


if __name__ == "__main__":
    main()
