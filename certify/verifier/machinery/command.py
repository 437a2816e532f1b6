"""The command line of verify.py."""

from __future__ import annotations

import argparse
import gc
import json
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from ..failures import EXIT_STATUS
from ..given.expectation import EXPECTATION_FORMS
from ..verdict import Verdict
from ..verification import verify
from .runner import Run
from .workers import serve_parent


class PrintingRun(Run):
    REPORT_SECONDS = 3.0

    def report(self) -> None:
        elapsed = time.monotonic() - self.started
        done = self.fraction_done()
        stage = f"{done:.1%} of the search checked" if self.tasks_seen else "checking the algebra"
        left = f", about {elapsed * (1 - done) / done:,.0f} s left" if done else ""
        if elapsed >= self.REPORT_SECONDS:
            with suppress(OSError):
                print(f"{elapsed:,.0f} s: {stage}{left}", file=sys.stderr, flush=True)


def all_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """SIGTERM acts as Ctrl-C does, so that it too gets a verdict."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Check a certificate of the distance of a code or a circuit.",
        epilog='Example: python3 -I -S verify.py cert.json --code code.json --expect "[[144,12,12]]"',
        allow_abbrev=False,
        add_help=False,
    )
    add = parser.add_argument
    add("certificate")
    add("--code", action="append", metavar="FILE", help="what it must be about: JSON, Pauli strings or a .dem")
    add("--expect", action="append", metavar="CLAIM", help=f"what it must prove: {EXPECTATION_FORMS}")
    add("--strict", action="store_true", help="fail if there is a warning, or the code's file is contradicted")
    add("--no-replay", action="store_true", help="do no search: accept only a fully explicit log")
    add("--library", metavar="FILE", help="replay.c, built with: cc -O3 -shared -fPIC replay.c")
    add("--jobs", type=int, default=all_cores(), metavar="N", help="cores to use (default: all)")
    add("--time-limit", type=float, metavar="S", help="give up after this many seconds")
    add("--json", action="store_true", help="print the verdict as one line of JSON")
    add("--help", action="store_true", help="show this text")
    # Beside a certificate, help must not exit with 0, which means that it was verified.
    if "--help" in words:
        parser.print_help()
        parser.exit(0 if len(words) == 1 else EXIT_STATUS["unreadable"])
    args = parser.parse_args(words)
    if args.jobs < 1 or not (args.time_limit is None or args.time_limit > 0):
        parser.error("--jobs and --time-limit must be positive")
    return args


def main(argv: Sequence[str] | None = None) -> int:
    args = parse_arguments(sys.argv[1:] if argv is None else argv)
    run = PrintingRun(args.jobs, args.time_limit, args.library, not args.no_replay)
    try:
        with termination_as_interrupt():
            verdict = verify(args.certificate, run, args.code, args.expect, args.strict)
    except KeyboardInterrupt:
        verdict = Verdict("incomplete", "interrupted")
    try:
        print(json.dumps(verdict.to_json()) if args.json else verdict, flush=True)
    except OSError:  # a full disk or a closed pipe must not pass for a rejection
        return EXIT_STATUS[verdict.status] or EXIT_STATUS["incomplete"]
    return EXIT_STATUS[verdict.status]


if __name__ == "__main__":
    gc.disable()  # the checks make millions of lists, and next to no cycles
    os._exit(main())  # without waiting for memory to be freed, or for a thread that was abandoned
elif __name__ == "__worker__":
    serve_parent()
