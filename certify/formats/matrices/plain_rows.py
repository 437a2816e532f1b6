"""The rows of a table without brackets, told from its titles, its header, and the labels and numbers of its rows."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from certify.codes.limits import MAX_ROWS
from certify.errors import InputError
from certify.formats import labels
from certify.formats.account import Account
from certify.formats.matrices import cells
from certify.formats.matrices.cells import Row
from certify.formats.matrices.headers import Table, index_columns, is_count, is_header_of_r
from certify.formats.matrix import check_shape, naming
from certify.formats.text import Line, excerpt, raw_line, with_margins

_LABEL = re.compile(r"(.+)[:=]|(\[\d+,\])|(\(?\d+[.)])\s(?!.*\.)")
_NUMBER_LABEL = re.compile(r"""[\s"'(\[]*\d{1,6}[\s"'.,)\]]*""")
_NUMBERED_WORD = re.compile(r"[^\W\d]+ \d+,")
_EMPTY_CORNER = re.compile(r'(?:"")?[,;]')
_MOST_TITLES = 1000
# Enough to tell an index from a column of bits.
_HEAD_ROWS = 4


class _Entry(NamedTuple):
    line: int
    label: str
    marked: bool
    """Punctuation shows where the label ends."""
    text: str
    cells: list[str]

    def unpacked(self, skipped: int = 0) -> list[str]:
        return cells.unpack(self.cells[skipped:], self.text.count("|"))


def _parse(line: Line) -> _Entry:
    number, text = line
    if match := _LABEL.match(text):
        label, rest = match[1] or match[2] or match[3], text[match.end() :]
        return _Entry(number, label.rstrip(": \t"), True, rest, cells.split(rest))
    # The comma in `check 1,0` is no decimal comma.
    words = cells.split(text.replace(",", " ", 1) if _NUMBERED_WORD.match(text) else text)
    length = 0
    while length < len(words) - 1 and _is_name(words[length]):
        length += 1
    return _Entry(number, " ".join(words[:length]), False, text, words[length:])


def _is_name(word: str) -> bool:
    """A mistyped entry, or a missing one, is no label."""
    if cells.value(word) is not None or cells.is_missing(word) or word in ("l", "I", "O", "o", "w", "T", "F"):
        return False
    return re.match(r"[^\W\d]", word) is not None


def _holds_row(entry: _Entry, width: int) -> bool:
    entries = entry.unpacked()
    return len(entries) == width and all(cells.value(cell) is not None for cell in entries)


def _is_shape(entry: _Entry, width: int) -> bool:
    return not entry.label and len(entry.cells) == 2 and width > 2 and width in map(cells.value, entry.cells)


def _first_row(lines: list[Line], text: str) -> int:
    """The last line is a row or a fault, so its width is the measure for the lines at the top."""
    width = len(_parse(lines[-1]).unpacked())
    for index, line in enumerate(lines[:-1]):
        entry = _parse(line)
        if _is_shape(entry, width) or is_header_of_r(line[1]) or (len(entry.cells) > 2 and is_count(entry.cells)):
            continue
        if entry.label and _holds_row(entry, width):
            following = _parse(lines[index + 1])
            if following.label:
                under_corner = index > 0 and _EMPTY_CORNER.match(lines[index - 1][1])
                if under_corner or _same_series(entry.label, following.label):
                    return index
            elif width > 1 and (labels.meaning(entry.label) or raw_line(text, following.line)[0].isspace()):
                return index
        elif not entry.marked and not cells.reads_as_words(line[1]):
            return index
    return len(lines) - 1


def _same_series(first: str, second: str) -> bool:
    """As the labels `S1` and `S2` are, or `a` and `b`. Not so in `seed: 1011` above the row `S1: 1100`."""
    stems = labels.stem(first), labels.stem(second)
    numbered = all(label[-1:].isdigit() for label in (first, second))
    return stems[0] == stems[1] or numbered or len(stems[0]) == len(stems[1]) == 1


def _check_labels(named: list[Line]) -> None:
    meanings = {labels.meaning(label) for _, label in named}
    mentions = {labels.mentions_logicals(label) or labels.names_logicals(label) for _, label in named}
    if len(meanings - {None}) > 1 or len(mentions) > 1:
        raise InputError("the labels of the rows name different matrices: give each a file of its own")
    for number, label in named:
        if not labels.stem(label) and not _NUMBER_LABEL.fullmatch(label):
            raise InputError(f"line {number}: {excerpt(label)} stands where a label would, but may be data")


def _numbers_without_header(entries: list[_Entry]) -> int:
    """How many columns number the rows of a table that has no header, as in `row 3 1 0 1`."""
    first = entries[0]
    if len(first.cells) < 2 or not is_count([entry.cells[0] for entry in entries if entry.cells]):
        return 0
    passes_one = (cells.value(entries[-1].cells[0]) or 0) > 1
    after_word = all(not entry.marked and entry.label[-1:].isalpha() for entry in entries)
    if after_word and passes_one:
        return 1
    if after_word:
        raise InputError(
            f"line {first.line}: the {first.cells[0]} after {excerpt(first.label)} may belong to the label or to "
            "the row: end each label with a colon"
        )
    if passes_one:
        raise InputError(
            "the first column counts the rows, but no header says that it is an index: remove it, or add a header "
            "that names only the other columns"
        )
    return 0


class PlainRows:
    def __init__(self, body: Iterator[Line], account: Account) -> None:
        lines = list(islice(body, MAX_ROWS + _MOST_TITLES + 1))
        start = _first_row(lines, account.text) if len(lines) <= MAX_ROWS + _MOST_TITLES else 0
        check_shape(len(lines) - start, 0)
        self._account, self._titles, self._lines = account, lines[:start], lines[start:]
        self._head = [_parse(line) for line in self._lines[:_HEAD_ROWS]]

    def __iter__(self) -> Iterator[Row]:
        skipped = self._index_columns()
        first = self._head[0]
        width = len(first.unpacked(skipped))
        each_has_label = all(entry.label for entry in self._head[:2])
        self._account.spelling.is_packed = len(first.cells) - skipped < width
        self._refuse_empty_cells()
        named: list[Line] = []
        for entry in map(_parse, self._lines):
            self._account.take(entry.line, entry.label)
            named += [(entry.line, entry.label)] * bool(entry.label)
            if entry.line != first.line and bool(entry.label) != each_has_label:
                raise InputError(
                    f"line {entry.line}: expected a row like those above, found {excerpt(entry.label or entry.text)}"
                )
            yield Row(entry.line, entry.unpacked(skipped), "|" in entry.text and self._is_halved(entry))
        _check_labels(named)
        self._take_shape(width)

    @staticmethod
    def _is_halved(entry: _Entry) -> bool:
        return cells.is_halved(entry.text if entry.marked else entry.text.replace(entry.label, "", 1))

    def _refuse_empty_cells(self) -> None:
        has_zero = any(not cells.value(cell) for entry in map(_parse, self._lines) for cell in entry.unpacked())
        is_spaced = not has_zero and not self._account.spelling.is_packed
        rows = [
            (number, text[label.end() :] if (label := _LABEL.match(text)) else text) for number, text in self._lines
        ]
        rows = with_margins(self._account.text, rows) if is_spaced else rows
        cells.refuse_empty_cells(rows, "0 for a zero", not is_spaced, is_aligned=not self._head[0].label)

    def _index_columns(self) -> int:
        """Takes the header out of the titles, and says how many columns come before the qubits."""
        first, text, notes = self._head[0], self._account.text, self._account.notes
        table = Table(raw_line(text, first.line), [entry.cells for entry in self._head], bool(first.label))
        above = raw_line(text, first.line - 1)
        # `numpy.savetxt` writes its header as a comment.
        commented = [(first.line - 1, above)] if above.startswith("#") else []
        for number, _ in [*commented, *reversed(self._titles[-_HEAD_ROWS:])]:
            with naming(f"line {number}"):
                count = index_columns(raw_line(text, number), table)
            if count is None or (not count and commented and number == first.line - 1):
                continue
            self._titles = [title for title in self._titles if title[0] != number]
            self._account.take(number)
            notes.append(f"line {number} was taken for a header")
            break
        else:
            count = _numbers_without_header(self._head)
        if count:
            columns = "column was" if count == 1 else f"{count} columns were"
            notes.append(f"the first {columns} taken for an index of the rows, and left out")
        return count

    def _take_shape(self, width: int) -> None:
        height = len(self._lines)
        for entry in map(_parse, self._titles):
            if _is_shape(entry, width):
                if sorted(map(cells.value, entry.cells), key=str) != sorted([height, width], key=str):
                    raise InputError(f"line {entry.line} reads as a shape, but {height} rows of {width} follow")
                self._account.take(entry.line)
                self._account.notes.append(f"line {entry.line} was read as the shape of the matrix")
            elif not entry.label and len(entry.cells) > 2 and is_count(entry.cells):
                raise InputError(f"line {entry.line} numbers {len(entry.cells)} columns, but the rows have {width}")
