"""The heaviest row of the basis with and without `--lighten`, from bare matrices, and the CPU seconds of the former.

    python -m tests.benchmarks.bases bb-144-12-12 CODE.json --shuffles 2

A code is a catalog name or a file, of a CSS code or a stabilizer code. Its recipe and basis are dropped. The search is
seeded, so shuffling qubits and rows is the way to tell a good method from good luck. Every basis is validated.
"""

import argparse
import time
from pathlib import Path

from certify.formats.load import load_source
from tests.bases.support import basis_for, heaviest_row, shuffled


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("codes", nargs="+")
    parser.add_argument("--shuffles", type=int, default=1)
    args = parser.parse_args()
    titles = ["Code", "Without", "`--lighten`", *(f"Shuffle {seed + 1}" for seed in range(args.shuffles))]
    print("| " + " | ".join(titles) + " |\n" + "|---" * len(titles) + "|")
    for name in args.codes:
        code = load_source(name).code
        cells = [Path(name).stem, str(heaviest_row(code, basis_for(code, lighten=False)))]
        for version in (code, *(shuffled(code, seed) for seed in range(args.shuffles))):
            start = time.process_time()
            basis = basis_for(version, lighten=True)
            cells.append(f"{heaviest_row(version, basis)} in {time.process_time() - start:.1f} s")
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
