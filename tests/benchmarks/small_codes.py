"""Times a loop of `certify.prove` over different bicycle codes of 72 qubits, in turns with another build if named.

    python -m tests.benchmarks.small_codes --against OTHER_VENV/bin/python

The codes have random polynomials of three terms, and k > 0. The first call pays for imports, and is not timed.
"""

import argparse
import json
import random
import statistics
import sys
import tempfile
from itertools import product
from pathlib import Path

from certify.families.bicycle import Bicycle
from tests.benchmarks import commands

ORDERS = (6, 6)
# It uses only what every release offers.
LOOP = """
import json, sys, time
import certify, numpy

first, *codes = [[numpy.array(matrix, "uint8") for matrix in code] for code in json.load(open(sys.argv[1]))]
certify.prove(*first)
start = time.perf_counter()
certificates = [certify.prove(hx, hz) for hx, hz in codes]
seconds = (time.perf_counter() - start) / len(codes)
bases = [certificate.to_json()["basis"] for certificate in certificates]
ones = [sum(map(len, basis["LX"] + basis["LZ"])) for basis in bases]
print(json.dumps({"seconds": seconds, "ones": ones, "parameters": [each.parameters for each in certificates]}))
"""


def random_codes(count):
    chance, codes = random.Random(0), []
    monomials = [f"x^{a}*y^{b}" for a, b in product(*map(range, ORDERS))]
    while len(codes) < count:
        code = Bicycle.read(*ORDERS, *("+".join(chance.sample(monomials, 3)) for _ in "AB")).code()
        if code.k and code not in codes:
            codes.append(code)
    return codes


def dense(code):
    return [[[int(qubit in row) for qubit in range(code.n)] for row in rows] for rows in (code.hx, code.hz)]


def run_loop(interpreter, path):
    finished = commands.run([*interpreter, "-c", LOOP, path])
    if finished.status:
        sys.exit(finished.errors)
    return finished.answer


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--against", metavar="PYTHON", help="an interpreter that has another build installed")
    parser.add_argument("--codes", type=int, default=100)
    parser.add_argument("--repeats", type=int, default=5, help="times are medians of this many loops")
    args = parser.parse_args()
    # In isolated mode, the other interpreter cannot import this clone.
    builds = {"This build": [sys.executable]} | ({"Other build": [args.against, "-I"]} if args.against else {})
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "codes.json"
        path.write_text(json.dumps([dense(code) for code in random_codes(args.codes + 1)]))
        turns = [[run_loop(interpreter, path) for interpreter in builds.values()] for _ in range(args.repeats)]
    if any(loop["parameters"] != turns[0][0]["parameters"] for turn in turns for loop in turn):
        sys.exit("the loops disagree on some code's parameters")

    print(commands.table_head("Build", "Milliseconds a code", "Ones in all bases"))
    medians = [statistics.median(loop["seconds"] for loop in loops) for loops in zip(*turns, strict=True)]
    for name, seconds, loop in zip(builds, medians, turns[0], strict=True):
        print(commands.table_row(name, f"{1000 * seconds:.1f}", sum(loop["ones"])))
    if args.against:
        heavier = sum(ours > other for ours, other in zip(*(loop["ones"] for loop in turns[0]), strict=True))
        print(f"\nGain: {medians[1] / medians[0]:.2f}×. Bases that are heavier than the other build's: {heavier}.")


if __name__ == "__main__":
    main()
