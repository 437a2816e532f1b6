"""Time to an exact distance, beside other solvers, on the same codes and cores.

    python -m tests.benchmarks.peers --dist-m4ri PATH --python PATH --timeout 60 -o FOLDER

`certify` is timed as whole commands, from a catalog name or bare matrices. The other solvers are timed without their
imports and compilation, and are handed for free whatever they can use of what `certify` has to find: a light logical
basis, one side only when the code has an X/Z exchange, one starting qubit for each orbit (dist-m4ri, SAT), and the
weight of a light logical, so that they need only refute lighter ones (dist-m4ri, SAT).

CP-SAT uses all the cores, and dist-m4ri one for each starting qubit at most. `qldpc`, `codedistance` and CaDiCaL run
as they come, with no thread setting. FOLDER receives peers.json and peers.md.
"""

import argparse
import io
import json
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path

from certify.cli.arguments import positive_int, seconds
from certify.codes.basis import canonical_basis
from certify.codes.css import SIDES
from certify.codes.lightening import lighten_basis
from certify.codes.reductions import side_problem
from certify.distance.symmetry.permutations import image, orbit_numbers
from certify.distance.witness.guesses import WitnessSearch
from certify.files import write_atomically
from certify.formats.matrices import matrix_market
from certify.machine import available_cores
from tests.benchmarks import families
from tests.benchmarks.commands import certify, prove, run
from tests.benchmarks.peer_results import disagreements, markdown
from tests.distance.sides import symmetry_of

# A code is a catalog name, or a label and a way to build it. They are in order of distance.
CODES = [
    "bb-72-12-6",
    ("lp-7-seed-0", partial(families.random_lifted_product, 3, 4, 7, 0)),
    "bb-108-8-10",
    "q4-j3-l8-p13-d10-w9-girth6",
    "bb-144-12-12",
    "pp-320-80-13",
    "bb-288-12-18",
]
PYTHON_SOLVERS = {
    "qldpc": "qldpc_brouwer_zimmermann",
    "codedistance-bz": "codedistance_brouwer_zimmermann",
    "codedistance-cluster": "codedistance_cluster",
    "cadical": "cadical",
    "cp-sat": "cp_sat",
}
SOLVERS = ("certify", "dist-m4ri", *PYTHON_SOLVERS)
WITNESS_ROUNDS = 1500


class Case:
    def __init__(self, entry, folder):
        self.folder = folder
        if isinstance(entry, str):
            self.name = self.argument = entry
            self.code = families.named(entry)
        else:
            self.name, self.code = entry[0], entry[1]()
            self.argument = families.write_code(self.code, folder / "code.json")
        self.basis = canonical_basis(self.code)

    @cached_property
    def problem(self):
        """The code with its hints. Qubits are renumbered so that the first `roots` of them meet every orbit."""
        code, basis = self.code, lighten_basis(self.code, self.basis, {})
        symmetry = symmetry_of(code, derived=True)
        orbits = orbit_numbers(symmetry.generators, code.n)
        roots = {orbits.index(orbit) for orbit in set(orbits)}
        order = sorted(range(code.n), key=lambda qubit: qubit not in roots)
        place = {qubit: index for index, qubit in enumerate(order)}
        sides = SIDES[:1] if symmetry.exchange else SIDES
        words = [
            WitnessSearch(side_problem(code, basis, side), symmetry.generators).run(0, WITNESS_ROUNDS) for side in sides
        ]
        matrices = {"checks": code.checks, "stabilizers": code.stabilizers, "detectors": basis.observables}
        return {
            "n": code.n,
            "roots": len(roots),
            "upper": min(map(len, words)),
            "sides": [
                {key: [image(place, row) for row in get(side)] for key, get in matrices.items()} for side in sides
            ],
        }


def by_certify(case, args):
    certificate = case.folder / "certificate.json"
    proof = prove(case.argument, certificate, jobs=args.jobs, timeout=args.timeout)
    if proof is None:
        return {"timeout": True}
    if proof.answer["status"] != "proved":
        return {"failure": str(proof.answer)}
    outcome = {"distance": proof.answer["distance"]["upper"], "seconds": proof.seconds}
    check = certify("verify", certificate, jobs=args.jobs, timeout=args.timeout)
    if check is None:
        return outcome | {"verify": {"timeout": True}}
    if check.answer["status"] != "verified":
        return {"failure": str(check.answer)}
    return outcome | {"verify": {"distance": check.answer["distance"]["lower"], "seconds": check.seconds}}


def by_dist_m4ri(case, args):
    problem = case.problem
    best, spent = problem["upper"], 0.0
    for side in problem["sides"]:
        for key in ("checks", "detectors"):
            text = io.BytesIO()
            matrix_market.write(text, side[key], problem["n"])
            (case.folder / f"{key}.mtx").write_bytes(text.getvalue())
        options = {
            "debug": 0,
            "method": 2,
            "finH": case.folder / "checks.mtx",
            "finL": case.folder / "detectors.mtx",
            "wmax": best - 1,
            "cbeg": 0,
            "cend": problem["roots"] - 1,
            "smax": 0,  # No confinement profile.
            "threads": args.jobs,
            "timeout": 10**6,  # It would otherwise give up on a forecast.
        }
        done = run([args.dist_m4ri, *(f"{key}={value}" for key, value in options.items())], args.timeout - spent)
        if done is None:
            return {"timeout": True}
        numbers = done.output.split()[-3:]
        if len(numbers) != 3 or not all(map(str.isdigit, numbers)):
            return {"failure": f"unexpected output: {done.output[-100:]} {done.errors[-100:]}"}
        lower, found, _ = map(int, numbers)
        best, spent = min(best, found or best), spent + done.seconds
        if lower < best:
            return {"failure": f"it stopped at d >= {lower}"}
    return {"distance": best, "seconds": spent}


def python_solver(name, stack, args):
    command = [args.python, Path(__file__).with_name("peer_solvers.py"), PYTHON_SOLVERS[name]]
    process = stack.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))
    # Waiting here keeps its start-up from competing with a timed run.
    if process.stdout.readline() != "ready\n":
        sys.exit(f"{name} does not run in {args.python}: install it there, or leave it out with --solvers")

    def solve(case, args):
        print(json.dumps(case.problem | {"timeout": args.timeout, "jobs": args.jobs}), file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    return solve


def measure(solvers, folder, args):
    dropped = set()
    for entry in CODES:
        case = Case(entry, folder)
        outcomes = {}
        for name, solve in solvers.items():
            outcomes[name] = {"skipped": True} if name in dropped else solve(case, args)
            if args.until_timeout and "timeout" in outcomes[name]:
                dropped.add(name)
            print(case.name, name, outcomes[name], file=sys.stderr)
        yield {"code": case.name, "n": case.code.n, "k": case.basis.k, "outcomes": outcomes}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--dist-m4ri", metavar="PATH", help="the dist_m4ri binary of QEC-pages/dist-m4ri")
    parser.add_argument("--python", default=sys.executable, metavar="PATH", help="an interpreter that has the peers")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=[s for s in SOLVERS if s != "cp-sat"])
    parser.add_argument("--timeout", type=seconds, default=60.0, help="for each solver on each code (default: 60)")
    parser.add_argument("--until-timeout", action="store_true", help="give a solver no code after its first time-out")
    parser.add_argument("--jobs", type=positive_int, default=available_cores())
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    args = parser.parse_args()
    if "dist-m4ri" in args.solvers and not args.dist_m4ri:
        parser.error("name the binary with --dist-m4ri, or leave it out with --solvers")
    args.output.mkdir(parents=True, exist_ok=True)

    results = {"timeout": args.timeout, "jobs": args.jobs, "codes": []}
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        commands = {"certify": by_certify, "dist-m4ri": by_dist_m4ri}
        solvers = {name: commands.get(name) or python_solver(name, stack, args) for name in args.solvers}
        for row in measure(solvers, folder, args):
            results["codes"].append(row)
            write_atomically(args.output / "peers.json", json.dumps(results, indent=1))
    write_atomically(args.output / "peers.md", markdown(results))
    print(markdown(results))
    if faults := disagreements(results):
        sys.exit("the solvers disagree, or one failed, on " + ", ".join(faults))


if __name__ == "__main__":
    main()
