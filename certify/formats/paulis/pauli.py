"""A file of Pauli strings: which lines are generators, which are logicals, and which are titles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import IO

from certify.algebra.words import Matrix
from certify.codes.pauli import dense_string
from certify.errors import InputError
from certify.formats import labels
from certify.formats.contents import Paulis
from certify.formats.matrices import cells
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_strings import LETTERS, Written, is_operator, is_sparse, letters_of
from certify.formats.text import (
    MAX_TEXT_BYTES,
    Line,
    content_lines,
    excerpt,
    lines,
    listing,
    skipped_titles,
    split_comment,
)

# Up to a colon or an equals sign; or a number or a name such as S1 before a whole string.
_LABEL = re.compile(
    r"""(.+)[:=]|["'(]?([+-]?\d+|(?![IXYZ])[^\W\d]+_?\d+)(?:[.)]\s|["']?[\s,;]+(?=["'+-]*[IXYZ_]{2}))""", re.IGNORECASE
)
_STATED_LENGTH = re.compile(r"^[ \t#%/]*+(?:n|(?:num_)?qubits) *[=:] *(\d{1,9})[ \t]*$", re.IGNORECASE | re.MULTILINE)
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
    bodies = [_split_label(line[:_HEAD_CHARACTERS])[1] for _, line in islice(content_lines(text), _HEAD_LINES)]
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


def _could_be_generator(text: str, n: int) -> bool:
    words = re.findall(r"[\w.]+", text)
    whole = any(
        len(word) == n > 1 and (not word.upper().strip(LETTERS + "01") or 2 * sum(map(word.count, LETTERS)) > n)
        for word in words
        if not word.isdigit() or len(words) == 1
    )
    whole = whole or any(len(run) >= n > 1 and run.strip("_") for run in re.findall("[IXYZ_]+", text))
    spelled = sum(word in "IXYZ_" and len(word) == 1 for word in words)
    terms = sum(len(re.findall(r"[XYZ]_?\d+", word)) for word in words if is_sparse(word))
    return whole or (spelled > 2 and 2 * spelled > n) or terms > 1


@dataclass(frozen=True)
class _Operator:
    written: Written
    line: int
    block: int
    logical: bool


class _Sorter:
    """Goes through the lines once. A block is a run of operators with no gap, heading or label inside."""

    def __init__(self, text: str) -> None:
        self.operators: list[_Operator] = []
        self.titles: list[Line] = []
        self.labels: list[Line] = []
        self.spaced: list[Line] = []
        self._block = 0
        self._section: labels.Meaning | None = None
        self._open_label: labels.Meaning | None = None
        self._doubt: Line | None = None
        for number, line in lines(text):
            self._take(number, line)

    def _take(self, number: int, line: str) -> None:
        content, comment = split_comment(line)
        label, body = _split_label(content)
        if not content:
            self._block += 1
            if comment:
                self._heading(number, comment, optional=True)
        elif not pauli_strings.split(body):
            self._block += 1
            if label:
                self._heading(number, label)
                self.labels.append((number, label))
        elif _is_words(body) and (not self.operators or (not label and labels.meaning(content))):
            self._block += 1
            self._heading(number, content, optional=True)
            (self.labels if labels.meaning(content) else self.titles).append((number, content))
        else:
            self._add(number, body, self._is_logical(number, label, comment, indented=line[0].isspace()), label)

    def _heading(self, number: int, text: str, optional: bool = False) -> None:
        """An optional heading is a comment or a title, which need not say anything."""
        text = text[:_LONGEST_HEADING]
        if meaning := labels.meaning(text):
            if self._doubt and self.operators:
                raise _unclear(*self._doubt)
            self._section, self._open_label, self._doubt = meaning, None, None
        elif not self.operators:
            self._doubt = (number, text) if labels.mentions_logicals(text) else self._doubt
        elif labels.mentions_logicals(text) or (not optional and self._would_set_apart(self._section)):
            raise _unclear(number, text)

    def _would_set_apart(self, last: labels.Meaning | None) -> bool:
        """Whether an unknown name here may end the generators. It does not in `stars:` and then `faces:`."""
        return last in ("checks", *labels.LOGICAL_MEANINGS) or (bool(self.operators) and not self.labels)

    def _is_logical(self, number: int, label: str, comment: str, indented: bool) -> bool:
        meaning = labels.meaning(label)
        if labels.meaning(comment) in labels.LOGICAL_MEANINGS:
            return True
        # Under `logicals:`, a label such as X1 only names a row.
        if meaning in ("hx", "hz") and labels.stem(label).upper() in "XZ" and self._section in labels.LOGICAL_MEANINGS:
            return True
        if meaning is None and self.operators and labels.mentions_logicals(label):
            raise _unclear(number, label)
        if label and meaning is None and not re.search(r"\d", label) and self._would_set_apart(self._open_label):
            raise _unclear(number, label)
        if label:
            self._open_label = meaning
        elif self._open_label in labels.LOGICAL_MEANINGS and not indented:
            raise InputError(f"line {number} follows a logical operator and has no label: say which kind it is")
        return (self._open_label or self._section) in labels.LOGICAL_MEANINGS

    def _add(self, number: int, body: str, logical: bool, label: str) -> None:
        texts = pauli_strings.split(body)
        if label:
            self.labels.append((number, label))
        if len(texts) > 1 and not re.search(r"""["']""", body):
            if all(is_sparse(text) and len(re.findall(r"\d+", text)) == 1 for text in texts):
                raise InputError(f"line {number}: join the factors of a generator with *, and give each its own line")
            if not re.search("[,;]", body):
                self.spaced.append((number, body))
        self._block += bool(label)
        self.operators += [_Operator(Written(f"line {number}", text), number, self._block, logical) for text in texts]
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


def _block_notes(operators: list[_Operator], paulis: Paulis) -> Iterator[str]:
    blocks: dict[int, list[int]] = {}
    for index, operator in enumerate(operators):
        blocks.setdefault(operator.block, []).append(index)

    def could_be_code(block: list[int]) -> bool:
        xs, zs = ({qubit for index in block for qubit in parts[index]} for parts in (paulis.x_parts, paulis.z_parts))
        return len(block) > 1 and bool(xs and zs) and len(xs | zs) == paulis.n

    if len(codes := [operators[block[0]].line for block in blocks.values() if could_be_code(block)]) > 1:
        raise InputError(
            f"the blocks at lines {codes[0]} and {codes[1]} may be two codes or one: give each code a file of its "
            "own, or write the generators one to a line with nothing between them"
        )
    if 1 < len(blocks) < len(operators):
        yield f"{len(blocks)} blocks of generators were read as one code"


def _selected(paulis: Paulis, indices: list[int]) -> Paulis:
    return Paulis(paulis.n, tuple(paulis.x_parts[i] for i in indices), tuple(paulis.z_parts[i] for i in indices))


def read(text: str) -> Paulis:
    found = _Sorter(text)
    if not found.operators:
        raise InputError("the file holds no Pauli string")
    stated = _STATED_LENGTH.search(text[:_HEAD_CHARACTERS])
    notes = list(_spacing_notes(found.spaced))
    everything = pauli_strings.read([operator.written for operator in found.operators], stated and int(stated[1]))
    for number, words in (*found.titles, *found.labels):
        if _could_be_generator(words, everything.n) and not labels.meaning(words):
            raise InputError(
                f"line {number}: {excerpt(words)} is neither a clean generator nor clearly a title: "
                "put # before a title, and end a label with a colon"
            )
    notes += skipped_titles([title for title in found.titles if not _STATED_LENGTH.match(title[1])])
    if unknown := [label for _, label in found.labels if not labels.meaning(label)]:
        notes.append(f"these were taken for labels of generators: {listing(unknown)}")
    generators = [index for index, operator in enumerate(found.operators) if not operator.logical]
    logicals = [index for index, operator in enumerate(found.operators) if operator.logical]
    paulis = _selected(everything, generators)
    notes += _block_notes([found.operators[index] for index in generators], paulis)
    if logicals and generators:
        places = ", ".join(dict.fromkeys(str(found.operators[index].line) for index in logicals[:8]))
        notes.append(f"the logical operators are no generators, and were left out (line {places})")
    set_apart = _selected(everything, logicals) if logicals else None
    return replace(paulis, logicals=set_apart, notes=(*notes, *everything.notes))


def write(stream: IO[bytes], paulis: Matrix, n: int) -> None:
    if (n + 1) * len(paulis) > MAX_TEXT_BYTES:
        raise InputError("the Pauli strings are too long to read back as text: export to .mtx")
    stream.writelines(f"{dense_string(n, pauli)}\n".encode() for pauli in paulis)
