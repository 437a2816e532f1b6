"""Argument types and options that several commands share."""

import argparse
import math

from certify.machine import available_cores


def _integer(text: str, least: int) -> int:
    try:
        value = int(text)
    except ValueError:
        value = least - 1
    if value < least:
        raise argparse.ArgumentTypeError(f"expected a whole number of at least {least}, got {text!r}")
    return value


def positive_int(text: str) -> int:
    return _integer(text, 1)


def non_negative_int(text: str) -> int:
    return _integer(text, 0)


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, got {text!r}")
    return value


def add_run_arguments(parser: argparse.ArgumentParser, scheduler: bool = True) -> None:
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="stop after this many seconds")
    parser.add_argument(
        "--jobs", type=positive_int, default=available_cores(), metavar="N", help="cores to use (default: all)"
    )
    if scheduler:
        parser.add_argument("--scheduler", metavar="ADDRESS", help="spread the work over this Dask cluster")
