"""Times whole `certify prove` commands with a further claim and without it, and the verification of the claim.

python -m tests.benchmarks.claims CODE... [--keep FOLDER] -- FLAG...
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import commands


def figures(answer):
    def interval(bounds):
        return bounds["lower"] if bounds["lower"] == bounds["upper"] else "{lower} to {upper}".format(**bounds)

    found = [f"{name} {interval(answer[name])}" for name in ("width", "class", "flipping") if name in answer]
    if "count" in answer:
        numbers = answer["count"].values() if isinstance(answer["count"], dict) else [answer["count"]]
        found.append("at least " * (not answer["count_is_exact"]) + " + ".join(f"{number:,}" for number in numbers))
    return ", ".join(found)


def measure(code, flags, certificate, jobs):
    plain = commands.prove(code, certificate, jobs=jobs)
    proved = commands.prove(code, certificate, *flags, jobs=jobs)
    checked = commands.certify("verify", certificate, jobs=jobs)
    if checked.status:
        return [code, checked.answer["reason"]], False
    times = [f"{each.seconds:.1f}" for each in (plain, proved, checked)]
    megabytes = f"{max(proved.megabytes, checked.megabytes):.0f}"
    return [Path(code).stem, commands.parameters(checked.answer), figures(checked.answer), *times, megabytes], True


def main():
    own, flags = sys.argv[1 : sys.argv.index("--")], sys.argv[sys.argv.index("--") + 1 :]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("codes", nargs="+")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="a folder for the certificates")
    args = parser.parse_args(own)
    print(commands.table_head("Input", "Parameters", "Verified", "d alone (s)", "Prove (s)", "Verify (s)", "MB"))
    all_verified = True
    for code in args.codes:
        with tempfile.TemporaryDirectory() as folder:
            certificate = Path(folder, "certificate.json")
            cells, is_verified = measure(code, flags, certificate, args.jobs)
            if args.keep:
                shutil.copy(certificate, args.keep / f"{Path(code).stem}.json")
        print(commands.table_row(*cells), flush=True)
        all_verified = all_verified and is_verified
    return 0 if all_verified else 1


if __name__ == "__main__":
    sys.exit(main())
