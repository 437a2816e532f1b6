"""CPU time and memory of the basis and the algebraic parts of a certificate, on large codes with shuffled qubits.

python -m tests.benchmarks.algebraic_scaling --qubits 2000 20000 100000
"""

import argparse
import random
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from certify.algebra.words import transpose
from certify.codes.basis import canonical_basis
from certify.prover.kinds.css_algebra import algebraic_parts
from tests.benchmarks.families import hypergraph_product, shuffled, surface, toric


def high_rate(width):
    """The square of a random classical code of rate 1/2, so that k is about n/5."""
    generator = random.Random(width)
    checks = transpose([generator.sample(range(width // 2), 3) for _ in range(width)], width // 2)
    return hypergraph_product(checks, width, checks, width)


FAMILIES = {
    "surface": lambda n: surface(round(n**0.5) | 1),
    "toric": lambda n: toric(round((n / 2) ** 0.5)),
    "hypergraph-product": lambda n: high_rate(round((n / 1.25) ** 0.5)),
}


def measure(family, qubits):
    code = shuffled(FAMILIES[family](qubits))
    start = time.process_time()
    basis = canonical_basis(code)
    middle = time.process_time()
    algebraic_parts(code, basis, None)
    end = time.process_time()
    weights = [len(row) for row in basis.lx + basis.lz]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return (
        f"| {family} | {code.n:,} | {basis.k:,} | {sum(weights) / len(weights):.0f} | {middle - start:.1f} "
        f"| {end - middle:.1f} | {megabytes:.0f} |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--qubits", type=int, nargs="+", default=[2_000, 20_000])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    args = parser.parse_args()
    print("| Code | n | k | Mean basis weight | Basis (s) | Ranks, girths, hashes (s) | Peak MB |")
    print("|---|---|---|---|---|---|---|")
    for family in args.families:
        for qubits in args.qubits:
            # A fresh process for each, so that the peak is that code's own.
            with ProcessPoolExecutor(1) as pool:
                print(pool.submit(measure, family, qubits).result(), flush=True)


if __name__ == "__main__":
    main()
