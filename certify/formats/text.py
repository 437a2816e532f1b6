"""The one place where bytes become text. Readers see plain spaces, ASCII signs and `\\n`, however a file was saved."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from certify.errors import InputError

Line = tuple[int, str]
"""A line's number, from 1, and its text."""

MAX_TEXT_BYTES = 1 << 29

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN_CHARACTERS = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-")
    | dict.fromkeys("\u0085\u2028\u2029", "\n")
    | {chr(0x2080 + digit): str(digit) for digit in range(10)}  # Subscripts.
    | {chr(0xFF01 + offset): chr(0x21 + offset) for offset in range(94)}  # Full-width forms.
)
# A spreadsheet's error value is no comment: as one, it would silently take its row with it.
_COMMENT = re.compile(r"#(?!N/A|DIV/0!|(?:VALUE|REF|NUM|NULL|SPILL)!|NAME\?|#+[,;\t]\d)|%|//|^```")
_COMMENT_TO_END = re.compile(rf"(?:{_COMMENT.pattern})(.*)")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# NumPy 2 prints a list of its numbers as `[np.int64(1), np.True_]`.
_NUMPY_NUMBER = re.compile(r"\bnp\.(?:(?:u?int|float)\d+\((-?[\d.]+)\)|(True|False)_)")
_FIELD = re.compile(r"""[^\s,;"']+""")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,0+(?:[eE][+-]?\d+)?")
_MAX_NUMBER_LENGTH = 40
_MOST_LISTED = 4


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
    for zeros, others, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) > 10 * others.count(0):
            return encoding
    return "utf-8"


def decode_text(data: bytes) -> str:
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the file starts as {encoding.upper()} text, but is damaged or cut short") from None
        # Matrices are ASCII in every code page, so a wrong guess can spoil only comments and names.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("the file is neither text nor a NumPy or MATLAB file")
    if not text.isascii():
        text = text.translate(_PLAIN_CHARACTERS)
    if "np." in text:
        text = _NUMPY_NUMBER.sub(lambda match: match[1] or match[2], text)
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    return re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text


def lines(text: str) -> Iterator[Line]:
    """One line at a time, so that a bad header is refused before the rest is split."""
    for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), start=1):
        yield number, match.group()


def raw_line(text: str, number: int) -> str:
    """A line near the top, with its margin and its comment. Line 0 is empty."""
    return next(islice(lines(text), number - 1, None))[1] if number else ""


def with_margins(text: str, content: Iterable[Line]) -> list[Line]:
    """These lines of content again, with the blanks that they begin with."""
    wanted = dict(content)
    margins = ((number, line[: len(line) - len(line.lstrip())]) for number, line in lines(text) if number in wanted)
    return [(number, margin + wanted[number]) for number, margin in margins]


def split_comment(line: str) -> tuple[str, str]:
    """The content and the comment. Separators alone are no content."""
    match = _COMMENT.search(line)
    content, comment = (line[: match.start()], line[match.end() :]) if match else (line, "")
    return content.strip() if content.strip(" \t\f\v,;\"'") else "", comment


def content_lines(text: str) -> Iterator[Line]:
    for number, line in lines(text):
        if content := split_comment(line)[0]:
            yield number, content


def comments(text: str) -> Iterator[Line]:
    number, position = 1, 0
    for match in _COMMENT_TO_END.finditer(text):
        number, position = number + text.count("\n", position, match.start()), match.start()
        yield number, match[1]


def fields(line: str) -> list[str]:
    """Splits at blanks, commas and semicolons, and drops quotes. In `1,0;0,0` the commas are decimal points."""
    if "," in line:
        cells = [cell for cell in re.findall(r"""[^\s;"']+""", line) if cell != ","]
        if len(cells) > 1 and all("," not in cell or _DECIMAL_COMMA.fullmatch(cell) for cell in cells):
            return [cell.replace(",", ".") for cell in cells]
    return _FIELD.findall(line)


def parse_integer(field: str) -> int | None:
    """The whole number that a field spells, as `1`, `+1`, `1.` and `1.0e+00` all do."""
    if len(field) > _MAX_NUMBER_LENGTH or "_" in field:
        return None
    try:
        return int(field)
    except ValueError:
        try:
            value = float(field)
        except ValueError:
            return None
    return int(value) if value.is_integer() else None


def integers(line: Line) -> list[int]:
    number, text = line
    values = []
    for field in fields(text):
        if (value := parse_integer(field)) is None:
            raise InputError(f"line {number}: expected a whole number, found {excerpt(field)}")
        values.append(value)
    return values


def excerpt(value: object) -> str:
    """A user's text, quoted and short enough for a message."""
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."


def listing(texts: Iterable[object], most: int = _MOST_LISTED) -> str:
    """The first few of a user's texts, for a message."""
    shown = list(islice(dict.fromkeys(texts), most + 1))
    return ", ".join(map(excerpt, shown[:most])) + ", ..." * (len(shown) > most)
