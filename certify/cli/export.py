"""`certify export`: a code's checks and logical basis, in the format that the output's extension names."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from certify.cli.inputs import add_code_arguments, refuse_to_replace_input, source_from
from certify.cli.terminal import plain, say
from certify.codes.css import SIDES, LogicalBasis, Side, Word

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
        help="OUT.npz or OUT.json (qldpc-challenge) is one file; OUT.mtx, .alist, .txt, .csv or .npy "
        "writes OUT_hx, OUT_hz, OUT_lx and OUT_lz with that extension",
    )


def _basis(source: Source) -> LogicalBasis:
    from certify.distance.light_basis import lighten_basis
    from certify.formats.checked_basis import checked_basis

    basis = checked_basis(source, say)
    if source.basis is None and source.recipe is None:
        return lighten_basis(source.code, basis, {side: [] for side in SIDES})
    return basis


def _witness(source: Source, basis: LogicalBasis, side: Side) -> Word:
    """The lightest logical that is known or quickly found."""
    from certify.distance.witness import WitnessSearch, is_logical

    words = [word for word in source.witnesses if is_logical(source.code, basis, side, word)]
    search = WitnessSearch(source.code, basis, side)
    if rounds := min(MAX_WITNESS_ROUNDS, int(WITNESS_BUDGET / search.round_cost)):
        words += filter(None, [search.run(0, rounds)])
    return min([*words, *basis.logicals(side)], key=len)


def run(args: argparse.Namespace) -> int:
    from certify.formats.export import export, targets

    output = Path(args.output)
    refuse_to_replace_input(args, targets(output))
    source = source_from(args)
    basis = _basis(source)
    witnesses = None
    if output.suffix.lower() == ".json":
        witnesses = {side: _witness(source, basis, side) for side in SIDES} if basis.k else None
        say("The qldpc-challenge format has no place for a basis, and its distances are upper bounds.")
    for path in export(output, source.name, source.code, basis, witnesses):
        print(plain(path))
    return 0
