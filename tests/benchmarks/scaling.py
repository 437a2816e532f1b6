"""Time and peak memory of whole `prove` and `verify` commands on long codes, and on shuffled ones.

    python -m tests.benchmarks.scaling [topological] [length] [order]

Elimination is the yardstick for `length`: the ranks of both check matrices, by `certify.algebra.gf2`, in a process of
its own. It is the least linear algebra that k needs; a logical basis needs back-substitution too.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from certify.cli.arguments import positive_int, seconds
from certify.machine import available_cores
from tests.benchmarks import families
from tests.benchmarks.commands import certify, parameters, prove, run, table_head, table_row

ELIMINATION = """
import json, sys
from certify.algebra import gf2
code = json.load(open(sys.argv[1]))
ranks = [gf2.rank(map(gf2.to_bits, rows)) for rows in code["checks"].values()]
"""


def small_distance_product(n):
    """A random classical code times the repetition code of length 7, so that d ≤ 7, with no symmetry to speak of."""
    width = round(n / 11.5)
    chain = [(i, i + 1) for i in range(6)]
    return families.hypergraph_product(families.random_classical(width), width, chain, 7)


LONG_FAMILIES = {
    "hypergraph product": small_distance_product,
    "lifted product": lambda n: families.array_lifted_product(3, 7, round(n / 58)),
    "toric, 7 qubits round": lambda n: families.toric(7, round(n / 14)),
}
ORDERED_CODES = ("bb-288-12-18", "bb-360-12-24", "pp-352-88-16", "pp-448-112-18")
STEPS = ("prove (s)", "prove (MB)", "verify (s)", "verify (MB)")


def prove_and_verify(path, args):
    """The verified parameters, and both commands' measurements."""
    certificate = path.with_name("certificate.json")
    proof = prove(path, certificate, "--time-limit", args.time_limit, jobs=args.jobs)
    check = certify("verify", certificate, jobs=args.jobs)
    if check.answer["status"] != "verified":
        sys.exit(f"no verified certificate: prove said {proof.answer}, and verify {check.answer}")
    return parameters(check.answer), proof, check


def costs(*steps):
    return [cell for step in steps for cell in (f"{step.seconds:.2f}", f"{step.megabytes:.0f}")]


def topological(path, args):
    print(table_head("Code", "Verified", *STEPS))
    for name, code in (("surface", families.surface(51)), ("toric", families.toric(31))):
        for label, variant in ((name, code), (f"{name}, shuffled", families.shuffled(code))):
            claim, proof, check = prove_and_verify(families.write_code(variant, path), args)
            print(table_row(label, claim, *costs(proof, check)), flush=True)


def length(path, args):
    print(table_head("Family, shuffled", "Verified", *STEPS, "elimination (s)", "elimination (MB)"))
    for name, build in LONG_FAMILIES.items():
        for n in args.qubits:
            claim, proof, check = prove_and_verify(families.write_code(families.shuffled(build(n)), path), args)
            elimination = run([sys.executable, "-c", ELIMINATION, path])
            if elimination.status:
                sys.exit(elimination.errors)
            print(table_row(name, claim, *costs(proof, check, elimination)), flush=True)


def order(path, args):
    print(table_head("Code, as matrices", "Verified", "prove (s)", "shuffled (s)", "ratio", "and of full rank (s)"))
    for name in ORDERED_CODES:
        code = families.named(name)
        variants = (code, families.shuffled(code), families.full_rank(families.shuffled(code)))
        claims, proofs, _ = zip(*(prove_and_verify(families.write_code(v, path), args) for v in variants), strict=True)
        natural, shuffled, reduced = (proof.seconds for proof in proofs)
        cells = (f"{value:.2f}" for value in (natural, shuffled, shuffled / natural, reduced))
        print(table_row(name, " or ".join(dict.fromkeys(claims)), *cells), flush=True)


PARTS = {part.__name__: part for part in (topological, length, order)}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    parser.add_argument("--qubits", type=positive_int, nargs="+", default=[2_000, 6_000, 20_000])
    parser.add_argument("--time-limit", type=seconds, default=120.0, help="for proving each code (default: 120)")
    parser.add_argument("--jobs", type=positive_int, default=available_cores())
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"no part is called {min(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in args.parts or PARTS:
            PARTS[name](Path(folder) / "code.json", args)
            print()


if __name__ == "__main__":
    main()
