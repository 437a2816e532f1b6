"""The table of `verify --claims`, as people type it and spreadsheets save it. No claim is skipped in silence."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from certify.errors import InputError
from certify.files import read_at_most
from certify.formats.matrix import FORMS, Form, naming
from certify.formats.named import in_catalog
from certify.formats.text import decode_text, excerpt, listing
from certify.verifier.verify import EXPECTATION_FORMS, Unreadable, parse_expectation

MAX_TABLE_BYTES = 1 << 22
COLUMNS = ("certificate", "code", "expect")
_HEAD_BYTES = 1 << 12
_END = "\ufeff"  # which no decoded text holds. An open quotation mark swallows it
_DELIMITERS = ",;\t"
# A claim ends with a digit or a bracket, and the next starts with a letter or a bracket.
_BETWEEN_CLAIMS = re.compile(r"(?<=[\d\]])[\s,;]+(?=[A-Za-z\[])|[\s;]*;[\s;]*")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?]|#*)")

Cells = tuple[int, list[str]]  # the line on which a row starts, and its cells


@dataclass(frozen=True)
class ClaimsRow:
    """`certificate` and `code` are as written. `path` and `code_source` lead there from the working folder."""

    line: int
    certificate: str
    code: str
    claims: tuple[str, ...]
    form: Form | None
    path: str
    code_source: str | None


def read_claims_table(table: str, note: Callable[[str], None]) -> list[ClaimsRow]:
    with naming(table):
        names, body = _header_and_body(_text_of(table))
        comments = [cells for cells in body if _is_comment(cells)]
        rows = [_row(names, cells, os.path.dirname(table)) for cells in body if not _is_comment(cells)]
        if not rows:
            raise InputError("the table has no row below its header")
        asked = {row.path for row in rows if row.code or row.claims}
        if idle := [row for row in rows if row.path not in asked]:
            raise InputError(f"line {idle[0].line}: {idle[0].certificate} is given neither a code nor a claim")
    if unread := [name for name in names if name not in (*COLUMNS, "form", "")]:
        note(f"{table}: these columns were not read: {listing(unread)}")
    if comments:
        note(f"{table}: these lines start with # and were not read: {listing(line for line, _ in comments)}")
    return rows


def is_claims_table(path: str) -> bool:
    try:
        _header_and_body(_text_of(path, _HEAD_BYTES))
    except InputError:
        return False
    return True


def _text_of(table: str, most_bytes: int = MAX_TABLE_BYTES + 1) -> str:
    data = read_at_most(table, most_bytes, "the table")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a spreadsheet's own file: save it as CSV")
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(f"the table is over the limit of {MAX_TABLE_BYTES >> 20} MiB")
    return re.sub("[“”]", '"', decode_text(data))


def _header_and_body(text: str) -> tuple[list[str], list[Cells]]:
    """The delimiter is the one under which some row names the columns. Titles may stand above that row."""
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter)
        titles: list[Cells] = []
        try:
            for line, cells in rows:
                names = [cell.lower().lstrip("# ") for cell in cells]
                if set(COLUMNS) <= set(names):
                    break
                titles.append((line, cells))
            else:
                continue
        except InputError:
            continue
        if stray := [number for number, cells in titles if _looks_like_a_row((number, cells))]:
            raise InputError(f"line {stray[0]} names a certificate or a claim, but stands above the header")
        if repeated := [name for name in ("certificate", "code", "form") if names.count(name) > 1]:
            raise InputError(f"line {line}: two columns are called {repeated[0]}")
        return names, list(rows)
    raise InputError("no row names the columns certificate, code and expect")


def _looks_like_a_row(title: Cells) -> bool:
    cells = list(filter(None, title[1]))
    has_content = any(cell.lower().endswith(".json") or _holds_claim(cell) for cell in cells)
    return len(cells) > 1 and has_content and not _is_comment(title)


def _rows(text: str, delimiter: str) -> Iterator[Cells]:
    """Those that are not blank."""
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if any(cell.endswith(_END) or (delimiter in cell and re.search(r"\n.*\.json", cell)) for cell in cells):
                raise InputError(f"line {line}: a quotation mark is not closed")
            if any(map(str.strip, cells)):
                yield line, _with_brackets_whole([cell.strip() for cell in cells], delimiter)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: {error}") from None


def _with_brackets_whole(cells: list[str], delimiter: str) -> list[str]:
    """People type [[7,1,3]] without quotation marks."""
    whole: list[str] = []
    for cell in cells:
        if whole and re.search(r"\[[\d\s,]+$", whole[-1]) and re.match(r"[<>=≤≥\s]*\d+\s*(?:\]|$)", cell):
            whole[-1] += delimiter + cell
        else:
            whole.append(cell)
    return whole


def _is_comment(row: Cells) -> bool:
    first = row[1][0]
    return first.startswith("#") and (len(row[1]) == 1 or not _SPREADSHEET_ERROR.fullmatch(first))


def _row(names: list[str], row: Cells, folder: str) -> ClaimsRow:
    line, cells = row
    with naming(f"line {line}"):
        if spilled := list(filter(None, cells[len(names) :])):
            raise InputError(
                f"{excerpt(spilled[0])} lies beyond the last column; put a cell with several claims in quotation marks"
            )
        found = dict(zip(names, cells, strict=False))
        claims: list[str] = []
        for name, cell in zip(names, cells, strict=False):
            if name == "expect":
                claims += _claims(cell)
            elif name not in (*COLUMNS, "form") and _holds_claim(cell):
                raise InputError(f"the claim {excerpt(cell)} is not in a column called expect")
            elif not name and cell and not cell.isdigit():  # rows may be numbered, as pandas does
                raise InputError(f"{excerpt(cell)} is in a column without a name")
        certificate, code = found.get("certificate", ""), found.get("code", "")
        if not certificate:
            raise InputError("the certificate is blank; repeat its name in each of its rows")
        code_source = code if in_catalog(code) else _path(code, folder) if code else None
        form = _form(found.get("form", ""), code)
        return ClaimsRow(line, certificate, code, tuple(claims), form, _path(certificate, folder), code_source)


def _claims(cell: str) -> list[str]:
    claims = [claim for claim in _BETWEEN_CLAIMS.split(cell) if claim]
    for claim in claims:
        if not _is_claim(claim):
            raise InputError(f"{excerpt(claim)} is no claim: write {EXPECTATION_FORMS}")
    return claims


def _holds_claim(cell: str) -> bool:
    return any(map(_is_claim, _BETWEEN_CLAIMS.split(cell)))


def _is_claim(text: str) -> bool:
    """Bare numbers such as 7,1,3 are none, since a spreadsheet makes dates and decimals of them."""
    try:
        return not parse_expectation(text)[0][0].isdigit() and not re.search(r"\d\s+\d", text)
    except Unreadable:
        return False


def _form(cell: str, code: str) -> Form | None:
    form = next((form for form in FORMS if form == re.sub(r"[ _]", "-", cell.lower()).lstrip("-")), None)
    if cell and (form is None or not code):
        raise InputError(f"form says what the rows of a code are, and is one of {', '.join(FORMS)}")
    return form


def _path(cell: str, folder: str) -> str:
    """A table that was made on Windows has backslashes. One file gets one spelling, which is no catalog name."""
    if not os.path.lexists(os.path.join(folder, cell)):
        cell = cell.replace("\\", "/")
    return os.path.join(folder or os.curdir, Path(cell))
