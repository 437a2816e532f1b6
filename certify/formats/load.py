"""Turns whatever names or holds one code into a `Source`."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from certify import catalog
from certify.codes.kinds import AnyCode
from certify.construction.recipe import Recipe
from certify.errors import InputError
from certify.formats import objects, stim_input
from certify.formats.assemble import basis_of, notes_of
from certify.formats.contents import CodeTable, Contents, Record
from certify.formats.interpret import from_matrices, from_record, interpret, with_found_basis_checked
from certify.formats.json_files import recipes
from certify.formats.json_files.documents import read_document
from certify.formats.locating.detect import read_file, read_table
from certify.formats.locating.folders import codes_in
from certify.formats.locating.names import FileSet, exported_paths, group, split_name
from certify.formats.locating.sides import matrix_in_file
from certify.formats.matrices import dense
from certify.formats.matrix import FORMS, REPEATED_RULES, TITLES, BinaryMatrix, Form, Repeated, Role, naming
from certify.formats.named import catalog_source, in_catalog
from certify.formats.offered_basis import with_offered_basis
from certify.formats.source import Source

UNNAMED = "code"
_PATH = (str, os.PathLike)
_PLACE_IN_TABLE = re.compile(r"(.+):(\d{1,9})", re.DOTALL)


def load_source(code: Any, hz: Any = None, *, repeated: Repeated | None = None, form: Form | None = None) -> Source:
    """Reads a code from one object, or from H_X and H_Z, each of which is a matrix or a path.

    One object can be a catalog name, a file or folder, a recipe or the dict of a JSON format, a list of Pauli strings,
    a code, a `Source`, or an object of `qldpc` or Stim. It can be a matrix if `form` says what the rows are.
    `repeated` says what an entry that is listed twice means; without it, one is refused.
    """
    if repeated is not None and repeated not in REPEATED_RULES:
        raise InputError(f"repeated must be 'sum' or 'overwrite', not {repeated!r}")
    if form is not None and form not in FORMS:
        raise InputError(f"form must be one of {', '.join(map(repr, FORMS))}, not {form!r}")
    if hz is not None:
        return load_matrices({"hx": code, "hz": hz}, repeated, form)
    if isinstance(code, _PATH):
        return _load_named(code, repeated, form)
    if isinstance(code, tuple | list) and [getattr(matrix, "ndim", None) for matrix in code] == [2, 2]:
        return load_matrices({"hx": code[0], "hz": code[1]}, repeated, form)
    if objects.is_qldpc_code(code):
        contents, own_form = objects.read_qldpc(code)
        source = interpret(interpret(contents, UNNAMED, own_form), UNNAMED, form)
        return with_offered_basis(source, partial(objects.read_qldpc_logicals, code), "the qldpc object")
    return interpret(_read_object(code, repeated, form), UNNAMED, form)


def _read_object(code: Any, repeated: Repeated | None, form: Form | None) -> Contents:
    if isinstance(code, Source):
        return code
    if isinstance(code, AnyCode):
        return Source(UNNAMED, code)
    if stim_input.is_stim_object(code):
        return stim_input.read_object(code)
    if isinstance(code, Recipe):
        return recipes.source_of(code, UNNAMED)
    if isinstance(code, Mapping):
        return read_document(code, UNNAMED, repeated)
    if objects.holds_paulis(code):
        return objects.read_paulis(code)
    if form is None:
        raise InputError(
            f"cannot read a code from one {type(code).__name__}: give H_X and H_Z as two arguments, one matrix with "
            f"form={' or '.join(map(repr, FORMS))}, a list of Pauli strings, a catalog name, a file or a qldpc code"
        )
    return dense.from_bit_strings(code) if objects.holds_strings(code) else objects.read_matrix(code, repeated)


def load_matrices(given: Mapping[Role, Any], repeated: Repeated | None = None, form: Form | None = None) -> Source:
    """H_X, H_Z and perhaps L_X, L_Z, each a matrix or a path."""
    matrices = {role: _load_matrix(role, matrix, repeated) for role, matrix in given.items()}
    if not isinstance(given["hx"], _PATH) or not isinstance(given["hz"], _PATH):
        return from_matrices(matrices, UNNAMED, form)
    hx, hz = Path(given["hx"]), Path(given["hz"])
    paired = group([hx, hz], lambda _: False)[0]
    with naming(f"{hx} and {hz}"):
        return from_matrices(matrices, paired.name if isinstance(paired, FileSet) else split_name(hx)[0], form)


def with_basis(source: Source, given: Mapping[Role, Any], repeated: Repeated | None = None) -> Source:
    matrices = {role: _load_matrix(role, matrix, repeated) for role, matrix in given.items()}
    basis = basis_of(source.css_code("a basis of your own").n, matrices)
    return replace(source, basis=basis, notes=source.notes + notes_of(matrices))


def load_files(files: Path | FileSet, repeated: Repeated | None, form: Form | None) -> Source:
    if isinstance(files, FileSet):
        source = with_found_basis_checked(load_matrices(files.paths, repeated, form))
        return replace(source, name=files.name)
    return load_contents(files, read_file(files, repeated), form)


def load_contents(path: Path, contents: Contents, form: Form | None) -> Source:
    with naming(path):
        return _noted(interpret(contents, split_name(path)[0], form), path)


def load_record(path: Path, table: CodeTable, record: Record, form: Form | None) -> Source:
    with naming(f"{path}:{record.line}"):
        return _noted(from_record(table, record, split_name(path)[0], form), path)


def _noted(source: Source, path: Path) -> Source:
    return replace(source, notes=tuple(f"{path}: {note}" for note in source.notes))


def _load_named(code: str | os.PathLike[str], repeated: Repeated | None, form: Form | None) -> Source:
    if in_catalog(code):
        return replace(load_source(catalog_source(str(code)), form=form), name=str(code))
    path = Path(code)
    if os.path.isdir(code):
        items, notes = codes_in(path, form)
        if len(items) > 1:
            raise InputError(f"the folder {path} holds {len(items)} codes or other files; name the one you mean")
        source = load_files(items[0], repeated, form)
        return replace(source, notes=source.notes + notes)
    if os.path.lexists(code):
        return load_files(path, repeated, form)
    if path.name:
        parts = {role: part for role, part in exported_paths(path).items() if os.path.exists(part)}
        if parts.keys() >= {"hx", "hz"}:
            return load_files(FileSet(split_name(path)[0], parts), repeated, form)
    if (place := _PLACE_IN_TABLE.fullmatch(os.fspath(code))) and os.path.isfile(place[1]):
        return _load_from_table(Path(place[1]), int(place[2]), form)
    from difflib import get_close_matches

    close = get_close_matches(os.fspath(code), catalog.names(), n=1)
    hint = f"did you mean {close[0]}?" if close else "`certify list` shows the catalog"
    raise InputError(f"{os.fspath(code) or 'the empty name'}: no such file, and no such code in the catalog; {hint}")


def _load_from_table(path: Path, line: int, form: Form | None) -> Source:
    table = read_table(path)
    record = next((record for record in table.records if record.line == line), None) if table else None
    if table is None or record is None:
        raise InputError(f"{path}: line {line} is not the n,k,d of a code in a table")
    return load_record(path, table, record, form)


def _load_matrix(role: Role, matrix: Any, repeated: Repeated | None) -> BinaryMatrix:
    if isinstance(matrix, _PATH):
        return matrix_in_file(Path(matrix), role, repeated)
    with naming(TITLES[role]):
        return objects.read_matrix(matrix, repeated)
