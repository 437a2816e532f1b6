"""The arguments that name a code, which every command shares."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from certify.cli.terminal import say
from certify.errors import InputError
from certify.formats.matrix import REPEATED_RULES, ROLES, Role

if TYPE_CHECKING:
    from certify.formats.source import Source


def add_code_arguments(parser: argparse.ArgumentParser, many: bool = False) -> None:
    """`args.code` becomes a list when `many` is set, and otherwise one word or None."""
    parser.add_argument(
        "code",
        nargs="*" if many else "?",
        metavar="CODE",
        help="catalog names, files or folders" if many else "a catalog name, or a file that holds a code",
    )
    files = parser.add_argument_group("a code in separate files")
    files.add_argument("--hx", metavar="FILE", help="the X checks, in place of CODE")
    files.add_argument("--hz", metavar="FILE", help="the Z checks")
    files.add_argument("--lx", metavar="FILE", help="the X logicals of your own basis")
    files.add_argument("--lz", metavar="FILE", help="the Z logicals that pair with them")
    files.add_argument(
        "--repeated",
        choices=REPEATED_RULES,
        help="for an entry that a file lists twice, add the copies modulo 2 or keep the last (default: refuse)",
    )


def _words(args: argparse.Namespace) -> list[str]:
    return [] if args.code is None else [args.code] if isinstance(args.code, str) else list(args.code)


def _matrix_files(args: argparse.Namespace) -> dict[Role, str]:
    files = {role: getattr(args, role) for role in ROLES if getattr(args, role) is not None}
    for x, z in (("hx", "hz"), ("lx", "lz")):
        if (x in files) != (z in files):
            raise InputError(f"--{x} and --{z} go together: give both")
    if _words(args) and "hx" in files:
        raise InputError("give either CODE or --hx and --hz, not both")
    if not _words(args) and "hx" not in files:
        raise InputError("name a code: a catalog name (see `certify list`), a file, or --hx FILE --hz FILE")
    return files


def _load_separate(files: dict[Role, str], args: argparse.Namespace) -> Source:
    from certify.formats.load import load_matrices

    source = load_matrices(files, args.repeated)
    # An empty file is how a classical code is given, and also what a failed export leaves.
    for path, rows in ((files["hx"], source.code.hx), (files["hz"], source.code.hz)):
        if not rows:
            say(f"certify: note: {path} holds no rows, so that side of the code has no checks")
    return source


def sources_from(args: argparse.Namespace) -> list[tuple[str, Callable[[], Source]]]:
    """A label and a loader for each code. Bad usage is raised here, and a bad file only by its own loader."""
    from certify.formats.load import find_codes, with_basis

    files = _matrix_files(args)
    if "hx" in files:
        return [(f"{files['hx']} and {files['hz']}", partial(_load_separate, files, args))]
    found = find_codes(_words(args), args.repeated)
    if not files:
        return found
    if len(found) > 1:
        raise InputError(f"--lx and --lz belong to one code, and {len(found)} are given")
    label, load = found[0]
    return [(label, lambda: with_basis(load(), files, args.repeated))]


def source_from(args: argparse.Namespace) -> Source:
    found = sources_from(args)
    if len(found) > 1:
        raise InputError(f"this command takes one code, but found {len(found)}: {found[0][0]}, {found[1][0]}, ...")
    return found[0][1]()


def refuse_to_replace_input(args: argparse.Namespace, outputs: Sequence[Path], *other_inputs: Path | None) -> None:
    for given in filter(None, (*_words(args), *(getattr(args, role) for role in ROLES), *other_inputs)):
        for output in outputs:
            if os.path.exists(given) and os.path.exists(output) and os.path.samefile(given, output):
                raise InputError(f"{output} is also the input; choose another name for the output")
