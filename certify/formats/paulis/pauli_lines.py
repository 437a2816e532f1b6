"""Sorts the lines of a file of Pauli strings by their look: into generators, logicals, headings and titles."""

import re
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple

from certify.errors import InputError
from certify.formats import labels
from certify.formats.account import Account
from certify.formats.labels import Meaning
from certify.formats.matrices import cells
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_strings import LETTERS, Written, is_operator, is_sparse, letters_of
from certify.formats.text import Line, content_lines, excerpt, lines, split_comment

Kind = Literal["checks", "gauge", "logicals"]

_TWO_LETTERS = r"""["'+-]*[IXYZ_](?:["']?[\s,;]+["']?)?[IXYZ_]"""
# Up to a colon or an equals sign; or a number or a name such as S1 before a whole string.
_LABEL = re.compile(
    rf"""(.+)[:=]|["'(]?([+-]?\d+|(?![IXYZ])[^\W\d]+_?\d+)(?:[.)]\s|["']?[\s,;]+(?={_TWO_LETTERS}))""", re.IGNORECASE
)
_SIZES = re.compile(r"(?i:[nkd]|distance) *[=:] *\d.*|\[\[[1-9]\d*, *\d+, *\d+\]\]")
# Words below the rows, as against a row with a slip of the finger.
_FOOTER = re.compile(rf"(?:[A-Za-z][a-z]+[ :,]+){{2}}.*|{_SIZES.pattern}")
_HEAD_LINES = 64
HEAD_CHARACTERS = 1 << 18
_LONGEST_HEADING = 200


def _split_label(line: str) -> tuple[str, str]:
    match = _LABEL.match(line)
    return ((match[1] or match[2]).strip(" \t:\"'{,"), line[match.end() :]) if match else ("", line)


def _holds_operators(body: str) -> bool:
    operators = pauli_strings.split(body)
    return bool(operators) and all(map(is_operator, operators))


def recognises(text: str) -> bool:
    """A line of Paulis near the top, and no row of bits, above which an `X` or `X1,X2` would be a header."""
    head = [line[:HEAD_CHARACTERS] for _, line in islice(content_lines(text), _HEAD_LINES)]
    if head and _SIZES.fullmatch(head[-1]):
        head.pop()
    bodies = [_split_label(line)[1] for line in head]
    last = next((body for body in reversed(bodies) if re.search(r"\w", body)), "")
    entries = cells.unpack(cells.split(re.sub(r"[\[\](){}]", " ", last)))
    is_row = 2 * sum(cells.value(entry) in (0, 1) and entry != "." for entry in entries) > len(entries)
    is_row = is_row or (bool(entries) and all(cells.value(entry) is not None for entry in entries))
    return not is_row and any(_holds_operators(body) and re.search("[IXYZ]", body, re.IGNORECASE) for body in bodies)


def _is_words(body: str) -> bool:
    """A string with a slip of the finger must not pass for a title, or the code would lose a check."""
    operators = pauli_strings.split(body)
    letters = letters_of("".join(operators))
    if _holds_operators(body) or re.match(r"\s*[+-]?(?:[XYZ]_?\d+[ *]+){2}", body):
        return False
    return 2 * sum(letters.count(letter) for letter in LETTERS) <= len(letters)


class Hint(NamedTuple):
    """A comment or a label which suggests that an operator is a logical."""

    line: int
    text: str
    is_name: bool
    """As `# logicals` and `L1:` are. Other hints only mention logicals."""


@dataclass(frozen=True)
class Operator:
    written: Written
    line: int
    block: int
    kind: Kind
    hint: Hint | None


def kind_named(label: str) -> Kind | None:
    named = labels.meaning(label)
    if named is None or named.kind == "G":
        return None
    return named.kind if named.kind in ("logicals", "gauge") else "checks"


def _hint_in_comment(number: int, text: str) -> Hint | None:
    if labels.names_logicals(text):
        return Hint(number, text, not labels.is_vague(text))
    return Hint(number, text, False) if labels.mentions_logicals(text) else None


class SortedLines:
    """Goes through the lines once. A block is a run of operators with no empty line, heading or label inside."""

    def __init__(self, account: Account) -> None:
        self.operators: list[Operator] = []
        self.spaced: list[Line] = []
        self.spelled: list[Line] = []
        self.is_aligned = True
        self.comments: list[Line] = []
        self.unknown_headings: list[Line] = []
        self.series: set[str] = set()
        self._account = account
        self._block = 0
        self._has_names = False
        self._section: Kind | None = None
        self._open_label: Kind | None = None
        self._hint: Hint | None = None
        self._doubt: Line | None = None
        self._ended: Line | None = None
        for number, line in lines(account.text):
            self._take(number, line)

    def _take(self, number: int, line: str) -> None:
        content, comment = split_comment(line)
        label, body = _split_label(content)
        if not content and comment:
            self._comment(number, comment[:_LONGEST_HEADING])
        elif not pauli_strings.split(body):
            self._block += 1
            if label:
                self._heading(number, label, is_title=False)
        elif _is_words(body) and (not self.operators or (not label and labels.meaning(content))):
            self._block += 1
            self._heading(number, content, is_title=True)
        elif _is_words(body) and _FOOTER.fullmatch(content):
            self._block += 1
            self._heading(number, content, is_title=True)
            self._ended = self._ended or (number, content)
        else:
            self._add(number, line, label, body, self._hint_of(number, label, comment[:_LONGEST_HEADING]))

    def _comment(self, number: int, text: str) -> None:
        self.comments.append((number, text))
        kind = kind_named(text)
        if hint := _hint_in_comment(number, text):
            self._hint = hint
        elif kind and not labels.is_vague(text) and self._section == "logicals":
            raise unclear(number, text)
        elif kind:
            self._hint = None

    def _heading(self, number: int, text: str, is_title: bool) -> None:
        """A title need not say anything, and stays in the account."""
        text = text[:_LONGEST_HEADING]
        if kind := kind_named(text):
            if self._doubt and self.operators:
                raise unclear(*self._doubt)
            is_weak = kind == "logicals" and labels.is_vague(text)
            self._section, self._hint = (None, Hint(number, text, True)) if is_weak else (kind, None)
            self._open_label = self._doubt = None
            self._account.take(number)
        elif not self.operators:
            self._doubt = (number, text) if labels.mentions_logicals(text) else self._doubt
        elif labels.mentions_logicals(text) or (not is_title and self._would_set_apart(self._section)):
            raise unclear(number, text)
        elif not is_title:
            self.unknown_headings.append((number, text))
        self._has_names |= bool(kind) or not is_title

    def _would_set_apart(self, last: Kind | None) -> bool:
        """Whether an unknown name here may end the generators. It does not in `stars:` and then `faces:`."""
        return last in ("checks", "logicals") or (bool(self.operators) and not self._has_names)

    def _hint_of(self, number: int, label: str, comment: str) -> Hint | None:
        if labels.names_logicals(label) or labels.mentions_logicals(label):
            return Hint(number, label, labels.names_logicals(label))
        return _hint_in_comment(number, comment) or self._hint

    def _kind_of(self, number: int, label: str, indented: bool) -> Kind:
        kind = kind_named(label)
        # Under `logicals:` or `gauge:`, a label such as X1 only names a row.
        if labels.is_vague(label) and kind and (kind == "logicals" or labels.stem(label).upper() in "XZ"):
            self._open_label = None
            return self._section or "checks"
        if kind is None and self.operators and labels.mentions_logicals(label):
            raise unclear(number, label)
        if label and kind is None and not re.search(r"\d", label) and self._would_set_apart(self._open_label):
            raise unclear(number, label)
        if label:
            self._open_label = kind
        elif self._open_label == "logicals" and not indented:
            raise InputError(f"line {number} follows a logical operator and has no label: say which kind it is")
        return self._open_label or self._section or "checks"

    def _add(self, number: int, line: str, label: str, body: str, hint: Hint | None) -> None:
        if self._ended:
            raise unclear(*self._ended)
        texts, kind = pauli_strings.split(body), self._kind_of(number, label, line[0].isspace())
        self._account.take(number, "" if labels.meaning(label) else label)
        self._has_names |= bool(label) and not re.search(r"\d", label)
        if (stem := labels.stem(label)) not in self.series:
            is_after_all_checks = any(each == "g" or labels.meaning(each) == Meaning("checks") for each in self.series)
            if stem and kind == "checks" and not hint and is_after_all_checks:
                self.unknown_headings.append((number, label))
            self.series.add(stem)
        if len(texts) > 1 and not re.search(r"""["']""", body):
            if all(is_sparse(text) and len(re.findall(r"\d+", text)) == 1 for text in texts):
                raise InputError(f"line {number}: join the factors of a generator with *, and give each its own line")
            if not re.search("[,;]", body):
                self.spaced.append((number, body))
        if len(texts) == 1 and not is_sparse(texts[0]) and not re.search(r"\w\w", body):
            self.spelled.append((number, body if label else line[: line.index(body)] + body))
            self.is_aligned &= not label and not re.search("[+-]", body)
        self._block += bool(label)
        self.operators += [Operator(Written(f"line {number}", text), number, self._block, kind, hint) for text in texts]
        self._block += bool(re.search(r"[\]}][\s,;]*$", body)) or (len(texts) > 1 and not body.endswith(","))


def unclear(number: int, text: str) -> InputError:
    return InputError(
        f"line {number}: it is not clear whether {excerpt(text)} introduces stabilizers: "
        "write `stabilizers:` or `logicals:` above each part"
    )
