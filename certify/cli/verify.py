"""`certify verify`: checks certificates."""

from __future__ import annotations

import argparse
import os
from collections import Counter
from pathlib import Path

from certify.cli.arguments import add_run_arguments
from certify.cli.inputs import names_a_code
from certify.cli.terminal import say, tell
from certify.cli.verify_code import add_tie_arguments, read_tie
from certify.cli.verify_output import STIM_NOTICE, print_json
from certify.cli.verifying import Verifications, exit_status
from certify.display import plain
from certify.errors import InputError
from certify.verifier.verify import (
    EXPECTATION_FORMS,
    Failure,
    Request,
    Verdict,
    without_success_word,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    # --claims names its own certificates.
    add("files", nargs="+", metavar="FILE", help="a certificate, or a folder of them").required = False
    add_tie_arguments(parser)
    add("--expect", action="append", metavar="CLAIM", help=f"what it must prove: {EXPECTATION_FORMS}")
    add(
        "--claims",
        action="append",
        metavar="TABLE",
        help="check each row of a CSV file with the columns certificate, code and expect, strictly; "
        "any FILE must have a row",
    )
    add("--strict", action="store_true", help="fail if there is a warning, or the code's file is contradicted")
    add("--formal", action="store_true", help="also run the checker that is proved in Lean")
    add("--keep-formal", metavar="FOLDER", help="as --formal, and keep Lean's input and the matrices that it accepted")
    add("--pure", action="store_true", help="run no compiled code (much slower)")
    add("--no-replay", action="store_true", help="do no search: accept only a fully explicit log")
    add("--json", action="store_true", help="print one JSON object for each certificate, or each row of the table")
    add_run_arguments(parser)


def _certificate_paths(names: list[str]) -> list[str]:
    paths = []
    for name in names:
        if not os.path.isdir(name):
            paths.append(name)
            continue
        found = sorted(str(path) for path in Path(name).glob("[!.]*.[jJ][sS][oO][nN]"))
        if not found:
            raise InputError(f"the folder {name} holds no .json file")
        paths += found
    return paths


def _check_usage(args: argparse.Namespace) -> None:
    if args.claims is None and not args.files:
        raise InputError("name a certificate FILE, or a table with --claims (see `certify verify --help`)")
    if args.claims is not None and (args.expect or names_a_code(args)):
        raise InputError("with --claims the table gives the codes and the claims, so leave out --code and --expect")
    if args.formal and args.pure:
        raise InputError("--formal runs compiled code, which --pure forbids; `export -o Theorem.lean` needs none")


def _folder_to_keep(folder: str | None, paths: list[str]) -> Path | None:
    if folder is None:
        return None
    stems = Counter(Path(path).stem for path in dict.fromkeys(paths))
    if repeated := [stem for stem, count in stems.items() if count > 1]:
        raise InputError(f"--keep-formal names its files after the certificates, and two are called {repeated[0]}")
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    return Path(folder)


def _print(path: str, verdict: Verdict, as_json: bool, trusts_stim: bool) -> None:
    if as_json:
        print_json(verdict, trusts_stim, {"file": path})
    elif verdict:
        first, *details = str(verdict).split("\n")
        tell(f"{path}: {first}", *details, *([f"  {STIM_NOTICE}"] if trusts_stim else []))
    else:
        tell(without_success_word(plain(f"{path}: {verdict}")))


def _verify_files(paths: list[str], verifications: Verifications, args: argparse.Namespace) -> list[str]:
    try:
        tie = verifications.in_time(lambda: read_tie(args))
        if args.formal:
            verifications.add_lean()
    except Failure as failure:
        for path in paths:
            _print(path, Verdict(failure.status, str(failure)), args.json, False)
        return [failure.status] * len(paths)
    request = Request([] if tie.code is None else [tie.code], args.expect or [], args.strict)
    statuses, interrupted = [], False
    with verifications.connected(args.scheduler):
        for path in paths:
            verdict = Verdict("incomplete", "interrupted")
            try:
                if not interrupted:
                    verdict = verifications.doubted(verifications.verify(path, request), tie, args.strict)
            except KeyboardInterrupt:
                interrupted = True
            _print(path, verdict, args.json, tie.trusts_stim)
            statuses.append(verdict.status)
    return statuses


def _verify_all(args: argparse.Namespace) -> list[str]:
    args.formal = args.formal or args.keep_formal is not None
    _check_usage(args)
    verifications = Verifications(args.jobs, args.time_limit, args.pure, not args.no_replay)
    paths = _certificate_paths(args.files or [])
    if args.claims is not None:
        from certify.cli.verify_claims import verify_rows
        from certify.formats.claims_table import read_claims_table

        rows = [row for table in args.claims for row in read_claims_table(table, _note)]
        verifications.keep_formal = _folder_to_keep(args.keep_formal, [row.path for row in rows])
        return verify_rows(rows, paths, verifications, args)
    verifications.keep_formal = _folder_to_keep(args.keep_formal, paths)
    statuses = _verify_files(paths, verifications, args)
    if len(statuses) > 1 and not args.json:
        failures = len(statuses) - statuses.count("verified")
        print(f"{failures} of {len(statuses)} certificates failed" if failures else f"all {len(statuses)} verified")
    return statuses


def _note(text: str) -> None:
    say(without_success_word(f"certify: note: {text}"))


def run(args: argparse.Namespace) -> int:
    try:
        return exit_status(_verify_all(args))
    except InputError as error:
        raise InputError(without_success_word(str(error))) from None
