"""The arguments that name a code, which every command shares, and the report of what was read."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from certify.cli.bicycle import add_bicycle_argument, bicycle_source
from certify.cli.terminal import say
from certify.errors import InputError
from certify.formats.matrix import FORMS, REPEATED_RULES, ROLES, Form, Role

if TYPE_CHECKING:
    from certify.formats.locating.find import Found
    from certify.formats.source import Source

_FORM_HELP: dict[Form, str] = {
    "symplectic": "stabilizers as rows of bits: the X part, then the Z part",
    "gauge": "the gauge generators of a subsystem code",
    "parity-checks": "the parity-check matrix of a classical code",
    "generator": "the generator matrix of a classical code",
}


def add_code_arguments(parser: argparse.ArgumentParser, many: bool = False) -> None:
    """`args.code` becomes a list when `many` is set, and otherwise one word or None."""
    parser.add_argument(
        "code",
        nargs="*" if many else "?",
        metavar="CODE",
        help="catalog names, files or folders" if many else "a catalog name, or a file that holds or defines a code",
    )
    _add_other_ways(parser, basis=True)


def add_given_code_arguments(parser: argparse.ArgumentParser) -> None:
    """For a command whose own words are certificates."""
    parser.add_argument("--code", metavar="CODE", help="the catalog name or file of the code that it must be about")
    _add_other_ways(parser, basis=False)


def _add_other_ways(parser: argparse.ArgumentParser, basis: bool) -> None:
    add_bicycle_argument(parser)
    files = parser.add_argument_group("a code in separate files")
    files.add_argument("--hx", metavar="FILE", help="the X checks, in place of CODE")
    files.add_argument("--hz", metavar="FILE", help="the Z checks")
    if basis:
        files.add_argument("--lx", metavar="FILE", help="the X logicals of your own basis")
        files.add_argument("--lz", metavar="FILE", help="the Z logicals that pair with them")
    files.add_argument(
        "--repeated",
        choices=REPEATED_RULES,
        help="for an entry that a file lists twice, add the copies modulo 2 or keep the last (default: refuse)",
    )
    forms = parser.add_argument_group("what the rows are (without FILE: those of CODE, or of --hx and --hz)")
    for form in FORMS:
        forms.add_argument(f"--{form}", dest=form, action="append", nargs="?", metavar="FILE", help=_FORM_HELP[form])


def _form(args: argparse.Namespace) -> Form | None:
    given = [form for form in FORMS if getattr(args, form)]
    if len(given) > 1:
        raise InputError(f"--{given[0]} and --{given[1]} exclude each other: give one")
    return given[0] if given else None


def code_words(args: argparse.Namespace) -> list[str]:
    """The names, files and folders that hold whole codes."""
    words = [] if args.code is None else [args.code] if isinstance(args.code, str) else args.code
    return [*(word for form in FORMS for word in getattr(args, form) or () if word is not None), *words]


def input_names(args: argparse.Namespace) -> list[str]:
    """Every word that may name a file to be read. A table's file is among them when `FILE:LINE` is given."""
    words = [*code_words(args), *_matrix_files(args).values()]
    return words + [word.rpartition(":")[0] for word in words if word.rpartition(":")[2].isdigit()]


def _matrix_files(args: argparse.Namespace) -> dict[Role, str]:
    return {role: getattr(args, role) for role in ROLES if getattr(args, role, None) is not None}


def _check_usage(args: argparse.Namespace, code: str) -> None:
    files, words = _matrix_files(args), code_words(args)
    for x, z in (("hx", "hz"), ("lx", "lz")):
        if (x in files) != (z in files):
            raise InputError(f"--{x} and --{z} go together: give both")
    if words and "hx" in files:
        raise InputError(f"give either {code} or --hx and --hz, not both")
    if args.bicycle and (words or "hx" in files or _form(args)):
        raise InputError(f"--bicycle gives the whole code, so leave out {code}, --hx and --hz; put A and B in quotes")
    if not words and "hx" not in files and not args.bicycle:
        raise InputError("name a code: a catalog name (see `certify list`), a file, or --hx FILE --hz FILE")


def _find(args: argparse.Namespace) -> list[Found]:
    from certify.formats.named import catalog_source, in_catalog

    words = code_words(args)
    if _matrix_files(args) or _form(args) or args.bicycle or not all(map(in_catalog, words)):
        return _find_with_readers(args)
    return [(word, partial(catalog_source, word)) for word in dict.fromkeys(words)]


def _find_with_readers(args: argparse.Namespace) -> list[Found]:
    from certify.formats.load import load_matrices, with_basis
    from certify.formats.locating.find import find_codes

    files, form = _matrix_files(args), _form(args)
    if form is not None and "lx" in files:
        raise InputError(f"--lx and --lz are only for CSS codes, and do not go with --{form}")
    if "hx" in files:
        return [(f"{files['hx']} and {files['hz']}", partial(load_matrices, files, args.repeated, form))]
    found = find_codes(code_words(args), args.repeated, form)
    if args.bicycle:
        bicycle = bicycle_source(args)
        found = [(bicycle.name, lambda: bicycle)]
    if not files:
        return found
    if len(found) > 1:
        raise InputError(f"--lx and --lz belong to one code, and {len(found)} are given")
    label, load = found[0]
    return [(label, lambda: with_basis(load(), files, args.repeated))]


def _load_aloud(label: str, load: Callable[[], Source], describing: bool, tell: Callable[[str], None]) -> Source:
    from certify.formats.summary import describe

    source = load()
    if describing:
        tell(f"read {label}: {describe(source)}")
    for note in source.notes:
        tell(f"certify: note: {note}")
    for warning in source.warnings:
        tell(f"certify: WARNING: {warning}")
    return source


def _only(found: list[Found]) -> Found:
    if len(found) > 1:
        raise InputError(f"this command takes one code, but found {len(found)}: {found[0][0]}, {found[1][0]}, ...")
    return found[0]


def sources_from(args: argparse.Namespace, describing: bool = False) -> list[Found]:
    """A label and a loader for each code. Bad usage is raised here, and a bad file only by its own loader.

    Each loader prints its notes, and with `describing` the sizes and weights of what it read.
    """
    _check_usage(args, "CODE")
    return [(label, partial(_load_aloud, label, load, describing, say)) for label, load in _find(args)]


def source_from(args: argparse.Namespace) -> Source:
    return _only(sources_from(args))[1]()


def names_a_code(args: argparse.Namespace) -> bool:
    return bool(code_words(args) or _matrix_files(args) or args.bicycle or _form(args))


def given_source(args: argparse.Namespace, tell: Callable[[str], None] = say) -> Source | None:
    """The code of `add_given_code_arguments`, if one is given."""
    if not names_a_code(args):
        return None
    _check_usage(args, "--code")
    return _load_aloud(*_only(_find(args)), describing=True, tell=tell)


def refuse_to_replace_input(args: argparse.Namespace, outputs: Sequence[Path], *other_inputs: Path | None) -> None:
    for given in filter(None, (*input_names(args), *other_inputs)):
        for output in outputs:
            if os.path.exists(given) and os.path.exists(output) and os.path.samefile(given, output):
                raise InputError(f"{output} is also the input; choose another name for the output")
