"""Turns whatever names or holds a code into a `Source`."""

import difflib
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from certify import catalog
from certify.codes.css import CSSCode
from certify.construction.recipe import Recipe
from certify.errors import InputError
from certify.formats import recipes
from certify.formats.arrays import from_object
from certify.formats.assemble import TITLES, assemble, basis_of
from certify.formats.detect import read_file
from certify.formats.documents import read_document
from certify.formats.matrix import REPEATED_RULES, BinaryMatrix, Repeated, Role, naming
from certify.formats.names import FileSet, exported_paths, files_in, group, split_name
from certify.formats.source import Source
from certify.formats.stabilizers import css_form

Loader = Callable[[], Source]
UNNAMED = "code"
_PATH = (str, os.PathLike)


def load_source(code: Any, hz: Any = None, *, repeated: Repeated | None = None) -> Source:
    """Reads a code from one object, or from H_X and H_Z, each of which is a matrix or a path.

    One object can be a catalog name, a file or folder, a recipe or the dict of its JSON, a `CSSCode`, a `Source`,
    or a `qldpc` code. `repeated` says what an entry that is listed twice means; without it, one is refused.
    """
    if repeated is not None and repeated not in REPEATED_RULES:
        raise InputError(f"repeated must be 'sum' or 'overwrite', not {repeated!r}")
    if hz is not None:
        return load_matrices({"hx": code, "hz": hz}, repeated)
    if isinstance(code, Source):
        return code
    if isinstance(code, CSSCode):
        return Source(UNNAMED, code)
    if isinstance(code, Recipe):
        return recipes.source_of(code, UNNAMED)
    if isinstance(code, _PATH):
        return _load_named(code, repeated)
    if isinstance(code, Mapping):
        return read_document(code, UNNAMED, repeated)
    if hasattr(code, "is_subsystem_code"):
        return _load_qldpc(code)
    if isinstance(code, tuple | list) and [getattr(matrix, "ndim", None) for matrix in code] == [2, 2]:
        return load_matrices({"hx": code[0], "hz": code[1]}, repeated)
    raise InputError(
        f"cannot read a code from one {type(code).__name__}: give H_X and H_Z as two arguments, "
        "or a catalog name, a file, a recipe or a qldpc CSS code"
    )


def load_matrices(given: Mapping[Role, Any], repeated: Repeated | None = None, name: str | None = None) -> Source:
    """H_X, H_Z and perhaps L_X, L_Z, each a matrix or a path."""
    matrices = {role: _load_matrix(role, matrix, repeated) for role, matrix in given.items()}
    if not isinstance(given["hx"], _PATH) or not isinstance(given["hz"], _PATH):
        return assemble(name or UNNAMED, matrices)
    hx, hz = Path(given["hx"]), Path(given["hz"])
    if name is None:
        paired = group([hx, hz], lambda _: False)[0]
        name = paired.name if isinstance(paired, FileSet) else split_name(hx)[0]
    with naming(f"{hx} and {hz}"):
        return assemble(name, matrices)


def with_basis(source: Source, given: Mapping[Role, Any], repeated: Repeated | None = None) -> Source:
    matrices = {role: _load_matrix(role, matrix, repeated) for role, matrix in given.items()}
    return replace(source, basis=basis_of(source.code.n, matrices))


def find_codes(words: Sequence[str], repeated: Repeated | None = None) -> list[tuple[str, Loader]]:
    """A label and a loader for each code that these names, files and folders hold. Only the loaders can fail."""
    found: list[tuple[str, Loader]] = []
    files = [Path(word) for word in words if os.path.isfile(word) and not _in_catalog(word)]
    items = {item.paths["hx"] if isinstance(item, FileSet) else item: item for item in _group(files)}
    for word in dict.fromkeys(words):
        if _in_catalog(word) or not (os.path.isfile(word) or os.path.isdir(word)):
            found.append((word, partial(_load_named, word, repeated)))
        elif os.path.isdir(word):
            try:
                found += [_loader(item, repeated) for item in _codes_in(Path(word))]
            except InputError:
                found.append((word, partial(_load_named, word, repeated)))
        elif item := items.pop(Path(word), None):
            found.append(_loader(item, repeated))
    return found


def _in_catalog(code: object) -> bool:
    """A name always means the catalog's code, whatever lies in the working folder; `./NAME` means the file."""
    return isinstance(code, str) and code in catalog.names()


def _holds_code(path: Path) -> bool:
    try:
        contents = read_file(path, "overwrite")
    except InputError:
        return split_name(path)[1].lower() == ".json"
    # Pauli strings of one kind are half of a code.
    return isinstance(contents, Source) and bool(contents.code.hx and contents.code.hz)


def _group(paths: Sequence[Path]) -> list[Path | FileSet]:
    return group(paths, _holds_code)


def _codes_in(folder: Path) -> list[Path | FileSet]:
    if not (items := _group(files_in(folder))):
        raise InputError(f"the folder {folder} holds no code (folders inside it are not searched)")
    return items


def _loader(item: Path | FileSet, repeated: Repeated | None) -> tuple[str, Loader]:
    if isinstance(item, FileSet):
        label = f"{item.paths['hx']} and {item.paths['hz'].name}"
        return label, partial(load_matrices, item.paths, repeated, item.name)
    return str(item), partial(_load_file, item, repeated)


def _load_file(path: Path, repeated: Repeated | None) -> Source:
    contents = read_file(path, repeated)
    if isinstance(contents, Source):
        return contents
    if contents.width is None:
        raise InputError(f"{path}: the file is empty, or holds only comments")
    raise InputError(f"{path}: the file holds one matrix, and a CSS code needs two: give both, as --hx FILE --hz FILE")


def _load_named(code: str | os.PathLike[str], repeated: Repeated | None) -> Source:
    if _in_catalog(code):
        return replace(load_source(catalog.load(str(code))), name=str(code))
    path = Path(code)
    if os.path.isdir(code):
        items = _codes_in(path)
        if len(items) > 1:
            raise InputError(f"the folder {path} holds {len(items)} codes or other files; name the one you mean")
        return _loader(items[0], repeated)[1]()
    if os.path.lexists(code):
        return _load_file(path, repeated)
    if path.name:
        parts = {role: part for role, part in exported_paths(path).items() if os.path.exists(part)}
        if parts.keys() >= {"hx", "hz"}:
            return load_matrices(parts, repeated, split_name(path)[0])
    close = difflib.get_close_matches(os.fspath(code), catalog.names(), n=1)
    hint = f"did you mean {close[0]}?" if close else "`certify list` shows the catalog"
    raise InputError(f"{os.fspath(code) or 'the empty name'}: no such file, and no such code in the catalog; {hint}")


def _load_matrix(role: Role, matrix: Any, repeated: Repeated | None) -> BinaryMatrix:
    if not isinstance(matrix, _PATH):
        with naming(TITLES[role]):
            return from_object(matrix, repeated)
    contents = read_file(Path(matrix), repeated)
    if isinstance(contents, BinaryMatrix):
        if contents.role not in (role, None):
            raise InputError(f"{matrix}: the file holds {TITLES[contents.role]}, but is given as {TITLES[role]}")
        return contents
    # A file with a whole code gives its own matrix of that name.
    code, basis = contents.code, contents.basis
    rows = {"hx": code.hx, "hz": code.hz} | ({"lx": basis.lx, "lz": basis.lz} if basis else {})
    if role in ("lx", "lz") and basis is None and not (code.hx and code.hz):
        rows |= {"lx": code.hx, "lz": code.hz}
    if role not in rows or (not rows[role] and role.startswith("h") and (code.hx or code.hz)):
        raise InputError(f"{matrix}: the file holds no {TITLES[role]}")
    return BinaryMatrix(rows[role], code.n)


def _load_qldpc(code: Any) -> Source:
    if code.is_subsystem_code:
        raise InputError("the checks of this qldpc code do not commute; subsystem codes are not supported")
    if hasattr(code, "matrix_x"):
        return load_matrices({"hx": code.matrix_x, "hz": code.matrix_z})
    # A general stabilizer code is held as [X | Z], and may still be CSS.
    n = len(code)
    x_parts, z_parts = (from_object(half).rows for half in (code.matrix[:, :n], code.matrix[:, n:]))
    return Source(UNNAMED, css_form(n, x_parts, z_parts))
