"""`certify verify --claims`: ties each certificate to the code and the claims of its rows in a table."""

from __future__ import annotations

import argparse
import os
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from certify.cli.terminal import results, tell
from certify.cli.verify_code import Tie, read_tie_of_cell
from certify.cli.verify_output import STIM_NOTICE, print_json
from certify.cli.verifying import Verifications
from certify.display import plain
from certify.errors import InputError
from certify.formats.claims_table import ClaimsRow
from certify.formats.matrix import Form
from certify.report.entry import is_certificate
from certify.verifier.verify import (
    Failure,
    Json,
    Rejected,
    Request,
    Verdict,
    check_request,
    claimed_parameters,
    without_success_word,
)

TITLES = ("Certificate", "Code", "Claims", "Result")


@dataclass
class _Outcome:
    row: ClaimsRow
    tie: Tie = field(default_factory=Tie)
    verdict: Verdict | None = None  # while nothing is known

    def fail(self, status: str, reason: object) -> None:
        self.verdict = Verdict(status, without_success_word(str(reason)))

    def final(self) -> Verdict:
        return Verdict("incomplete", "interrupted") if self.verdict is None else self.verdict


def verify_rows(
    rows: list[ClaimsRow], must_be_listed: list[str], verifications: Verifications, args: argparse.Namespace
) -> list[str]:
    """The status of each row. A certificate is verified once, however many rows it has."""
    outcomes = [_Outcome(row) for row in rows]
    by_certificate: defaultdict[str, list[_Outcome]] = defaultdict(list)
    for outcome in outcomes:
        by_certificate[os.path.realpath(outcome.row.path)].append(outcome)
    try:
        _read_codes(outcomes, verifications, args)
        if args.formal:
            verifications.add_lean()
        with verifications.connected(args.scheduler):
            for own in by_certificate.values():
                _verify_certificate([outcome for outcome in own if outcome.verdict is None], verifications, args.strict)
    except Failure as failure:
        for outcome in outcomes:
            if outcome.verdict is None:
                outcome.fail(failure.status, failure)
    except KeyboardInterrupt:
        pass  # the rows that were not reached say so

    codes = {os.path.realpath(row.code_source) for row in rows if row.code_source}
    for path in must_be_listed:
        is_code = os.path.realpath(path) in codes and not is_certificate(path)
        if os.path.realpath(path) not in by_certificate and not is_code:
            outcomes.append(_Outcome(ClaimsRow(0, path, "", (), None, path, None)))
            outcomes[-1].fail("rejected", "the table has no row for it")
    if args.json:
        for outcome in outcomes:
            row = outcome.row
            subject = {"file": row.path, "line": row.line or None, "code": row.code or None, "expect": row.claims}
            print_json(outcome.final(), outcome.tie.trusts_stim, subject)
    else:
        _print_table([_cells(outcome) for outcome in outcomes])
        tell(*_remarks(outcomes))
    return [outcome.final().status for outcome in outcomes]


def _read_codes(outcomes: list[_Outcome], verifications: Verifications, args: argparse.Namespace) -> None:
    by_code: defaultdict[tuple[str, Form | None], list[_Outcome]] = defaultdict(list)
    for outcome in outcomes:
        if outcome.row.code_source is not None:
            by_code[outcome.row.code_source, outcome.row.form].append(outcome)

    def read_all() -> None:
        for (source, form), own in by_code.items():
            try:
                tie = read_tie_of_cell(args, source, form)
            except InputError as error:
                for outcome in own:
                    outcome.fail("unreadable", error)
            else:
                for outcome in own:
                    outcome.tie = tie

    verifications.in_time(read_all)


def _verify_certificate(outcomes: list[_Outcome], verifications: Verifications, strict: bool) -> None:
    """Rows are compared with the claims before the search, which is left out if none of them fits.

    A row has no way to accept a doubt, such as a noiseless last round, so those fail it only if `strict` is set.
    """

    def compare(document: Json) -> None:
        for outcome in outcomes:
            files = [] if outcome.tie.code is None else [outcome.tie.code._replace(doubts=())]
            try:
                _check_not_its_own_code(outcome.row)
                check_request(Request(files, outcome.row.claims, strict=True), document)
            except Failure as failure:
                outcome.fail(failure.status, failure)
            else:
                fitting.append(outcome)
        if not fitting:
            raise Rejected("no row fits the certificate")

    if not outcomes:
        return
    fitting: list[_Outcome] = []
    verdict = verifications.verify(outcomes[0].row.path, on_claims=compare)
    for outcome in fitting if verdict else outcomes:
        if outcome.verdict is None:
            outcome.verdict = verifications.doubted(verdict, outcome.tie, strict)


def _check_not_its_own_code(row: ClaimsRow) -> None:
    """A folder is read as a code only if it holds no other."""
    certificate = os.path.realpath(row.path)
    if row.code_source is not None and os.path.realpath(row.code_source) in (certificate, os.path.dirname(certificate)):
        raise Rejected("the certificate is given as its own code, which ties it to nothing")


def _cells(outcome: _Outcome) -> tuple[str, ...]:
    row, verdict = outcome.row, outcome.final()
    given = (without_success_word(plain(text)) or "-" for text in (row.certificate, row.code, "; ".join(row.claims)))
    return (*given, verdict.status if verdict else verdict.status.upper())


def _print_table(rows: list[tuple[str, ...]]) -> None:
    """A terminal gets cells that are folded to fit it, and a file one line for each row."""
    if sys.stdout.isatty():
        from rich.table import Column, Table

        columns = [Column(title, overflow="fold", no_wrap=title == TITLES[-1]) for title in TITLES]
        table = Table(*columns, box=None, pad_edge=False)
        for cells in rows:
            table.add_row(*cells, style=None if cells[-1] == "verified" else "bold red")
        results().print(table)
        return
    widths = [max(map(len, column)) for column in zip(TITLES, *rows, strict=True)]
    for cells in [TITLES, *rows]:
        print("  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip())


def _remarks(outcomes: list[_Outcome]) -> Iterator[str]:
    """The reason for each failure, what a success rests on, and the sum."""
    yield ""
    failed = [outcome for outcome in outcomes if not outcome.final()]
    for outcome in failed:
        place = f"line {outcome.row.line}, " if outcome.row.line else ""
        yield without_success_word(plain(f"{place}{outcome.row.certificate}: {outcome.final()}"))
    tied = {outcome.row.path for outcome in outcomes if outcome.row.code}
    claimed = {outcome.row.path for outcome in outcomes if outcome.row.claims}
    remarks = []
    for outcome in outcomes:
        name, verdict = without_success_word(plain(outcome.row.certificate)), outcome.final()
        if verdict and outcome.row.path not in tied:
            remarks.append(f"{name}: no row gives its code, so its claims are about its own matrices only")
        if verdict and outcome.row.path not in claimed:
            remarks.append(f"{name}: no row makes a claim. It proves {claimed_parameters(verdict.document)}")
        if verdict and verdict.basis_from_cofactors is False:
            remarks.append(f"{name}: the basis is valid, but NOT the one that the cofactors give")
        remarks += [f"{name}: WARNING: {plain(warning)}" for warning in verdict.warnings]
        if verdict and outcome.tie.trusts_stim:
            remarks.append(f"{name}: {STIM_NOTICE}")
        if verdict.formal:
            remarks.append(f"{name}: Lean accepted: {verdict.formal_claim}")
    yield from dict.fromkeys(remarks)
    rows = f"{len(outcomes)} row{'s' * (len(outcomes) != 1)}"
    yield f"{len(failed)} of {rows} failed" if failed else f"all verified: {rows}"
