"""Which files of a folder, or of a command line, belong to one code."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.contents import Contents, Part
from certify.formats.interpret import interpret
from certify.formats.labels import OF_ROLE
from certify.formats.locating.detect import read_file
from certify.formats.locating.names import FileSet, files_in, group, split_name
from certify.formats.locating.sides import matrix_in_file
from certify.formats.matrix import FORMS, ROLES, BinaryMatrix, Form
from certify.formats.stabilizers import OFFER_GAUGE, are_all_logicals

Grouped = tuple[list[Path | FileSet], tuple[str, ...]]
"""The files of each code, and notes on those that were left out."""
_LOGICALS_NAME = re.compile(r"(?<![a-z])(?:l|logicals?)_?x", re.IGNORECASE)
_G_NAME = re.compile(r"(?<![a-z])g_?x", re.IGNORECASE)


def _holds_code(path: Path) -> bool:
    try:
        contents = read_file(path, "overwrite")
        if not isinstance(contents, Contents):
            return True
        if isinstance(contents.parts[0].rows, BinaryMatrix) and not contents.parts[1:]:
            return contents.parts[0].kind in FORMS or contents.account.statements.form is not None
        code = interpret(contents, "", None).code
    except InputError as error:
        return split_name(path)[1].lower() == ".json" or OFFER_GAUGE in str(error)
    # Checks of one kind are half of a code.
    return not isinstance(code, CSSCode) or bool(code.hx and code.hz)


def _sides(files: FileSet) -> Contents:
    parts = [Part(matrix_in_file(files.paths[role], role, "overwrite")[0], OF_ROLE[role]) for role in ROLES[:2]]
    return Contents(parts, Account())


def _are_logicals(files: FileSet, items: Sequence[Path | FileSet]) -> bool:
    """Lx and Lz that are no checks; or Gx and Gz beside Hx and Hz, as DistQLDPC keeps them, if no gauge qubit is left.

    Elsewhere G is a common name for checks.
    """
    name = files.paths["hx"].name
    beside = [item for item in items if isinstance(item, FileSet) and item != files and item.name == files.name]
    with suppress(InputError):
        if _LOGICALS_NAME.search(name):
            return _does_not_commute(_sides(files))
        if beside and _G_NAME.search(name) and _does_not_commute(sides := _sides(files)):
            return are_all_logicals(interpret(_sides(beside[0]), "", None).code, sides.parts)
    return False


def _does_not_commute(sides: Contents) -> bool:
    try:
        interpret(sides, "", None)
    except InputError:
        return True
    return False


def group_files(paths: Sequence[Path], form: Form | None) -> Grouped:
    if form in ("parity-checks", "generator"):
        return list(paths), ()
    items = group(paths, _holds_code)
    logicals = [item for item in items if form is None and isinstance(item, FileSet) and _are_logicals(item, items)]
    if len(logicals) == len(items):
        return items, ()
    notes = tuple(
        f"{files.paths['hx']} and {files.paths['hz'].name} do not commute, so they were taken for logicals and left "
        "out; if they are gauge generators, give them with --gauge --hx FILE --hz FILE"
        for files in logicals
    )
    return [item for item in items if item not in logicals], notes


def _is_claims_table(path: Path) -> bool:
    """One often lies among the certificates that it lists."""
    if path.suffix.lower() not in (".csv", ".tsv"):
        return False
    from certify.formats.claims_table import is_claims_table

    return is_claims_table(str(path))


def codes_in(folder: Path, form: Form | None) -> Grouped:
    items, notes = group_files([path for path in files_in(folder) if not _is_claims_table(path)], form)
    if not items:
        raise InputError(f"the folder {folder} holds no code (folders inside it are not searched)")
    return items, notes
