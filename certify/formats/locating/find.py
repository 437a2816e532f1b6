"""The codes that a list of names, files and folders holds, each with a label and a loader."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from certify.errors import InputError
from certify.files import is_stream
from certify.formats.load import load_contents, load_files, load_record, load_source
from certify.formats.locating.detect import read_file, read_table
from certify.formats.locating.folders import codes_in, group_files
from certify.formats.locating.names import FileSet
from certify.formats.matrices.code_tables import CodeTable
from certify.formats.matrix import Form, Repeated
from certify.formats.named import in_catalog
from certify.formats.source import Source

Found = tuple[str, Callable[[], Source]]


def find_codes(words: Sequence[str], repeated: Repeated | None = None, form: Form | None = None) -> list[Found]:
    """Only the loaders can fail, so that one bad file does not stop the rest."""
    grouped, notes = group_files([Path(word) for word in words if os.path.isfile(word) and not in_catalog(word)], form)
    items = {item.paths["hx"] if isinstance(item, FileSet) else item: item for item in grouped}
    found: list[Found] = []
    for word in dict.fromkeys(words):
        as_named = [(word, partial(load_source, word, repeated=repeated, form=form))]
        if in_catalog(word) or not os.path.exists(word):
            found += as_named
        elif is_stream(word):
            found += _codes_in_pipe(word, repeated, form)
        elif os.path.isdir(word):
            try:
                inside, inner_notes = codes_in(Path(word), form)
            except InputError:
                found += as_named
            else:
                found += _with_notes([code for item in inside for code in _codes_of(item, repeated, form)], inner_notes)
        elif item := items.pop(Path(word), None):
            found += _codes_of(item, repeated, form)
    return _with_notes(found, notes)


def _codes_of(item: Path | FileSet, repeated: Repeated | None, form: Form | None) -> list[Found]:
    if isinstance(item, FileSet):
        return [(f"{item.paths['hx']} and {item.paths['hz'].name}", partial(load_files, item, repeated, form))]
    if (table := read_table(item)) and len(table.records) > 1:
        return _records(item, table, form)
    return [(str(item), partial(load_files, item, repeated, form))]


def _records(path: Path, table: CodeTable, form: Form | None) -> list[Found]:
    return [(f"{path}:{record.line}", partial(load_record, path, table, record, form)) for record in table.records]


def _codes_in_pipe(word: str, repeated: Repeated | None, form: Form | None) -> list[Found]:
    """A pipe can be read only once, and only reading shows how many codes it holds."""
    try:
        contents = read_file(Path(word), repeated)
    except InputError as error:
        return [(word, partial(_fail, error))]
    if isinstance(contents, CodeTable) and len(contents.records) > 1:
        return _records(Path(word), contents, form)
    return [(word, partial(load_contents, Path(word), contents, form))]


def _fail(error: InputError) -> Source:
    raise error


def _with_notes(found: list[Found], notes: tuple[str, ...]) -> list[Found]:
    """A note about the whole list goes with each code, since any of them may fail to load."""

    def load_noted(load: Callable[[], Source]) -> Source:
        source = load()
        return replace(source, notes=source.notes + notes)

    return [(label, partial(load_noted, load)) for label, load in found] if notes else found
