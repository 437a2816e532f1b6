"""Which files of a folder, or of a command line, belong to one code."""

import re
from collections.abc import Sequence
from pathlib import Path

from certify.codes.css import CSSCode
from certify.errors import InputError
from certify.formats.assemble import assemble
from certify.formats.contents import NamedMatrices, Paulis
from certify.formats.locating.detect import read_file
from certify.formats.locating.names import FileSet, files_in, group, split_name
from certify.formats.locating.sides import matrix_in_file
from certify.formats.matrix import BinaryMatrix, Form
from certify.formats.source import Source

Grouped = tuple[list[Path | FileSet], tuple[str, ...]]
"""The files of each code, and notes on those that were left out."""
_LOGICALS_NAME = re.compile(r"(?<![a-z])(?:l|logicals?)_?x", re.IGNORECASE)
_G_NAME = re.compile(r"(?<![a-z])g_?x", re.IGNORECASE)


def _holds_code(path: Path) -> bool:
    try:
        contents = read_file(path, "overwrite")
    except InputError:
        return split_name(path)[1].lower() == ".json"
    # Pauli strings of one kind are half of a code.
    if isinstance(contents, Paulis):
        return any(contents.x_parts) and any(contents.z_parts)
    if isinstance(contents, NamedMatrices):
        return sum(bool(matrix.rows) for role, matrix in contents.matrices.items() if role in ("hx", "hz")) == 2
    if isinstance(contents, Source) and isinstance(contents.code, CSSCode):
        return bool(contents.code.hx and contents.code.hz)
    return not isinstance(contents, BinaryMatrix) or contents.form is not None


def _are_no_checks(files: FileSet) -> bool:
    """Both can be read, and they do not commute."""
    try:
        matrices = {role: matrix_in_file(files.paths[role], role, "overwrite") for role in ("hx", "hz")}
    except InputError:
        return False
    try:
        assemble("", {"hx": matrices["hx"], "hz": matrices["hz"]})
    except InputError:
        return True
    return False


def _are_logicals(files: FileSet, items: Sequence[Path | FileSet]) -> bool:
    """Lx and Lz; or Gx and Gz beside Hx and Hz, as DistQLDPC keeps them. Elsewhere G is a common name for checks."""
    name = files.paths["hx"].name
    beside_checks = any(isinstance(item, FileSet) and item != files and item.name == files.name for item in items)
    return bool(_LOGICALS_NAME.search(name) or (beside_checks and _G_NAME.search(name))) and _are_no_checks(files)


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
