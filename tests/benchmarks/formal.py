"""Times the checker that is proved in Lean beside the ordinary verifier, on the same certificates and cores.

    python -m tests.benchmarks.formal certificates/pp-*.json

`verify --formal` takes the sum of the three times. Building the checker is not counted.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from certify.formal.claim import claim_of
from certify.formal.encoding import encode
from certify.formal.toolchain import build_checker
from certify.machine import available_cores
from certify.verifier import read_certificate
from tests.benchmarks import commands

WRITE_HINTS = "import sys; from certify.formal.hints.writing import main; main(*sys.argv[1:])"


def row_of(path, program, folder, jobs):
    ordinary = commands.certify("verify", path, jobs=jobs)
    if ordinary.answer["status"] != "verified":
        sys.exit(f"{path}: {ordinary.answer}")
    claim, hints = folder / "claim", folder / "hints"
    claim.write_bytes(encode(claim_of(read_certificate(path))))
    hinting = commands.run([sys.executable, "-c", WRITE_HINTS, path, hints])
    checking = commands.run([program, claim, hints])
    if hinting.status or checking.status or not checking.output.splitlines()[-1].startswith("accepted: "):
        sys.exit(f"{path}: {hinting.errors} {checking.output[-200:]}")
    seconds = (f"{run.seconds:.2f}" for run in (ordinary, hinting, checking))
    megabytes = f"{max(hinting.megabytes, checking.megabytes):.0f}"
    ratio = f"{(ordinary.seconds + hinting.seconds + checking.seconds) / ordinary.seconds:.1f}×"
    return commands.table_row(path.stem, commands.parameters(ordinary.answer), *seconds, megabytes, ratio)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("certificates", nargs="+", type=Path)
    parser.add_argument("--jobs", type=int, default=available_cores())
    args = parser.parse_args()
    program = build_checker()
    commands.use_only(args.jobs)
    os.environ["LEAN_NUM_THREADS"] = str(args.jobs)
    titles = ("`verify` (s)", "Hints (s)", "Lean (s)", "MB", "`--formal` over `verify`")
    print(commands.table_head("Certificate", "Claim", *titles))
    with tempfile.TemporaryDirectory() as folder:
        for path in args.certificates:
            print(row_of(path, program, Path(folder), args.jobs), flush=True)


if __name__ == "__main__":
    main()
