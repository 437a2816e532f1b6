"""`certify prove`."""

from __future__ import annotations

import argparse
import ctypes
import json
import math
import os
import re
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from certify.cli.arguments import add_run_arguments, seconds
from certify.cli.inputs import add_code_arguments, sources_from
from certify.cli.prove_files import SUFFIX, Outputs, save_without_loss
from certify.cli.prove_output import Result, TerminalWatcher, estimate_result, print_summary, proof_result
from certify.cli.terminal import ProgressLine, plain, say
from certify.errors import InputError
from certify.files import is_stream

if TYPE_CHECKING:
    from certify.certificate.certificate import Certificate
    from certify.certificate.prover import Settings
    from certify.formats.source import Source

    Input = tuple[str, Callable[[], Source]]

_SIZE_UNITS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}


def _log_size(text: str) -> int | Literal["full"]:
    if text.lower() == "full":
        return "full"
    if match := re.fullmatch(r"([0-9]{1,15})\s*([kmg]?)b?", text.lower()):
        return int(match[1]) * _SIZE_UNITS[match[2]]
    raise argparse.ArgumentTypeError(f"expected a number of bytes such as 500000 or 2M, or `full`, got {text!r}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_arguments(parser, many=True)
    parser.add_argument(
        "-o", "--output", metavar="FILE", help=f"the certificate (default: NAME{SUFFIX}); for many codes, a folder"
    )
    add_run_arguments(parser)
    parser.add_argument("--time-limit-each", type=seconds, metavar="S", help="give each code at most this long")
    parser.add_argument(
        "--log-size", type=_log_size, metavar="BYTES|full", help="room for the search log (default: 700k)"
    )
    parser.add_argument("--each-side", action="store_true", help="make both d_X and d_Z exact")
    parser.add_argument("--lighten", action="store_true", help="look for a lighter basis than the recipe's or yours")
    parser.add_argument("--estimate", action="store_true", help="only estimate the cost of the exact distance")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each code")


@contextmanager
def _interrupts() -> Iterator[ctypes.c_int]:
    """A flag that the first Ctrl-C or SIGTERM sets, so that the run can write what it has. The second raises."""
    flag = ctypes.c_int()

    def handle(*_: object) -> None:
        if flag.value:
            raise KeyboardInterrupt
        flag.value = 1

    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, handle) for number in numbers}
    try:
        yield flag
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _without_own_output(codes: list[Input], named: list[str]) -> list[Input]:
    """A second run over a folder leaves out the certificates that the first one wrote there."""
    asked_for = {Path(word) for word in named}
    return [code for code in codes if not code[0].endswith(SUFFIX) or Path(code[0]) in asked_for] or codes


def _work_on(label: str, load: Callable[[], Source], settings: Settings, outputs: Outputs | None) -> Result:
    from certify.certificate.claims import contradictions
    from certify.certificate.prover import estimate_source, prove_source

    started = time.monotonic()
    source = load()
    if outputs is None:
        return estimate_result(label, source.code.n, *estimate_source(source, settings))
    path = outputs.path_for(source)
    checkpoint = None if is_stream(path) else path.with_name(f"{path.name}.checkpoint")
    written = [path]

    def save(certificate: Certificate) -> None:
        written[0] = save_without_loss(certificate, path, settings.watcher.notify)

    certificate = prove_source(source, replace(settings, checkpoint=checkpoint), save)
    resumable = checkpoint is not None and os.path.exists(checkpoint)
    claims = contradictions(source.claims, certificate)
    return proof_result(label, certificate, written[0], resumable, claims, time.monotonic() - started)


def run(args: argparse.Namespace) -> int:
    deadline = time.monotonic() + (args.time_limit or math.inf)
    results: list[Result] = []
    with _interrupts() as interrupt:
        from certify.distance.bliss_process import start_early

        if args.jobs > 1:
            start_early()
        from certify.certificate.prover import Settings

        codes = _without_own_output(sources_from(args), args.code)
        outputs = None if args.estimate else Outputs(args, [label for label, _ in codes])
        common = Settings(
            jobs=args.jobs,
            each_side=args.each_side,
            lighten=args.lighten,
            scheduler=args.scheduler,
            interrupt=interrupt,
        )
        if args.log_size is not None:
            common = replace(common, log_size=args.log_size)
        for index, (label, load) in enumerate(codes):
            now = time.monotonic()
            share = min((deadline - now) / (len(codes) - index), args.time_limit_each or math.inf)
            try:
                if index and (interrupt.value or now >= deadline):
                    result = Result.failure(label, "incomplete", "not started: the run was stopped")
                else:
                    with ProgressLine() as line:
                        watcher = TerminalWatcher(line, f"{label}: " if len(codes) > 1 else "")
                        result = _work_on(label, load, replace(common, deadline=now + share, watcher=watcher), outputs)
            except (InputError, MemoryError) as error:
                if len(codes) == 1:
                    raise
                status = "unreadable" if isinstance(error, InputError) else "incomplete"
                result = Result.failure(label, status, str(error) or "out of memory")
            results.append(result)
            print(json.dumps(result.fields) if args.json else "\n".join(map(plain, result.lines)), flush=True)
            for contradiction in result.contradictions if args.json else ():
                say(f"CLAIM CONTRADICTED: {label}: {contradiction}")
    if len(results) > 1 and not args.json:
        print_summary(results)
    return min((result.exit_status for result in results if result.exit_status), default=0)
