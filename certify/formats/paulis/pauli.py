"""A file of Pauli strings: which lines are generators, which are logicals, and which are titles."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import IO, Literal, NamedTuple

from certify.algebra.words import Matrix
from certify.codes.pauli import dense_string
from certify.errors import InputError
from certify.formats import labels, stabilizers
from certify.formats.account import Account
from certify.formats.contents import Part, Paulis
from certify.formats.labels import Meaning
from certify.formats.matrices import cells, headers
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_strings import LETTERS, Written, is_operator, is_sparse, letters_of
from certify.formats.text import MAX_TEXT_BYTES, Line, content_lines, excerpt, lines, raw_line, split_comment

Kind = Literal["checks", "gauge", "logicals"]

_TWO_LETTERS = r"""["'+-]*[IXYZ_](?:["']?[\s,;]+["']?)?[IXYZ_]"""
# Up to a colon or an equals sign; or a number or a name such as S1 before a whole string.
_LABEL = re.compile(
    rf"""(.+)[:=]|["'(]?([+-]?\d+|(?![IXYZ])[^\W\d]+_?\d+)(?:[.)]\s|["']?[\s,;]+(?={_TWO_LETTERS}))""", re.IGNORECASE
)
_STATED_LENGTH = re.compile(r"^[ \t#%/]*+(?:n|(?:num_)?qubits) *[=:] *(\d{1,9})[ \t]*(?:$|,)", re.I | re.MULTILINE)
# Words below the rows, as against a row with a slip of the finger.
_SIZES = re.compile(r"(?i:[nkd]|distance) *[=:] *\d.*|\[\[[1-9]\d*, *\d+, *\d+\]\]")
_FOOTER = re.compile(rf"(?:[A-Za-z][a-z]+[ :,]+){{2}}.*|{_SIZES.pattern}")
_HEAD_LINES = 64
_HEAD_CHARACTERS = 1 << 18
_LONGEST_HEADING = 200


def _split_label(line: str) -> tuple[str, str]:
    match = _LABEL.match(line)
    return ((match[1] or match[2]).strip(" \t:\"'{,"), line[match.end() :]) if match else ("", line)


def _holds_operators(body: str) -> bool:
    operators = pauli_strings.split(body)
    return bool(operators) and all(map(is_operator, operators))


def recognises(text: str) -> bool:
    """A line of Paulis near the top, and no row of bits, above which an `X` or `X1,X2` would be a header."""
    head = [line[:_HEAD_CHARACTERS] for _, line in islice(content_lines(text), _HEAD_LINES)]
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


class _Hint(NamedTuple):
    """A comment or a label which suggests that an operator is a logical."""

    line: int
    text: str
    is_name: bool
    """As `# logicals` and `L1:` are. Other hints only mention logicals."""


@dataclass(frozen=True)
class _Operator:
    written: Written
    line: int
    block: int
    kind: Kind
    hint: _Hint | None


def _kind_named(label: str) -> Kind | None:
    named = labels.meaning(label)
    if named is None or named.kind == "G":
        return None
    return named.kind if named.kind in ("logicals", "gauge") else "checks"


def _hint_in_comment(number: int, text: str) -> _Hint | None:
    if labels.names_logicals(text):
        return _Hint(number, text, not labels.is_vague(text))
    return _Hint(number, text, False) if labels.mentions_logicals(text) else None


class _Sorter:
    """Goes through the lines once. A block is a run of operators with no empty line, heading or label inside."""

    def __init__(self, account: Account) -> None:
        self.operators: list[_Operator] = []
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
        self._hint: _Hint | None = None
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
        kind = _kind_named(text)
        if hint := _hint_in_comment(number, text):
            self._hint = hint
        elif kind and not labels.is_vague(text) and self._section == "logicals":
            raise _unclear(number, text)
        elif kind:
            self._hint = None

    def _heading(self, number: int, text: str, is_title: bool) -> None:
        """A title need not say anything, and stays in the account."""
        text = text[:_LONGEST_HEADING]
        if kind := _kind_named(text):
            if self._doubt and self.operators:
                raise _unclear(*self._doubt)
            is_weak = kind == "logicals" and labels.is_vague(text)
            self._section, self._hint = (None, _Hint(number, text, True)) if is_weak else (kind, None)
            self._open_label = self._doubt = None
            self._account.take(number)
        elif not self.operators:
            self._doubt = (number, text) if labels.mentions_logicals(text) else self._doubt
        elif labels.mentions_logicals(text) or (not is_title and self._would_set_apart(self._section)):
            raise _unclear(number, text)
        elif not is_title:
            self.unknown_headings.append((number, text))
        self._has_names |= bool(kind) or not is_title

    def _would_set_apart(self, last: Kind | None) -> bool:
        """Whether an unknown name here may end the generators. It does not in `stars:` and then `faces:`."""
        return last in ("checks", "logicals") or (bool(self.operators) and not self._has_names)

    def _hint_of(self, number: int, label: str, comment: str) -> _Hint | None:
        if labels.names_logicals(label) or labels.mentions_logicals(label):
            return _Hint(number, label, labels.names_logicals(label))
        return _hint_in_comment(number, comment) or self._hint

    def _kind_of(self, number: int, label: str, indented: bool) -> Kind:
        kind = _kind_named(label)
        # Under `logicals:` or `gauge:`, a label such as X1 only names a row.
        if labels.is_vague(label) and kind and (kind == "logicals" or labels.stem(label).upper() in "XZ"):
            self._open_label = None
            return self._section or "checks"
        if kind is None and self.operators and labels.mentions_logicals(label):
            raise _unclear(number, label)
        if label and kind is None and not re.search(r"\d", label) and self._would_set_apart(self._open_label):
            raise _unclear(number, label)
        if label:
            self._open_label = kind
        elif self._open_label == "logicals" and not indented:
            raise InputError(f"line {number} follows a logical operator and has no label: say which kind it is")
        return self._open_label or self._section or "checks"

    def _add(self, number: int, line: str, label: str, body: str, hint: _Hint | None) -> None:
        if self._ended:
            raise _unclear(*self._ended)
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
        self.operators += [
            _Operator(Written(f"line {number}", text), number, self._block, kind, hint) for text in texts
        ]
        self._block += bool(re.search(r"[\]}][\s,;]*$", body)) or (len(texts) > 1 and not body.endswith(","))


def _unclear(number: int, text: str) -> InputError:
    return InputError(
        f"line {number}: it is not clear whether {excerpt(text)} introduces stabilizers: "
        "write `stabilizers:` or `logicals:` above each part"
    )


def _spacing_notes(spaced: list[Line]) -> Iterator[str]:
    """`XXX XXX III` is three generators, or one in groups."""
    for number, body in spaced:
        words = [letters_of(text) for text in pauli_strings.split(body)]
        if len(spaced) > 1 and (len(set(words)) < len(words) or not all(word.strip("I_.") for word in words)):
            raise InputError(
                f"line {number}: {excerpt(body)} may be one generator or several: "
                "remove the blanks, or separate generators with commas"
            )
    if spaced:
        yield "strings with blanks between them were read as separate generators"


def _hinted_logicals(found: _Sorter, paulis: Paulis, account: Account) -> set[int]:
    """The rows that a hint names, unless they are plainly checks. A mere mention never takes a row from the checks."""
    checks = [index for index, each in enumerate(found.operators) if each.kind != "logicals"]
    hints = {index: hint for index in checks if (hint := found.operators[index].hint)}
    if "R" in found.series:  # Then L is for left.
        hints = {index: hint for index, hint in hints.items() if not labels.is_vague(hint.text)}
    hints = {index: hint for index, hint in hints.items() if hint.is_name} or hints
    words, rest = stabilizers.words_of(paulis), [index for index in checks if index not in hints]
    hinted, others = (tuple(words[index] for index in indices) for indices in (hints, rest))
    if not hinted or not others or (rank := stabilizers.rank_of(others + hinted)) == stabilizers.rank_of(others):
        return set()
    number, text, is_name = next(iter(hints.values()))
    if not stabilizers.commute(paulis.n, others, hinted):
        return set(hints) if any("destab" in hint.text.lower() for hint in hints.values()) else set()
    could_be_checks = stabilizers.commute(paulis.n, hinted, hinted)
    if not is_name and could_be_checks:
        account.warnings.append(f"line {number} speaks of logical operators, but the rows there were read as checks")
        return set()
    if is_name and (rank == paulis.n or not could_be_checks):
        return set(hints)
    if not is_name or not _could_be_code(paulis.selected(rest), detects_errors=True):
        raise _unclear(number, text)
    account.warnings.append(
        f"{excerpt(text.strip())} on line {number} was taken to name logicals, but those rows could also be checks: "
        "write `logicals:` or `stabilizers:` above them"
    )
    return set(hints)


def _could_be_code(block: Paulis, detects_errors: bool) -> bool:
    xs, zs = ({qubit for part in parts for qubit in part} for parts in (block.x_parts, block.z_parts))
    return len(block.x_parts) > 1 and bool(xs and zs) and len(xs & zs if detects_errors else xs | zs) == block.n


def _check_blocks(found: _Sorter, indices: list[int], paulis: Paulis, notes: list[str]) -> None:
    """Two codes in one file can commute, and would then pass for a third."""
    starts = [number for number, _ in found.comments]
    blocks: dict[int, list[int]] = {}
    under_comments: dict[int, list[int]] = {}
    for index in indices:
        blocks.setdefault(found.operators[index].block, []).append(index)
        under_comments.setdefault(bisect(starts, found.operators[index].line), []).append(index)
    codes = [block for block in blocks.values() if _could_be_code(paulis.selected(block), detects_errors=False)]
    if len(codes) < 2 and 0 not in under_comments:
        # Comments divide one code too, so here each part must look more like a code of its own.
        codes = [each for each in under_comments.values() if _could_be_code(paulis.selected(each), detects_errors=True)]
    if len(codes) > 1 and not any(_kind_named(text) == "gauge" for _, text in found.comments):
        first, second = (found.operators[block[0]].line for block in codes[:2])
        raise InputError(
            f"the blocks at lines {first} and {second} may be two codes or one: give each code a file of its "
            "own, or write the generators one to a line with nothing between them"
        )
    if 1 < len(blocks) < len(indices):
        notes.append(f"{len(blocks)} blocks of generators were read as one code")


def _check_header(text: str, number: int, n: int) -> None:
    if (named := headers.qubits_named(raw_line(text, number))) not in (None, n):
        raise InputError(f"line {number}: the header names {named} qubits, but the rows have {n}: fill every cell")


def _heading_doubts(found: _Sorter, paulis: Paulis) -> Iterator[str]:
    """A name that means nothing to us may divide the X checks from the Z checks. Anywhere else it may end the code."""
    for number, text in found.unknown_headings:
        above = bisect([each.line for each in found.operators], number - 1)
        xs, zs = paulis.x_parts, paulis.z_parts
        if above < len(xs) and any(xs[:above] + zs[above:]) and any(zs[:above] + xs[above:]):
            yield f"the operators under {excerpt(text)} on line {number} were read as more stabilizers"
            return


def read(account: Account) -> list[Part]:
    found, account.layout.has_letters = _Sorter(account), True
    if not (operators := found.operators):
        raise InputError("the file holds no Pauli string")
    has_identity = any(re.search("[I_.]", each.written.text, re.IGNORECASE) for each in operators)
    cells.refuse_empty_cells(found.spelled, "I for the identity", has_identity, found.is_aligned)
    account.notes += _spacing_notes(found.spaced)
    stated = _STATED_LENGTH.search(account.text[:_HEAD_CHARACTERS])
    paulis = pauli_strings.read([each.written for each in operators], stated and int(stated[1]), account.notes)
    if found.spelled:
        _check_header(account.text, operators[0].line - 1, paulis.n)
    account.warnings += _heading_doubts(found, paulis)
    logicals = _hinted_logicals(found, paulis, account)
    by_kind: dict[Kind, list[int]] = {}
    for index, each in enumerate(operators):
        by_kind.setdefault("logicals" if index in logicals else each.kind, []).append(index)
    _check_blocks(found, by_kind.get("checks", []), paulis, account.notes)
    return [
        Part(paulis.selected(indices), Meaning(kind), f"line {operators[indices[0]].line}")
        for kind, indices in by_kind.items()
    ]


def write(stream: IO[bytes], paulis: Matrix, n: int) -> None:
    if (n + 1) * len(paulis) > MAX_TEXT_BYTES:
        raise InputError("the Pauli strings are too long to read back as text: export to .mtx")
    stream.writelines(f"{dense_string(n, pauli)}\n".encode() for pauli in paulis)
