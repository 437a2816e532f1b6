"""Proves and verifies every code in a folder, with a time limit for each.

    python -m tests.benchmarks.sweep FOLDER --time-limit 60 --results sweep.json

The same command resumes from its results file. If the folder has an `expected.json`, which maps file stems to `n`, `k`,
`claimed_d` and `baseline_seconds`, the results are compared with it, and codes with a baseline time must be exact.
The exit status is 1 if one is not, or if any code ends without a verified certificate.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from certify.cli.arguments import positive_int, seconds
from certify.files import write_atomically
from certify.machine import available_cores
from tests.benchmarks.commands import certify, parameters, prove, table_head, table_row

GRACE_SECONDS = 30
VERIFY_TIME_FACTOR = 20


def measure(path, certificate, time_limit, jobs):
    """What the verifier established, or else a `failure`."""
    proof = prove(path, certificate, "--time-limit", time_limit, jobs=jobs, timeout=time_limit + GRACE_SECONDS)
    if proof is None:
        return {"failure": "prove overran its time limit"}
    if proof.answer["status"] not in ("proved", "incomplete") or "distance" not in proof.answer:
        return {"failure": f"prove: {proof.answer['status']}: {proof.answer.get('reason')}"}
    timeout = VERIFY_TIME_FACTOR * time_limit + GRACE_SECONDS
    check = certify("verify", certificate, "--code", path, jobs=jobs, timeout=timeout)
    if check is None:
        return {"failure": f"verify took more than {timeout:.0f} s"}
    if check.answer["status"] != "verified":
        return {"failure": f"verify: {check.answer['status']}: {check.answer.get('reason')}"}
    if parameters(proof.answer) != parameters(check.answer):
        return {"failure": f"prove said {parameters(proof.answer)} and verify {parameters(check.answer)}"}
    return {
        **{key: check.answer[key] for key in ("n", "k", "distance")},
        "prove_seconds": proof.seconds,
        "verify_seconds": check.seconds,
    }


def is_exact(result):
    return "failure" not in result and (
        not result["distance"] or result["distance"]["lower"] == result["distance"]["upper"]
    )


def contradicts(result, claim):
    if any(claim.get(key, result[key]) != result[key] for key in ("n", "k")):
        return True
    distance, claimed = result["distance"], claim.get("claimed_d")
    return claimed is not None and not (distance and distance["lower"] <= claimed <= distance["upper"])


def print_table(results, expected):
    print(table_head("Code", "Verified", "Claimed d", "prove (s)", "verify (s)"))
    for name, result in results.items():
        claimed = expected.get(name, {}).get("claimed_d", "")
        if "failure" in result:
            print(table_row(name, result["failure"], claimed, "", ""))
        else:
            times = (f"{result[key]:.1f}" for key in ("prove_seconds", "verify_seconds"))
            print(table_row(name, parameters(result), claimed, *times))


def summarise(results, expected):
    """Prints the totals, and returns whether the sweep passed."""
    verified = {name: result for name, result in results.items() if "failure" not in result}
    exact = [name for name, result in results.items() if is_exact(result)]
    required = [name for name in results if expected.get(name, {}).get("baseline_seconds") is not None]
    missed = [name for name in required if name not in exact]
    contradicted = [name for name, result in verified.items() if contradicts(result, expected.get(name, {}))]
    print(f"\n- Exact and verified: {len(exact)} of {len(results)}")
    print(f"- Verified intervals: {len(verified) - len(exact)}")
    print(f"- Failures: {', '.join(name for name in results if name not in verified) or 'none'}")
    for step in ("prove", "verify"):
        print(f"- {step} on the exact codes: {sum(results[name][f'{step}_seconds'] for name in exact):.0f} s in all")
    if expected:
        print(f"- Exact among those with a baseline time: {len(required) - len(missed)} of {len(required)}", *missed)
        print(f"- Contradicted claims: {len(contradicted)}")
    for name in contradicted:
        claim = ",".join(str(expected[name].get(key, "?")) for key in ("n", "k", "claimed_d"))
        print(f"  - {name}: claimed [[{claim}]], verified {parameters(results[name])}")
    return len(verified) == len(results) and not missed


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="each .json or .npz file in it is one code")
    parser.add_argument("--time-limit", type=seconds, default=60.0, help="for proving each code (default: 60)")
    parser.add_argument("--jobs", type=positive_int, default=available_cores())
    parser.add_argument("--results", type=Path, default=Path("sweep.json"), help="default: sweep.json")
    parser.add_argument("--certificates", type=Path, help="keep the certificates in this folder")
    parser.add_argument("--only", default="*", metavar="PATTERN", help="only the files that match")
    args = parser.parse_args()

    claims = args.folder / "expected.json"
    expected = json.loads(claims.read_text()) if claims.exists() else {}
    paths = [path for path in sorted(args.folder.glob(args.only)) if path.suffix in (".json", ".npz")]
    paths = [path for path in paths if path != claims and path.resolve() != args.results.resolve()]
    if not paths:
        parser.error(f"no code in {args.folder}")
    # The quick codes go first, so that a sweep cut short has most of its answers.
    paths.sort(key=lambda path: expected.get(path.stem, {}).get("baseline_seconds") is None)
    settings = {"folder": str(args.folder.resolve()), "time_limit": args.time_limit, "jobs": args.jobs}
    saved = json.loads(args.results.read_text()) if args.results.exists() else {"settings": settings, "codes": {}}
    if saved.get("settings") != settings:
        parser.error(f"{args.results} is from a sweep with other settings: name another with --results")

    with tempfile.TemporaryDirectory() as scratch:
        folder = args.certificates or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for number, path in enumerate(paths, 1):
            if path.stem in saved["codes"] and "failure" not in saved["codes"][path.stem]:
                continue
            result = measure(path, folder / f"{path.stem}.certificate.json", args.time_limit, args.jobs)
            saved["codes"][path.stem] = result
            write_atomically(args.results, json.dumps(saved, indent=1))
            print(f"{number}/{len(paths)} {path.stem}: {result.get('failure') or parameters(result)}", file=sys.stderr)
    results = {path.stem: saved["codes"][path.stem] for path in paths}
    print_table(results, expected)
    return 0 if summarise(results, expected) else 1


if __name__ == "__main__":
    sys.exit(main())
