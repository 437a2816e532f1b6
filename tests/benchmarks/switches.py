"""What each switch of `Tuning` is worth: how much longer a proof takes with that one off.

    python -m tests.benchmarks.switches
    python -m tests.benchmarks.switches memory.stim HX.mtx,HZ.mtx --only erasure node_ns=50

Inputs that are named join the built-in ones. `NAME=VALUE` tries another value of any field. Times are of library
calls, and each is the least of some runs, which take turns with runs of the default.
"""

import argparse
import ast
import math
import time
from dataclasses import fields, replace
from pathlib import Path

from certify.api.arguments import source_of
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.machine import available_cores
from certify.prover.driver import ProofSettings, prove_source
from tests.benchmarks import commands, families
from tests.codes.bicycle_circuits import memory_circuit
from tests.runtime.released_checkpoints import disguised

SWITCHES = [each.name for each in fields(Tuning) if each.type is bool]
# Smaller differences are noise.
LEAST_FACTOR_SHOWN = 1.25
# For each, the input and what is asked of it.
BUILT_IN = {
    "[[448,112,18]]": (lambda: "pp-448-112-18", {}),
    "[[360,12,24]]": (lambda: "bb-360-12-24", {}),
    "A witness of [[756,16,34]]": (lambda: "bb-756-16", {"at_least": 35}),
    "[[352,88,15]] under random Cliffords": (lambda: disguised("pp-352-88-15"), {}),
    "[[352,88,15]] with scrambled checks": (lambda: families.scrambled(families.named("pp-352-88-15")), {}),
    "The gross code's circuit": (lambda: memory_circuit((12, 6), 12), {}),
    "Toric code, d = 31": (lambda: families.toric(31), {}),
    "3D toric code of side 8": (lambda: families.toric_3d(8, 8, 8), {"each_side": True}),
    "Colour code, d = 27": (lambda: families.colour(27), {}),
    "Dense bicycle code, n = 142": (lambda: families.random_bicycle(71, 16), {}),
}


def seconds_of(source, question, tuning, args):
    """Infinite if the time ran out."""
    start = time.monotonic()
    settings = ProofSettings(start + args.timeout, args.jobs, tuning=tuning, **question)
    return time.monotonic() - start if prove_source(source, settings).complete else math.inf


def factor_of(source, question, tuning, args):
    """How many times longer this tuning takes, and whether that is only a lower bound."""
    usual = changed = math.inf
    for _ in range(args.repeats):
        usual = min(usual, seconds_of(source, question, DEFAULT_TUNING, args))
        changed = min(changed, seconds_of(source, question, tuning, args))
        if changed > 10 * usual:
            break
    return min(changed, args.timeout) / usual, math.isinf(changed)


def cell(factors):
    return "; ".join(f"{name} {'> ' * is_bound}{factor:.{factor < 10:d}f}×" for name, (factor, is_bound) in factors)


def retuned(change):
    name, _, value = change.partition("=")
    return replace(DEFAULT_TUNING, **{name: ast.literal_eval(value or "False")})


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("codes", nargs="*", metavar="CODE")
    parser.add_argument("--only", nargs="+", default=SWITCHES, metavar="CHANGE")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=20, metavar="S")
    parser.add_argument("--jobs", type=int, default=available_cores())
    args = parser.parse_args()
    inputs = {name: (source_of(make(), None, None, None), question) for name, (make, question) in BUILT_IN.items()}
    for code in args.codes:
        hx, _, hz = code.partition(",")
        inputs[Path(hx).stem] = source_of(hx, hz or None, None, None), {}

    print(commands.table_head("Switch", "Slower without it", "Faster without it"))
    for change in args.only:
        factors = [(name, factor_of(*each, retuned(change), args)) for name, each in inputs.items()]
        factors.sort(key=lambda each: -each[1][0])
        slower = [each for each in factors if each[1][0] >= LEAST_FACTOR_SHOWN]
        faster = [each for each in factors if each[1][0] <= 1 / LEAST_FACTOR_SHOWN]
        print(commands.table_row(f"`{change}`", cell(slower), cell(faster)), flush=True)


if __name__ == "__main__":
    main()
