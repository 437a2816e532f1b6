"""Sets what `prove --estimate` predicts beside what `prove` then takes.

    python -m tests.benchmarks.estimates pp-448-112-18 bb-360-12-24 HX.mtx,HZ.mtx memory.stim --built-in

A code is a catalog name, a file, or `HX_FILE,HZ_FILE`. A proof that is predicted to exceed `--most-seconds` is not run.
"""

import argparse
import tempfile
from pathlib import Path

from certify.machine import available_cores
from tests.benchmarks import commands, families

TIMEOUT_FACTOR = 3


def built_in(folder):
    """Codes for the rules other than the search, and some that are far beyond reach."""
    codes = {
        "colour-31": families.colour(31),
        "dense-bicycle-142": families.random_bicycle(71, 24),
        "dense-bicycle-1000": families.random_bicycle(500, 100),
        "hypergraph-product-20221": families.random_hypergraph_product(114),
    }
    return [families.write_code(code, folder / f"{name}.json") for name, code in codes.items()]


def measure(code, folder, args):
    estimate = commands.certify("prove", *commands.code_arguments(code), "--estimate", jobs=args.jobs)
    predicted = estimate.answer.get("seconds")
    cells = [f"{estimate.seconds:.1f}", estimate.answer["status"] if predicted is None else f"{predicted:.3g}"]
    if predicted is None or predicted > args.most_seconds:
        return [*cells, "–", "–", "–"]
    proof = commands.prove(code, folder / "cert.json", jobs=args.jobs, timeout=TIMEOUT_FACTOR * args.most_seconds)
    if proof is None or proof.status:
        return [*cells, "Time-out" if proof is None else proof.answer["status"], "–", "–"]
    was_lightest = (
        estimate.answer["distance"] is None or estimate.answer["distance"]["upper"] == proof.answer["distance"]["upper"]
    )
    return [*cells, f"{proof.seconds:.3g}", f"{predicted / proof.seconds:.2f}", "Yes" if was_lightest else "No"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("codes", nargs="*", metavar="CODE")
    parser.add_argument("--built-in", action="store_true", help="add a colour code, dense codes and a long code")
    parser.add_argument("--most-seconds", type=float, default=150)
    parser.add_argument("--jobs", type=int, default=available_cores())
    args = parser.parse_args()
    commands.use_only(args.jobs)
    print(commands.table_head("Code", "Answer (s)", "Predicted (s)", "Taken (s)", "Ratio", "Witness was lightest"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for code in [*args.codes, *(built_in(folder) if args.built_in else [])]:
            print(commands.table_row(Path(str(code).split(",")[0]).name, *measure(code, folder, args)), flush=True)


if __name__ == "__main__":
    main()
