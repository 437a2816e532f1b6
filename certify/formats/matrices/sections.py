"""Several matrices in one text, each under its name.

A comment counts as a name only where the file cannot be one matrix with remarks: under `# Hx` and `# Hz`, say.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import NamedTuple

from certify.algebra.words import wrong_product
from certify.errors import InputError
from certify.formats import labels
from certify.formats.account import Account
from certify.formats.contents import Part
from certify.formats.labels import Meaning
from certify.formats.matrices import dense
from certify.formats.matrix import BinaryMatrix
from certify.formats.text import Line, content_lines, excerpt, lines, listing, split_comment

_ANY_CHECKS = Meaning("checks")
_NAME = r"[^\W\d][\w -]{0,40}?"
# A name on a line of its own, which may be a comment, or before the start of a matrix.
_HEADING = re.compile(
    rf"""[\s#%/"']*+(?:name: )?({_NAME})(?: \(\d+ ?[x×] ?\d+\))?[\s:="',;]*+$|"""
    rf"""[\s"']*+({_NAME})\s*+:?[:=][\s"',;]*+(?:[\[({{01.-]|\w+[.(])"""
)


class _Heading(NamedTuple):
    line: int
    name: str
    meaning: Meaning
    is_comment: bool


def _headings(text: str) -> Iterator[_Heading]:
    """`S3:` names one row, and no matrix."""
    for number, line in lines(text):
        content = split_comment(line)[0]
        name = match[1] or match[2] if (match := _HEADING.match(content or line)) else ""
        if (meaning := labels.meaning(name)) and (meaning != _ANY_CHECKS or not re.search(r"\d", name)):
            yield _Heading(number, name, meaning, not content)


def _is_row(line: Line) -> bool:
    return not dense.is_title(line) or re.search(r"[:=] *[01]{3,}[\s,;]*$", line[1]) is not None


def _sections(text: str, headings: list[_Heading]) -> dict[Meaning | None, Callable[[], Iterator[Line]]]:
    """The lines under the headings of each meaning, if they hold rows. None stands for those above all headings."""
    starts, meanings = [each.line for each in headings], [None, *(each.meaning for each in headings)]

    def lines_under(meaning: Meaning | None) -> Iterator[Line]:
        return (line for line in content_lines(text) if meanings[bisect_right(starts, line[0])] == meaning)

    filled = (meaning for meaning in dict.fromkeys(meanings) if any(map(_is_row, lines_under(meaning))))
    return {meaning: partial(lines_under, meaning) for meaning in filled}


def _are_paired(meanings: Collection[Meaning | None]) -> bool:
    """Each has its other side, or they are H and G. No comments inside one matrix would happen to read like that."""
    if set(meanings) == {Meaning("H"), Meaning("G")}:
        return True
    return all(each and {each._replace(side=side) for side in "xz"} <= set(meanings) and each.side for each in meanings)


def _read_sections(account: Account) -> list[Part] | None:
    """Several matrices under their names, or None if the file holds one."""
    text = account.text
    if not (headings := list(_headings(text))):
        return None
    is_named = any(not each.is_comment and each.meaning != _ANY_CHECKS for each in headings)
    if is_named or not _are_paired(_sections(text, headings)):
        # Comments that may as well be about the rows of one matrix do not divide it.
        headings = [each for each in headings if not (each.is_comment and _may_describe_rows(each))]
    by_comments = any(each.is_comment for each in headings)
    sections = _sections(text, headings) if headings else {}
    if len(sections) < 2:
        return None
    if None in sections or (by_comments and not _are_paired(sections)):
        raise InputError(
            f"line {headings[0 if None in sections else 1].line}: a second matrix begins; "
            "give each a file of its own, or call them Hx, Hz, Lx and Lz"
        )
    names = {each.meaning: each.name for each in reversed(headings)}
    matrices = {meaning: dense.read_lines(content(), account) for meaning, content in sections.items() if meaning}
    if by_comments and _are_halves_of_symplectic_rows(matrices):
        return None
    account.notes.append(f"the file's headings divide it into {listing(names[meaning] for meaning in matrices)}")
    if by_comments:
        _check_logicals(matrices)
    return [Part(matrix, meaning, f"the matrix {excerpt(names[meaning])}") for meaning, matrix in matrices.items()]


def _may_describe_rows(heading: _Heading) -> bool:
    return labels.is_vague(heading.name) or heading.meaning in (_ANY_CHECKS, Meaning("gauge"))


def _are_halves_of_symplectic_rows(matrices: dict[Meaning, BinaryMatrix]) -> bool:
    """As under `# X checks` and `# Z checks`, when each row has both an X part and a Z part."""
    return all(
        meaning.side and (2 * column < (matrix.width or 0)) == (meaning.side == "x")
        for meaning, matrix in matrices.items()
        for row in matrix.rows
        for column in row
    )


def _check_logicals(matrices: dict[Meaning, BinaryMatrix]) -> None:
    """Rows that a comment calls logicals must show it, by not all commuting."""
    lx, lz = (matrices.get(Meaning("logicals", side)) for side in "xz")
    if lx and lz and lx.width == lz.width and not wrong_product(lx.rows, lz.rows, lx.width or 0, identity=False):
        raise InputError("the rows that comments call logicals all commute, so they may be checks: remove the comments")


def read(account: Account) -> list[Part]:
    return _read_sections(account) or [Part(dense.read(account))]
