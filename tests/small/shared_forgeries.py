"""The forgeries that verify.py is tested on, as cases for small.py, and every way in which the two may differ."""

import importlib

from tests.small.harness import ROOT, Case
from tests.verifier.forgeries import FORGERIES

for path in sorted((ROOT / "tests" / "verifier").glob("forgeries_*.py")):
    importlib.import_module(f"tests.verifier.{path.stem}")  # adds to FORGERIES

# Forgeries that break only a limit on resources, or that ask for an option which small.py lacks, are left out: see
# `applies`. These get another status from small.py, though never "verified".
OTHER_STATUS = {
    # Limits on resources. small.py reads on, and meets another fault or the end of the stack.
    "deep nesting": "incomplete",
    "decompression bomb": "rejected",
    "huge piece": "rejected",
    "expansion with too many ones": "rejected",
    "expansion with too many rows": "rejected",
    "expansion with too many columns": "rejected",
    # Forms of --code that small.py does not read.
    "given a classical code for a quantum one": "unreadable",
    "given Pauli strings of another CSS code": "unreadable",
}


def applies(forgery):
    """A lowered limit leaves a true certificate. Of the options, small.py has `expect`, and `code` as a file."""
    return (
        not forgery.limits and set(forgery.options) <= {"expect", "code"} and not callable(forgery.options.get("code"))
    )


def as_case(forgery):
    claims = forgery.options.get("expect", [])
    arguments = tuple(f"--expect={claim}" for claim in ([claims] if isinstance(claims, str) else claims))
    code_files = (forgery.options["code"],) if "code" in forgery.options else ()
    content = forgery.make()
    is_later = isinstance(content, dict) and content.get("version") in (3, 4)
    status = "unreadable" if is_later else OTHER_STATUS.get(forgery.name, forgery.status)
    return Case(forgery.name, lambda: content, status, arguments, code_files)


def shared_cases():
    return [as_case(forgery) for forgery in FORGERIES if applies(forgery)]
