"""The code that `certify verify` ties its certificates to."""

from __future__ import annotations

import argparse
from contextlib import suppress
from typing import Any, NamedTuple

from certify.cli.inputs import add_given_code_arguments, code_words, given_source, input_names
from certify.cli.terminal import say
from certify.errors import InputError
from certify.formats.matrix import Form
from certify.verifier.verify import (
    CodeFile,
    GivenModel,
    Unreadable,
    is_model_file,
    read_code_file,
    without_success_word,
)


class Tie(NamedTuple):
    code: CodeFile | None = None
    trusts_stim: bool = False
    circuit: str | None = None


class _StoreOnce(argparse.Action):
    """A second --code must not replace the first in silence."""

    def __call__(self, parser: Any, args: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        if getattr(args, self.dest) not in (None, value):
            parser.error(f"{flag} is given twice; a certificate is about one code")
        setattr(args, self.dest, value)


def add_tie_arguments(parser: argparse.ArgumentParser) -> None:
    parser.register("action", None, _StoreOnce)
    add_given_code_arguments(parser)
    parser.register("action", None, argparse._StoreAction)


def _tell(line: str) -> None:
    say(without_success_word(line))


def read_tie(args: argparse.Namespace) -> Tie:
    """Says what it read. A .dem file goes through the verifier's own reader, and any other through the package's."""
    if code_words(args) == input_names(args) == [args.code] and is_model_file(args.code) and not args.bicycle:
        return Tie(_read_model(args.code))
    source = given_source(args, tell=_tell)
    if source is None:
        return Tie()
    from certify.prover.given import given_code

    given = given_code(source)
    return Tie(given, isinstance(given.code, GivenModel), getattr(source.code, "circuit", None))


def read_tie_of_cell(args: argparse.Namespace, code: str, form: Form | None) -> Tie:
    """For a table, as if its cells had been flags.

    Bare Pauli strings that do not commute are read as verify.py reads them, so that the row says what is wrong.
    """
    from certify.formats.stabilizers import OFFER_GAUGE

    flags = {"code": code} | ({} if form is None else {form: [None]})
    try:
        return read_tie(argparse.Namespace(**vars(args) | flags))
    except InputError as error:
        if form is None and OFFER_GAUGE in str(error):
            with suppress(Unreadable):
                return Tie(read_code_file(code))
        raise


def _read_model(path: str) -> CodeFile:
    try:
        given = read_code_file(path)
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from None
    model: Any = given.code
    sizes = (
        f"detectors: {model.detectors:,}, observables: {model.observables:,}, distinct faults: {len(model.faults):,}"
    )
    _tell(f"read {path} without Stim: {sizes}")
    return given
