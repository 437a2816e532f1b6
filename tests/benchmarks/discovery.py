"""Times `certify discover -P 17 --distance 14` from an empty folder to a verified code, and verifies it again."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CERTIFY = (sys.executable, "-m", "certify")


def measure(size, distance, seed, jobs):
    with tempfile.TemporaryDirectory() as folder:
        options = [
            "-P",
            size,
            "--distance",
            distance,
            "--seed",
            seed,
            "-o",
            folder,
            *(["--jobs", jobs] if jobs else []),
        ]
        start = time.perf_counter()
        subprocess.run([*CERTIFY, "discover", *map(str, options)], check=True, capture_output=True)
        seconds = time.perf_counter() - start
        certificate = min(Path(folder).glob("*.cert.json"))
        done = subprocess.run([*CERTIFY, "verify", certificate, "--json"], check=True, capture_output=True)
        verdict = json.loads(done.stdout)
        if verdict["distance"]["lower"] < distance:
            sys.exit(f"{certificate.name} does not reach distance {distance}")
        return f"[[{verdict['n']},{verdict['k']},{verdict['distance']['lower']}]]", verdict["status"], seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-P", type=int, default=17)
    parser.add_argument("--distance", type=int, default=14)
    parser.add_argument("--seeds", type=int, default=5, help="run seeds 0, 1, …; the command's default is 0")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--target", type=float, default=60, help="fail if a run takes more seconds than this")
    args = parser.parse_args()
    print("| Seed | Code | Verdict | Seconds, whole command |\n|---|---|---|---|")
    slowest = 0
    for seed in range(args.seeds):
        code, status, seconds = measure(args.P, args.distance, seed, args.jobs)
        print(f"| {seed} | {code} | {status} | {seconds:.1f} |", flush=True)
        slowest = max(slowest, seconds)
    if slowest > args.target:
        sys.exit(f"the slowest run missed the target of {args.target:g} s")


if __name__ == "__main__":
    main()
