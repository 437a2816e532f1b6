"""Whole `prove` and `verify --code` commands on Stim circuits, beside dist-m4ri and Stim's own search.

    python -m tests.benchmarks.circuits FOLDER --dist-m4ri PROGRAM --timeout 300

It takes every `.stim` file of the folder, and Stim's generated surface-code memory. The peers can be given
a shorter time-out.
dist-m4ri (QEC-pages/dist-m4ri, in its mode with threads and three numbers of output) is given the error model with
duplicates merged, and Stim's time to make that is not counted. Stim's search is on one thread, and gives only an upper
bound, which depends on how far it is allowed to stray.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import stim

from certify.formats.stim_input import read_text
from certify.machine import available_cores
from tests.benchmarks import commands

# Beyond the time-out, for a tool that ends by itself to print what it has.
GRACE_SECONDS = 20
STIM_SEARCH = """
import resource, sys, stim
path, most_events, megabytes = sys.argv[1], *map(int, sys.argv[2:])
resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
try:
    print(len(stim.Circuit.from_file(path).search_for_undetectable_logical_errors(
        dont_explore_detection_event_sets_with_size_above=most_events,
        dont_explore_edges_with_degree_above=most_events,
        dont_explore_edges_increasing_symptom_degree=False,
        canonicalize_circuit_errors=True,
    )))
except MemoryError:
    print("out of memory")
except ValueError:
    print("none found")
"""


def interval(lower, upper):
    return f"{lower}" if lower == upper else f"{lower} to {upper}" if upper else f"≥ {lower}"


def cost(finished):
    return f"{finished.seconds:.1f} s, {finished.megabytes:.0f} MB"


def certify_cells(circuit, certificate, args):
    """The distance, and the cost of proving it, the certificate's size and the cost of verifying it."""
    limits = {"jobs": args.jobs, "timeout": args.timeout + GRACE_SECONDS}
    proved = commands.prove(circuit, certificate, "--time-limit", args.timeout, **limits)
    if proved is None or not proved.answer.get("distance"):
        return ["", "timed out" if proved is None else proved.answer["reason"], "", ""]
    lower, upper = (proved.answer["distance"][end] for end in ("lower", "upper"))
    claim = f"d={lower}" if lower == upper else f"d>={lower}"
    options = ["--code", circuit, "--expect", claim, "--time-limit", args.timeout]
    checked = commands.certify("verify", certificate, *options, **limits)
    if checked is None or checked.answer["status"] != "verified":
        verdict = "NOT VERIFIED: " + ("timed out" if checked is None else checked.answer["reason"])
    else:
        verdict = cost(checked)
    return [interval(lower, upper), cost(proved), f"{certificate.stat().st_size / 1000:,.0f} kB", verdict]


def write_model(model, path):
    names = [f"D{index}" for index in range(model.detectors)] + [f"L{index}" for index in range(model.observables)]
    path.write_text("".join(f"error(0.001) {' '.join(names[entry] for entry in fault)}\n" for fault in model.faults))


def dist_m4ri_cell(model, path, args):
    write_model(model, path)
    options = ["method=3", f"fdem={path}", f"threads={args.jobs}", f"timeout={args.peer_timeout}", "seed=1"]
    finished = commands.run(
        [args.dist_m4ri, "debug=0", *options, *args.dist_m4ri_option], args.peer_timeout + GRACE_SECONDS
    )
    if finished is None:
        return "timed out"
    numbers = finished.output.split()[-3:]
    if len(numbers) != 3 or not all(map(str.isdigit, numbers)):
        return f"failed with exit {finished.status}"
    return f"{interval(int(numbers[0]), int(numbers[1]))}: {cost(finished)}"


def stim_cell(circuit, args):
    command = [sys.executable, "-c", STIM_SEARCH, circuit, args.stim_events, args.stim_megabytes]
    finished = commands.run(command, args.peer_timeout)
    if finished is None:
        return "timed out"
    answer = f"≤ {finished.output}" if finished.output.isdigit() else finished.output
    return f"{answer or f'failed with exit {finished.status}'}: {cost(finished)}"


def surface_memory(distance, folder):
    noise = ("after_clifford_depolarization", "before_round_data_depolarization")
    noise += ("before_measure_flip_probability", "after_reset_flip_probability")
    path = folder / f"generated-surface-{distance}.stim"
    options = {"distance": distance, "rounds": distance} | dict.fromkeys(noise, 0.001)
    stim.Circuit.generated("surface_code:rotated_memory_z", **options).to_file(path)
    return path


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("folder", type=Path)
    add("--only", nargs="+", default=["*"], metavar="PATTERN", help="names of the folder's circuits, such as 'bb-*'")
    add("--surface", type=int, default=25, metavar="D", help="distance and rounds of the generated memory; 0 for none")
    add("--timeout", type=int, default=300, metavar="S", help="for each command")
    add("--peer-timeout", type=int, metavar="S", help="for each run of a peer (default: --timeout)")
    add("--jobs", type=int, default=available_cores())
    add("--dist-m4ri", type=Path, metavar="PROGRAM", help="without it, that column is left out")
    add("--dist-m4ri-option", action="append", default=[], metavar="KEY=VALUE", help="passed on to it")
    add("--stim-events", type=int, default=4, metavar="N", help="most detection events that Stim explores; 0 skips it")
    add("--stim-megabytes", type=int, default=4000, metavar="MB", help="memory that Stim's search may take")
    args = parser.parse_args()
    if not args.folder.is_dir():
        parser.error(f"{args.folder} is not a folder")
    args.peer_timeout = args.peer_timeout or args.timeout
    return args


def main():
    args = parse_arguments()
    titles = ["Circuit", "Faults", "Detectors", "d", "`prove`", "Certificate", "`verify --code`"]
    titles += ["dist-m4ri"] * bool(args.dist_m4ri) + ["Stim's search"] * bool(args.stim_events)
    print(
        f"{args.jobs} threads, time-out {args.timeout} s ({args.peer_timeout} s for peers), Stim {stim.__version__}\n"
    )
    print(commands.table_head(*titles), flush=True)
    circuits = sorted({path for pattern in args.only for path in args.folder.glob(f"{pattern}.stim")})
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for circuit in circuits + ([surface_memory(args.surface, scratch)] if args.surface else []):
            model = read_text(circuit.read_text(), "").code
            cells = [circuit.stem, f"{len(model.faults):,}", f"{model.detectors:,}"]
            cells += certify_cells(circuit, scratch / "cert.json", args)
            if args.dist_m4ri:
                cells.append(dist_m4ri_cell(model, scratch / "model.dem", args))
            if args.stim_events:
                cells.append(stim_cell(circuit, args))
            print(commands.table_row(*cells), flush=True)


if __name__ == "__main__":
    main()
