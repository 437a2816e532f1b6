"""`certify show`: the paper's table for codes and certificates, as text, LaTeX, JSON or a page."""

from __future__ import annotations

import argparse
import json
import os
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from certify import catalog
from certify.cli.arguments import add_run_arguments
from certify.cli.inputs import add_code_arguments, input_names, sources_from
from certify.cli.show_text import print_report
from certify.cli.terminal import say
from certify.cli.verifying import GRAVEST_FIRST, Verifications, exit_status
from certify.errors import InputError
from certify.files import check_writable, write_atomically
from certify.report.collection import gather_entries
from certify.report.entry import STATUS_LABELS, Entry, certificate_entry, is_certificate
from certify.report.latex import latex_table
from certify.runtime.deadlines import deadline_after
from certify.runtime.overruns import Overrun, abandoning_when
from certify.verifier.verify import without_success_word

if TYPE_CHECKING:
    from certify.formats.source import Source


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_arguments(parser, many=True)
    parser.add_argument("--html", metavar="OUT", help="also write the full report as one self-contained page")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--latex", action="store_true", help="print the table as LaTeX")
    form.add_argument("--json", action="store_true", help="print one JSON object for each code")
    parser.add_argument("--no-verify", action="store_true", help="show certificates' claims without checking them")
    add_run_arguments(parser, scheduler=False)


def run(args: argparse.Namespace) -> int:
    sources = sources_from(args)
    labels = [label for label, _ in sources]
    if args.html is not None:
        _check_output(args.html, [*labels, *input_names(args)])
    entries = _entries(sources, args)
    if len(entries) == 1 and entries[0].status == "unreadable" and args.html is None:
        raise InputError(_with_name(labels[0], entries[0].reason or ""))
    # The page comes first: a closed pipe must not cost the verification.
    if args.html is not None:
        from certify.report.page import html_page

        write_atomically(args.html, html_page(entries))
    _print(entries, args)
    if args.html is not None:
        say(without_success_word(f"wrote {args.html}"))
    return exit_status(entry.status for entry in entries if entry.status in GRAVEST_FIRST)


def _check_output(output: str, inputs: list[str | None]) -> None:
    check_writable(output)
    if not os.path.isfile(output):
        return
    if any(path and os.path.exists(path) and os.path.samefile(path, output) for path in inputs):
        raise InputError(f"--html {output} would overwrite an input")
    # As in `show --html *.json`, where the shell's first name is taken for the output.
    if is_certificate(output):
        raise InputError(f"--html {output} would overwrite a certificate")


def _with_name(label: str, reason: str) -> str:
    return without_success_word(reason if label in reason else f"{label}: {reason}")


def _entries(sources: list[tuple[str, Callable[[], Source]]], args: argparse.Namespace) -> list[Entry]:
    uses = Counter(Path(label).name for label, _ in sources)
    makers = []
    for label, load in sources:
        name = Path(label).name if uses[Path(label).name] == 1 and os.path.isfile(label) else label
        makers.append((name, partial(_entry, name, label, load, args)))
    return gather_entries(makers, args.time_limit)


def _entry(name: str, label: str, load: Callable[[], Source], args: argparse.Namespace, left: float | None) -> Entry:
    if args.lx is None and label not in catalog.names() and os.path.isfile(label) and is_certificate(label):
        verdict = None if args.no_verify else Verifications(args.jobs, left).verify(label)
        return certificate_entry(name, label, verdict, left)
    from certify.report.uncertified import code_entry

    with abandoning_when(Overrun(deadline_after(left))):
        return code_entry(name, load())


def _print(entries: list[Entry], args: argparse.Namespace) -> None:
    if args.json:
        for entry in entries:
            print(json.dumps(entry.to_json()))
    elif args.latex:
        print(latex_table(entries), end="")
        for entry in entries:
            if entry.is_claim:
                say(f"{entry.name}: {STATUS_LABELS[entry.status]}. {entry.explanation}")
            for warning in entry.warnings:
                say(f"{entry.name}: WARNING: {warning}")
    else:
        print_report(entries)
