"""Times small.py, copied out alone, beside `certify verify` on the same certificates and one core.

python -m tests.benchmarks.small --python python3.9 certificates/pp-[34]*.json
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from certify.verifier import small
from tests.benchmarks import commands


def row_of(path, program):
    ordinary = commands.certify("verify", path, jobs=1)
    reading = commands.run([*program, path])
    if ordinary.status or reading.status:
        sys.exit(f"{path}: {ordinary.answer} {reading.output}")
    figures = (f"{reading.seconds:.1f}", f"{reading.megabytes:.0f}", f"{ordinary.seconds:.2f}")
    return commands.table_row(
        commands.parameters(ordinary.answer), *figures, f"{reading.seconds / ordinary.seconds:.0f}×"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("certificates", nargs="+", type=Path)
    parser.add_argument("--python", default=sys.executable, help="the one that runs small.py")
    args = parser.parse_args()
    commands.use_only(1)
    print(commands.table_head("Certificate", "`small.py` (s)", "MB", "`verify` (s)", "`small.py` over `verify`"))
    with tempfile.TemporaryDirectory() as folder:
        program = [args.python, "-I", "-S", shutil.copy(small.__file__, folder)]
        for path in args.certificates:
            print(row_of(path, program), flush=True)


if __name__ == "__main__":
    main()
