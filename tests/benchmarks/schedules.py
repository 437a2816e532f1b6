"""Whole `certify circuit` commands, with both bases verified against the written circuits.

    python -m tests.benchmarks.schedules bb-144-12-12:10 pp-320-80-14:11 code.json:9 --time-limit 1200

Each case is a code, and after the colon the distance that is asked for.
"""

import argparse
import tempfile
from pathlib import Path

from certify.machine import available_cores
from tests.benchmarks import commands
from tests.benchmarks.circuits import interval


def row(code, at_least, args):
    with tempfile.TemporaryDirectory() as folder:
        options = ["--at-least", at_least, "--time-limit", args.time_limit, "--seed", args.seed, "-o", folder]
        built = commands.certify("circuit", code, *options, jobs=args.jobs)
        answer = built.answer
        if "depth" not in answer:
            return commands.table_row(Path(code).stem, at_least, answer["reason"])
        distances, checks = [], []
        for side in (answer[basis] for basis in "xz"):
            claim = ["--code", side["circuit"], "--expect", f"d>={side['distance']['lower']}", "--strict"]
            checks.append(commands.certify("verify", side["certificate"], *claim, jobs=args.jobs))
            distances.append(interval(**side["distance"]) if checks[-1].status == 0 else "NOT VERIFIED")
    seconds = f"{built.seconds:.0f}", f"{sum(check.seconds for check in checks):.0f}"
    megabytes = max(finished.megabytes for finished in (built, *checks))
    found = answer["status"], *distances, answer["depth"], answer["rounds"]
    return commands.table_row(Path(code).stem, at_least, *found, *seconds, f"{megabytes:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="+", metavar="CODE:D")
    parser.add_argument("--time-limit", type=float, default=1200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=available_cores())
    args = parser.parse_args()
    titles = "Code", "Asked", "Status", "X basis", "Z basis", "Depth", "Rounds", "`circuit`", "`verify`, both", "MB"
    print(commands.table_head(*titles))
    for case in args.cases:
        print(row(*case.rsplit(":", 1), args), flush=True)


if __name__ == "__main__":
    main()
