"""Proves and verifies every code of some code tables, in one process, and prints the counts and the slowest.

python -m tests.benchmarks.tables stabilizer.txt classical.txt [--time-limit SECONDS] [--jobs N] [--only 56,5,12 ...]
"""

import argparse
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import certify
from certify.formats.locating.find import find_codes
from tests.benchmarks import commands

SLOWEST = 10


@dataclass(frozen=True)
class Outcome:
    parameters: str
    is_verified: bool
    is_exact: bool
    agrees: bool
    """Whether the listed distance lies within the verified bounds."""
    prove_seconds: float
    verify_seconds: float


def listed(source):
    return f"{source.claims.n},{source.claims.k},{source.claims.d}"


def measure(source, time_limit, jobs):
    began = time.perf_counter()
    certificate = certify.prove(source, time_limit=time_limit, jobs=jobs)
    proved = time.perf_counter()
    verdict = certify.verify(certificate, code=source, jobs=jobs)
    seconds = proved - began, time.perf_counter() - proved
    if not verdict:
        return Outcome(f"{listed(source)}: {verdict.reason}", False, False, False, *seconds)
    lower, upper = verdict.distance.lower, verdict.distance.upper
    return Outcome(certificate.parameters, True, lower == upper, lower <= source.claims.d <= upper, *seconds)


def summary_row(name, outcomes):
    counts = [sum(getattr(each, flag) for each in outcomes) for flag in ("is_verified", "is_exact", "agrees")]
    seconds = [sum(getattr(each, part) for each in outcomes) for part in ("prove_seconds", "verify_seconds")]
    return commands.table_row(name, len(outcomes), *counts, *(f"{each:.1f}" for each in seconds))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=60, help="for proving each code, in seconds")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--only", nargs="+", metavar="N,K,D")
    args = parser.parse_args()

    print(commands.table_head("Table", "Codes", "Verified", "Exact", "Listed d holds", "Prove (s)", "Verify (s)"))
    everything = []
    for table in args.tables:
        sources = (load() for _, load in find_codes([str(table)]))
        chosen = (source for source in sources if not args.only or listed(source) in args.only)
        outcomes = [measure(source, args.time_limit, args.jobs) for source in chosen]
        print(summary_row(table.name, outcomes), flush=True)
        everything += outcomes

    slowest = sorted(everything, key=lambda each: -each.prove_seconds)[:SLOWEST]
    unsettled = [each for each in everything if not (each.is_exact and each.agrees) and each not in slowest]
    print(f"\nThe {len(slowest)} slowest, and any that did not come out as listed:\n")
    print(commands.table_head("Code", "Prove (s)", "Verify (s)"))
    for each in slowest + unsettled:
        print(commands.table_row(each.parameters, f"{each.prove_seconds:.2f}", f"{each.verify_seconds:.2f}"))
    return 0 if all(each.agrees for each in everything) else 1


if __name__ == "__main__":
    sys.exit(main())
