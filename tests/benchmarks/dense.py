"""Times exact distances of dense codes on one core, beside `qldpc`, `codedistance` and Qubitserf.

    python -m tests.benchmarks.dense TABLES_FOLDER [--timeout SECONDS] [--only PART_OF_A_TITLE]

Each time is that of one library call, from the matrices to the distance, and ours includes making the certificate.
Imports and compilation are paid beforehand, on small codes. A peer that is not installed is left out.
Qubitserf is github.com/Quantinuum/Qubitserf; build it with CXXFLAGS=-march=native.
All three peers run their Brouwer–Zimmermann method.
"""

import argparse
import math
import multiprocessing
import os
import sys
import time
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import certify
from certify.algebra import gf2
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.formats.locating.find import find_codes
from certify.formats.source import Source
from tests.benchmarks import commands, families
from tests.codes.families import FIVE_QUBIT, GOLAY

# The peers are warmed up and then forked, which Numba's threads survive only without OpenMP.
os.environ["NUMBA_THREADING_LAYER"] = "workqueue"

WARM_UP = [families.quadratic_residue(7), FIVE_QUBIT, GOLAY]


def cases(folder):
    """Roughly in order of the peers' times."""

    def from_table(name, parameters):
        sources = (load() for _, load in find_codes([str(folder / name)]))
        wanted = (source for source in sources if (source.claims.n, source.claims.k, source.claims.d) == parameters)
        return f"Table {name}, n = {parameters[0]}", next(wanted).code

    def bicycle(size):
        return f"Bicycle of weight 16, n = {2 * size}", families.random_bicycle(size, 16)

    yield bicycle(41)
    yield bicycle(47)
    yield from_table("stabilizer.txt", (40, 5, 9))
    yield bicycle(53)
    yield from_table("stabilizer.txt", (48, 5, 10))
    yield from_table("classical.txt", (105, 54, 17))
    yield "Quadratic residue, n = 103", families.quadratic_residue(103)


def dense(rows, width):
    matrix = np.zeros((len(rows), width), np.uint8)
    for index, row in enumerate(rows):
        matrix[index, list(row)] = 1
    return matrix


def checks_of(code):
    """Of a classical code that is given by generators."""
    return dense([gf2.to_word(row) for row in gf2.kernel(map(gf2.to_bits, code.generators), code.n)], code.n)


def by_certify(code):
    return certify.prove(Source("code", code), jobs=1)


def by_qldpc(code):
    from qldpc import codes

    if isinstance(code, CSSCode):
        return codes.CSSCode(*(dense(rows, code.n).astype(int) for rows in (code.hx, code.hz))).get_distance_exact()
    if isinstance(code, ClassicalCode):
        return codes.ClassicalCode(checks_of(code).astype(int)).get_distance_exact()
    return codes.QuditCode(dense(code.stabilizers, 2 * code.n).astype(int)).get_distance_exact()


def by_codedistance(code):
    """One side only of a CSS code: the two sides of these codes have the same distance."""
    from codedistance import CSScodeDistance, codeDistance

    if isinstance(code, CSSCode):
        return CSScodeDistance(dense(code.hx, code.n), dense(code.hz, code.n), "BZDistMW", {})["d"]
    if isinstance(code, ClassicalCode):
        logicals = np.eye(code.n, dtype=np.uint8)[information_set(code)]
        return codeDistance(checks_of(code), logicals, 1, "BZDistMW", {})["d"]
    return codeDistance(dense(code.stabilizers, 2 * code.n), None, 2, "BZDistMW", {})["d"]


def information_set(code):
    return gf2.pivots(map(gf2.to_bits, code.generators))[1]


def by_qubitserf(code):
    """One side only of a CSS code, as above. Swapping the X and Z halves of a stabilizer code keeps its distance."""
    from qubitserf import distfind

    options = {"method": "bz", "backend": "cpu", "threads": 1}
    if isinstance(code, CSSCode):
        return distfind.css_distance(dense(code.hx, code.n), dense(code.hz, code.n), which="z", **options)
    if isinstance(code, ClassicalCode):
        return distfind.classical_distance(checks_of(code), **options)
    return distfind.stabilizer_distance(dense(code.stabilizers, 2 * code.n), **options)


PEERS = {"qldpc": by_qldpc, "codedistance": by_codedistance, "qubitserf": by_qubitserf}


def timed(work, timeout):
    """The seconds and the result of a call in a forked process. None if the time ran out."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run():
        began = time.perf_counter()
        result = work()
        sender.send((time.perf_counter() - began, result))

    process = context.Process(target=run)
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(timeout) else None
    finally:
        process.kill()
        process.join()


def timed_here(work):
    """Not in a fork, which would have to start and load the process for BLISS again."""
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def prove_and_verify(code):
    began = time.perf_counter()
    certificate = by_certify(code)
    seconds = time.perf_counter() - began
    verdict = certify.verify(certificate, jobs=1)
    assert verdict, verdict.reason
    assert certificate.is_exact
    return seconds, certificate.parameters, verdict.distance.lower


def row_of(title, code, peers, timeout, timeouts_left):
    total, (ours, parameters, distance) = timed_here(partial(prove_and_verify, code))
    times = {}
    for name in filter(timeouts_left.get, peers):
        times[name], answer = timed(partial(PEERS[name], code), timeout) or (None, distance)
        assert answer == distance, f"{name} gives {answer} for {parameters}"
        timeouts_left[name] -= times[name] is None
    shown = {name: f"over {timeout:g}" if seconds is None else f"{seconds:.2f}" for name, seconds in times.items()}
    cells = [shown.get(name, "not run") for name in peers]
    fastest = min(filter(None, times.values()), default=None)
    lead = f"{fastest / ours:.1f}×" if fastest else f"over {timeout / ours:.0f}×" if times else ""
    return commands.table_row(title, parameters, f"{ours:.2f}", f"{total - ours:.2f}", *cells, lead)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="holds stabilizer.txt and classical.txt")
    parser.add_argument("--timeout", type=float, default=60, help="for each call of a peer, in seconds")
    parser.add_argument("--until-timeout", action="store_true", help="give a peer no code after its first time-out")
    parser.add_argument("--only", default="")
    args = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    peers = [name for name in PEERS if find_spec(name)]
    for code in WARM_UP:
        prove_and_verify(code)
        for name in peers:
            PEERS[name](code)
    print(
        commands.table_head("Code", "Parameters", "Prove (s)", "Verify (s)", *(f"{name} (s)" for name in peers), "Lead")
    )
    timeouts_left = dict.fromkeys(peers, 1 if args.until_timeout else math.inf)
    for title, code in cases(args.folder):
        if args.only in title:
            print(row_of(title, code, peers, args.timeout, timeouts_left), flush=True)


if __name__ == "__main__":
    sys.exit(main())
