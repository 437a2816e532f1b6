"""A file of Pauli strings. Where the look of its lines leaves a doubt, their algebra decides, or the user is told."""

import re
from bisect import bisect
from collections.abc import Iterator
from typing import IO

from certify.algebra.words import Matrix
from certify.codes.pauli import dense_string
from certify.errors import InputError
from certify.formats import labels, stabilizers
from certify.formats.account import Account
from certify.formats.contents import Part, Paulis
from certify.formats.labels import Meaning
from certify.formats.matrices import cells, headers
from certify.formats.paulis import pauli_strings
from certify.formats.paulis.pauli_lines import HEAD_CHARACTERS, Kind, SortedLines, kind_named, unclear
from certify.formats.paulis.pauli_strings import letters_of
from certify.formats.text import MAX_TEXT_BYTES, Line, excerpt, raw_line

_STATED_LENGTH = re.compile(r"^[ \t#%/]*+(?:n|(?:num_)?qubits) *[=:] *(\d{1,9})[ \t]*(?:$|,)", re.I | re.MULTILINE)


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


def _hinted_logicals(found: SortedLines, paulis: Paulis, account: Account) -> set[int]:
    """The rows that a hint names, unless they are plainly checks. A mere mention never takes a row from the checks."""
    checks = [index for index, each in enumerate(found.operators) if each.kind != "logicals"]
    hints = {index: hint for index in checks if (hint := found.operators[index].hint)}
    if "R" in found.series:  # Then L is for left.
        hints = {index: hint for index, hint in hints.items() if not labels.is_vague(hint.text)}
    hints = {index: hint for index, hint in hints.items() if hint.is_name} or hints
    if not hints:
        return set()
    words, rest = stabilizers.words_of(paulis), [index for index in checks if index not in hints]
    hinted, others = (tuple(words[index] for index in indices) for indices in (hints, rest))
    if not others or (rank := stabilizers.rank_of(others + hinted)) == stabilizers.rank_of(others):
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
        raise unclear(number, text)
    account.warnings.append(
        f"{excerpt(text.strip())} on line {number} was taken to name logicals, but those rows could also be checks: "
        "write `logicals:` or `stabilizers:` above them"
    )
    return set(hints)


def _could_be_code(block: Paulis, detects_errors: bool) -> bool:
    xs, zs = ({qubit for part in parts for qubit in part} for parts in (block.x_parts, block.z_parts))
    return len(block.x_parts) > 1 and bool(xs and zs) and len(xs & zs if detects_errors else xs | zs) == block.n


def _check_blocks(found: SortedLines, indices: list[int], paulis: Paulis, notes: list[str]) -> None:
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
    if len(codes) > 1 and not any(kind_named(text) == "gauge" for _, text in found.comments):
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


def _heading_doubts(found: SortedLines, paulis: Paulis) -> Iterator[str]:
    """A name that means nothing to us may divide the X checks from the Z checks. Anywhere else it may end the code."""
    numbers, xs, zs = [each.line for each in found.operators], paulis.x_parts, paulis.z_parts
    for number, text in found.unknown_headings:
        above = bisect(numbers, number - 1)
        if above < len(xs) and any(xs[:above] + zs[above:]) and any(zs[:above] + xs[above:]):
            yield f"the operators under {excerpt(text)} on line {number} were read as more stabilizers"
            return


def read(account: Account) -> list[Part]:
    found, account.spelling.has_letters = SortedLines(account), True
    if not (operators := found.operators):
        raise InputError("the file holds no Pauli string")
    has_identity = any(re.search("[I_.]", each.written.text, re.IGNORECASE) for each in operators)
    cells.refuse_empty_cells(found.spelled, "I for the identity", has_identity, found.is_aligned)
    account.notes += _spacing_notes(found.spaced)
    stated = _STATED_LENGTH.search(account.text[:HEAD_CHARACTERS])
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
