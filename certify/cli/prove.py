"""`certify prove`."""

from __future__ import annotations

import argparse
import json
import math
import os
import re
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from certify.cli.arguments import add_run_arguments, positive_int, seconds
from certify.cli.inputs import add_code_arguments, code_words, sources_from
from certify.cli.prove_files import SUFFIX, Outputs, save_without_loss
from certify.cli.prove_output import Result, TerminalWatcher, estimate_result, print_summary, proof_result
from certify.cli.terminal import ProgressLine, say, tell
from certify.doubts import strict_refusal
from certify.errors import Abandoned, InputError
from certify.files import is_stream
from certify.runtime.deadlines import deadline_after
from certify.runtime.overruns import Overrun, abandoning_when, giving_up_when
from certify.runtime.signals import stop_on_signals

if TYPE_CHECKING:
    from certify.formats.source import Source
    from certify.prover.certificate import Certificate
    from certify.prover.driver import ProofSettings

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
    parser.add_argument("--json", action="store_true", help="print one JSON object for each code")
    parser.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 if a file's own n, k or d is contradicted, and with 2 if its reading is doubtful",
    )
    add = parser.add_argument_group("what to prove").add_argument
    add("--at-least", type=positive_int, metavar="D", help="stop once d >= D is proved (exit 0) or refuted (exit 1)")
    add("--each-side", action="store_true", help="make both d_X and d_Z exact")
    add(
        "--witness",
        metavar="LOGICAL",
        help="start from this logical: a Pauli string, places such as 0,3,5, faults, a file of those, or a certificate",
    )
    add("--estimate", action="store_true", help="only estimate the cost of the proof")
    add("--lighten", action="store_true", help="search for a light basis, in place of the recipe's or yours")
    add("--log-size", type=_log_size, metavar="BYTES|full", help="room for the search log (default: 700k)")
    add = parser.add_argument_group("claims beyond the distance").add_argument
    add("--width", action="store_true", help="bound the least weight that a complete canonical basis can have")
    add("--count", action="store_true", help="list and count the logicals of weight d")
    add(
        "--class",
        dest="logical_class",
        action="append",
        metavar="OP",
        help="find the lightest operator equivalent to a row of the basis such as X3, or to the Pauli string in a file",
    )
    add(
        "--flipping",
        action="append",
        metavar="OPS",
        help="find the lightest logical that anticommutes with one of Z0,Z3, or of a file; L0,L3 in a circuit",
    )
    run_options = add_run_arguments(parser)
    run_options.add_argument("--time-limit-each", type=seconds, metavar="TIME", help="give each code at most this long")


def _without_own_output(codes: list[Input], named: list[str]) -> list[Input]:
    """A second run over a folder leaves out the certificates that the first one wrote there."""
    asked_for = {Path(word) for word in named}
    return [code for code in codes if not code[0].endswith(SUFFIX) or Path(code[0]) in asked_for] or codes


def _start_bliss_for(source: Source) -> None:
    """Lets a child load igraph on another core while the input is prepared, if its symmetries will need that."""
    from certify.codes.error_model import ErrorModel
    from certify.distance.symmetry.refinement import MOST_COLUMNS

    if isinstance(source.code, ErrorModel) or source.code.n > MOST_COLUMNS:
        from certify.distance.symmetry.finder import BLISS_MODULE
        from certify.runtime.processes import start_early

        start_early(BLISS_MODULE)


def _work_in_time(
    code: Input, settings: ProofSettings, outputs: Outputs | None, strict: bool, deadline: float, prefix: str
) -> Result:
    """The search heeds the deadline of `settings`. Whatever comes before it is cut off soon after this one."""
    overrun = Overrun(deadline, settings.interrupt)
    with ProgressLine() as line:
        watcher = TerminalWatcher(line, prefix)
        try:
            with giving_up_when(overrun), abandoning_when(lambda: overrun() and not watcher.has_result):
                return _work_on(*code, replace(settings, watcher=watcher), outputs, strict)
        except Abandoned:
            cause = "interrupted" if settings.interrupt.is_set else "the time limit was reached"
            reason = f"{cause} while the input was being read and prepared, so there is no certificate"
            return Result.failure(code[0], "incomplete", reason)


def _work_on(
    label: str, load: Callable[[], Source], settings: ProofSettings, outputs: Outputs | None, strict: bool
) -> Result:
    from certify.prover.contradictions import contradictions
    from certify.prover.driver import prove_source

    started = time.monotonic()
    source = load()
    if strict and source.warnings:
        refusal = Result.failure(label, "unreadable", strict_refusal(source.warnings))
        return replace(refusal, fields=refusal.fields | {"warnings": list(source.warnings)})
    if settings.jobs > 1:
        _start_bliss_for(source)
    if outputs is None:
        from certify.prover.estimator import estimate_source

        return estimate_result(label, estimate_source(source, settings, started), source.warnings)
    path = outputs.path_for(source)
    checkpoint = None if is_stream(path) else path.with_name(f"{path.name}.checkpoint")
    written = [path]

    def save(certificate: Certificate) -> None:
        written[0] = save_without_loss(certificate, path, settings.watcher.notify)

    certificate = prove_source(source, replace(settings, checkpoint=checkpoint), save)
    resumable = checkpoint is not None and os.path.exists(checkpoint)
    claims = contradictions(source.claims, certificate)
    took = time.monotonic() - started
    return proof_result(label, certificate, settings.at_least, written[0], resumable, claims, took)


def _print(result: Result, label: str, as_json: bool) -> None:
    if not as_json:
        tell(*result.lines)
        return
    print(json.dumps(result.fields), flush=True)
    for contradiction in result.contradictions:
        say(f"CLAIM CONTRADICTED: {label}: {contradiction}")


def run(args: argparse.Namespace) -> int:
    deadline = deadline_after(args.time_limit)
    results: list[Result] = []
    with stop_on_signals() as interrupt:
        from certify.prover.claims.request import ClaimRequest
        from certify.prover.driver import ProofSettings

        claims = ClaimRequest.read(args.width, args.count, args.logical_class, args.flipping)
        codes = _without_own_output(sources_from(args, describing=True), code_words(args))
        if args.witness is not None and len(codes) > 1:
            raise InputError(f"a witness belongs to one code, and {len(codes)} are given")
        outputs = None if args.estimate else Outputs(args, [label for label, _ in codes])
        common = ProofSettings(
            jobs=args.jobs,
            each_side=args.each_side,
            at_least=args.at_least,
            witness=args.witness,
            claims=claims,
            lighten=args.lighten,
            scheduler=args.scheduler,
            interrupt=interrupt,
        )
        if args.log_size is not None:
            common = replace(common, log_size=args.log_size)
        for index, (label, load) in enumerate(codes):
            now = time.monotonic()
            latest = min(deadline, now + (args.time_limit_each or math.inf))
            settings = replace(common, deadline=min(latest, now + (deadline - now) / (len(codes) - index)))
            try:
                if index and (interrupt.is_set or now >= deadline):
                    result = Result.failure(label, "incomplete", "not started: the run was stopped")
                else:
                    prefix = f"{label}: " if len(codes) > 1 else ""
                    result = _work_in_time((label, load), settings, outputs, args.strict, latest, prefix)
            except (InputError, MemoryError) as error:
                if len(codes) == 1:
                    raise
                status = "unreadable" if isinstance(error, InputError) else "incomplete"
                result = Result.failure(label, status, str(error) or "out of memory")
            results.append(result)
            _print(result, label, args.json)
    if len(results) > 1 and not args.json:
        print_summary(results)
    return min(filter(None, (result.exit_status(args.strict) for result in results)), default=0)
