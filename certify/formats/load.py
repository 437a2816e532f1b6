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
from certify.formats import qldpc_objects, stim_input, values
from certify.formats.account import Account
from certify.formats.assemble import basis_of
from certify.formats.contents import Contents, Part
from certify.formats.interpret import interpret
from certify.formats.json_files import recipes
from certify.formats.json_files.documents import read_document
from certify.formats.labels import OF_ROLE, Meaning
from certify.formats.locating.detect import read_file, read_table
from certify.formats.locating.folders import codes_in
from certify.formats.locating.names import FileSet, exported_paths, group, split_name
from certify.formats.locating.sides import matrix_in_file
from certify.formats.matrices import dense
from certify.formats.matrices.code_tables import CodeTable, Record, read_record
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
    if isinstance(code, Source) and form is None:
        return code
    if isinstance(code, tuple | list) and [getattr(matrix, "ndim", None) for matrix in code] == [2, 2]:
        return load_matrices({"hx": code[0], "hz": code[1]}, repeated, form)
    account = Account(repeated=repeated)
    if qldpc_objects.is_qldpc_code(code):
        source = load_source(interpret(Contents(qldpc_objects.read_qldpc(code), account), UNNAMED, None), form=form)
        return with_offered_basis(source, partial(qldpc_objects.read_qldpc_logicals, code), "the qldpc object")
    name = code.name if isinstance(code, Source) else "circuit" if stim_input.is_stim_object(code) else UNNAMED
    return interpret(Contents(_parts_of_object(code, account, form), account), name, form)


def _parts_of_object(code: Any, account: Account, form: Form | None) -> list[Part]:
    if isinstance(code, Source | AnyCode):
        return [Part(code if isinstance(code, Source) else Source.of_code(UNNAMED, code))]
    if stim_input.is_stim_object(code):
        return [Part(stim_input.read_object(code))]
    if isinstance(code, Recipe):
        return [Part(recipes.source_of(code, UNNAMED))]
    # SciPy's DOK matrices are dictionaries too.
    if isinstance(code, Mapping) and not hasattr(code, "tocoo"):
        return read_document(code, UNNAMED, account)
    if values.holds_paulis(code):
        return [Part(values.read_paulis(code, notes=account.notes))]
    if form is None:
        raise InputError(
            f"cannot read a code from one {type(code).__name__}: give H_X and H_Z as two arguments, one matrix with "
            f"form={' or '.join(map(repr, FORMS))}, a list of Pauli strings, a catalog name, a file or a qldpc code"
        )
    is_text = values.holds_strings(code)
    return [Part(dense.from_bit_strings(code, account) if is_text else values.read_bits(code, account.repeated))]


def load_matrices(
    given: Mapping[Role, Any],
    repeated: Repeated | None = None,
    form: Form | None = None,
    basis_is_asked_for: bool = True,
) -> Source:
    """H_X, H_Z and perhaps L_X, L_Z, each a matrix or a path."""
    matrices, accounts = _load_each(given, repeated)
    contents = Contents([Part(matrix, OF_ROLE[role], TITLES[role]) for role, matrix in matrices.items()], Account())
    if not isinstance(given["hx"], _PATH) or not isinstance(given["hz"], _PATH):
        return _settled(interpret(contents, UNNAMED, form, basis_is_asked_for), accounts)
    hx, hz = Path(given["hx"]), Path(given["hz"])
    paired = group([hx, hz], lambda _: False)[0]
    with naming(f"{hx} and {hz}"):
        name = paired.name if isinstance(paired, FileSet) else split_name(hx)[0]
        source = interpret(contents, name, form, basis_is_asked_for)
    return _settled(source, accounts)


def with_basis(source: Source, given: Mapping[Role, Any], repeated: Repeated | None = None) -> Source:
    matrices, accounts = _load_each(given, repeated)
    return _settled(replace(source, basis=basis_of(source.css_code("a basis of your own").n, matrices)), accounts)


def _load_each(
    given: Mapping[Role, Any], repeated: Repeated | None
) -> tuple[dict[Role, BinaryMatrix], list[tuple[Path, Account]]]:
    matrices, accounts = {}, []
    for role, matrix in given.items():
        if isinstance(matrix, _PATH):
            matrices[role], account = matrix_in_file(Path(matrix), role, repeated)
            accounts.append((Path(matrix), account))
        else:
            with naming(TITLES[role]):
                matrices[role] = values.read_bits(matrix, repeated)
    return matrices, accounts


def _settled(source: Source, accounts: list[tuple[Path, Account]]) -> Source:
    for path, account in reversed(accounts):
        with naming(path):
            source = account.settle(source, str(path), is_whole=False)
    return source


def load_files(files: Path | FileSet, repeated: Repeated | None, form: Form | None) -> Source:
    if isinstance(files, FileSet):
        return replace(load_matrices(files.paths, repeated, form, basis_is_asked_for=False), name=files.name)
    return load_contents(files, read_file(files, repeated), form)


def load_contents(path: Path, contents: Contents | CodeTable, form: Form | None) -> Source:
    if isinstance(contents, CodeTable) and len(contents.records) == 1:
        return load_record(path, contents, contents.records[0], form)
    with naming(path):
        if isinstance(contents, CodeTable):
            raise InputError(
                f"the file holds {len(contents.records)} codes: choose one by the line of its n,k,d, "
                f"as in FILE:{contents.records[1].line}"
            )
        return _noted(interpret(contents, split_name(path)[0], form), path)


def load_record(path: Path, table: CodeTable, record: Record, form: Form | None) -> Source:
    with naming(f"{path}:{record.line}"):
        # The titles above a table are about all its codes, so only the first accounts for them.
        account = Account(table.head if record is table.records[0] else "")
        matrix, form, claims = read_record(record, form, table.classical_form, account)
        name = f"{split_name(path)[0]}-{record.n}-{record.k}-{record.d}"
        source = interpret(Contents([Part(matrix, Meaning(form))], account), name, form)
        return _noted(replace(source, claims=claims), path)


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
