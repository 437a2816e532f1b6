"""`--bicycle L M A B`, which every command that takes a code shares."""

from __future__ import annotations

import argparse
import re
from typing import TYPE_CHECKING

from certify.errors import InputError

if TYPE_CHECKING:
    from certify.formats.source import Source


def add_bicycle_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--bicycle",
        nargs=4,
        metavar=("L", "M", "A", "B"),
        help='the bivariate bicycle code with x^L = y^M = 1 and these polynomials, as in 6 6 "x^3+y+y^2" "y^3+x+x^2"',
    )


def bicycle_source(args: argparse.Namespace) -> Source:
    from certify.families.bicycle import Bicycle
    from certify.formats.source import Source

    x_order, y_order = (int(word) if re.fullmatch("[0-9]{1,18}", word) else word for word in args.bicycle[:2])
    try:
        bicycle = Bicycle.read(x_order, y_order, *args.bicycle[2:])
    except InputError as error:
        raise InputError(f"--bicycle: {error}") from None
    return Source(bicycle.name, bicycle.code())
