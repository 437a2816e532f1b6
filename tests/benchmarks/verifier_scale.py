"""Time and memory of the verifier's algebraic checks and shortest-cycle rule, on toric codes of growing length."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.verifier import codes, toolchain


def measure(path):
    process = subprocess.Popen(
        [sys.executable, "-I", "-S", toolchain.VERIFY_PY, path, "--json"], stdout=subprocess.PIPE
    )
    verdict = json.loads(process.stdout.read())
    usage = os.wait4(process.pid, 0)[2]
    if verdict["status"] != "verified":
        sys.exit(str(verdict))
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def write_certificate(size, path):
    """In a process of its own, so that its memory is not counted."""
    script = "import sys; from tests.verifier import builder, codes; "
    script += "sys.stdout.write(builder.dumps(codes.toric_by_cycles(int(sys.argv[1]))))"
    with path.open("w") as file:
        subprocess.run(
            [sys.executable, "-c", script, str(size)], stdout=file, cwd=Path(codes.__file__).parents[2], check=True
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("distances", nargs="*", type=int, default=[31, 100, 224])
    print("| Code | CPU seconds | Peak MB |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for size in parser.parse_args().distances:
            write_certificate(size, path := Path(folder) / "toric.json")
            seconds, megabytes = measure(path)
            print(f"| [[{2 * size * size},2,{size}]] | {seconds:.1f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
