"""`certify export`: a code in the format that the output's extension names, or a certificate as a theorem or record."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from certify.algebra.words import Word
from certify.cli.inputs import add_code_arguments, refuse_to_replace_input, source_from
from certify.cli.terminal import say
from certify.codes.css import SIDES, CSSCode, LogicalBasis, Side
from certify.codes.error_model import ErrorModel
from certify.display import plain
from certify.errors import InputError
from certify.formats.matrix import FORMS, ROLES

if TYPE_CHECKING:
    from certify.formats.source import Source

# Work, in estimated nanoseconds, and not time: the same code always gives the same file.
WITNESS_BUDGET = 3e8
MAX_WITNESS_ROUNDS = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="a name that ends in .npz, .json, .mtx, .alist, .txt, .csv or .npy; for a CSS code, all but the first "
        "two write OUT_hx, OUT_hz, OUT_lx and OUT_lz with that extension. With .lean, CODE is a certificate, and OUT "
        "is a theorem that Lean's kernel checks",
    )
    parser.add_argument(
        "--lightest", action="store_true", help="CODE is a certificate with a count: write the logicals that it lists"
    )
    add = parser.add_argument_group("the qldpc-challenge's record of a distance").add_argument
    add("--board-record", action="store_true", help="CODE is a certificate: verify it, and write certs/SLUG.json")
    add("--formal", action="store_true", help="check it in Lean too, and record the level formal")
    add("--repo", metavar="URL", help="for --formal: the repository that holds certify and the certificate")
    add("--commit", metavar="HASH", help="for --formal: the commit that the board's CI will clone")
    add("--build", metavar="COMMAND", help="for --formal: what it runs there (default: install certify and verify)")


def _basis(source: Source) -> LogicalBasis:
    from certify.codes.lightening import lighten_basis
    from certify.formats.checked_basis import checked_basis

    basis = checked_basis(source, say)
    if source.basis is None and source.recipe is None:
        return lighten_basis(source.css_code(), basis, {side: [] for side in SIDES})
    return basis


def _witness(source: Source, basis: LogicalBasis, side: Side) -> Word:
    """The lightest logical that is known or quickly found."""
    from certify.codes.reductions import side_problem
    from certify.distance.witness.guesses import WitnessSearch

    problem = side_problem(source.css_code(), basis, side)
    words = [word for word in source.witnesses if problem.is_logical(word)]
    search = WitnessSearch(problem)
    if rounds := min(MAX_WITNESS_ROUNDS, int(WITNESS_BUDGET / search.round_cost)):
        words += filter(None, [search.run(0, rounds)])
    return min([*words, *basis.logicals(side)], key=len)


def _export_css(source: Source, code: CSSCode, output: Path) -> list[Path]:
    from certify.formats.writing.export import export

    basis = _basis(source)
    witnesses = None
    if output.suffix.lower() == ".json":
        witnesses = {side: _witness(source, basis, side) for side in SIDES} if basis.k else None
        say("The qldpc-challenge format has no place for a basis, and its distances are upper bounds.")
        if not all(code.hx + code.hz):
            say("It allows no empty check either, so the zero rows were left out.")
    return export(output, source.name, code, basis, witnesses, source.board_keys)


def _refuse_unless_certificate_alone(args: argparse.Namespace, product: str, output: Path) -> None:
    if args.code is None or any(getattr(args, name) for name in ("bicycle", *ROLES, *FORMS)):
        raise InputError(f"{product} is made from a certificate alone; run `certify prove` first, and give its file")
    refuse_to_replace_input(args, [output])


def _export_theorem(args: argparse.Namespace, output: Path) -> int:
    from certify.cli.verifying import Verifications
    from certify.formal.theorem.export import export_theorem

    _refuse_unless_certificate_alone(args, "a theorem", output)
    export_theorem(args.code, output, Verifications(jobs=1).verify)
    print(plain(output))
    return 0


def _export_lightest(args: argparse.Namespace, output: Path) -> int:
    from certify.cli.export_lightest import export_lightest

    _refuse_unless_certificate_alone(args, "a list of logicals", output)
    export_lightest(args.code, output)
    print(plain(output))
    return 0


def run(args: argparse.Namespace) -> int:
    from certify.formats.writing.export import check_extension, targets
    from certify.formats.writing.export_rows import export_rows, flag_to_read_back

    output = Path(args.output)
    if args.lightest and args.board_record:
        raise InputError("--lightest and --board-record write different files: give one at a time")
    if args.board_record:
        from certify.cli.export_record import export_record

        _refuse_unless_certificate_alone(args, "a record", output)
        return export_record(args, output)
    if args.formal or args.repo or args.commit or args.build:
        raise InputError("--formal, --repo, --commit and --build go with --board-record")
    if args.lightest:
        return _export_lightest(args, output)
    if output.suffix.lower() == ".lean":
        return _export_theorem(args, output)
    check_extension(output)
    source = source_from(args)
    code = source.code
    if isinstance(code, ErrorModel):
        raise InputError(f"{source.name} is a circuit, and export is only for codes")
    if isinstance(code, CSSCode):
        refuse_to_replace_input(args, targets(output))
        written = _export_css(source, code, output)
    else:
        refuse_to_replace_input(args, written := [output])
        export_rows(output, code, source.board_keys)
        if flag := flag_to_read_back(output, code):
            say(f"This format cannot say what its rows are: read the file back with {flag}.")
    for path in written:
        print(plain(path))
    return 0
