"""JSON as people write it: with comments, a title, trailing commas, and keys in any case."""

import json
import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import IO, Any, TypeGuard

from certify.algebra.words import Matrix, Word
from certify.errors import InputError
from certify.formats.matrix import Repeated, check_entry_count, check_shape, repeated_entry
from certify.formats.text import excerpt, parse_integer

Document = Mapping[str, Any]

_COMMENT = r"(?://|#|%)[^\n]*+|/\*(?:.*?\*/|.*)"
_START = re.compile(
    rf"""^[ \t]*+(?:\w+ *= *)?(?:\[ *)?(\{{)(?:\s|{_COMMENT})*+(?:["'“}}]|[A-Za-z_]\w*\s*:)""", re.MULTILINE | re.DOTALL
)
_STRING_OR_EXTRA = re.compile(
    rf"""("(?:[^"\\\n]|\\.)*+"?)|'([^'"\\\n]*+)'|{_COMMENT}|^```\w*|,(?=(?:\s|{_COMMENT})*+[\]}}])""",
    re.DOTALL | re.MULTILINE,
)
# A stray backslash comes from a Windows path, or from half of a character in an Asian code page.
_ESCAPE = re.compile(r"""(\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})|\\""")
_HEAD_CHARACTERS = 16_384


def recognises(text: str) -> bool:
    return _START.search(text[:_HEAD_CHARACTERS]) is not None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for key, value in pairs:
        if key in document and document[key] != value:
            raise InputError(f"the key {excerpt(key)} appears twice, with different values")
        document[key] = value
    return document


def _whole_if_possible(text: str) -> int | float:
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _strict_spelling(match: re.Match[str]) -> str:
    """Keeps strings, and blanks the rest without moving any line."""
    if match[2] is not None:
        return f'"{match[2]}"'
    if match[1] is not None:
        return _ESCAPE.sub(lambda escape: escape[1] or "/", match[1])
    return re.sub(r"[^\n]", " ", match[0])


def head(text: str) -> str:
    """The text above the object, which `parse` skips."""
    return text[: match.start()] if (match := _START.search(text[:_HEAD_CHARACTERS])) else ""


def parse(text: str) -> Document:
    decode = json.JSONDecoder(object_pairs_hook=_unique_keys, parse_float=_whole_if_possible, strict=False).decode
    start = match.start(1) if (match := _START.search(text[:_HEAD_CHARACTERS])) else 0
    if text[:start].strip() == "[":
        raise InputError("the file is a JSON list; give each code a file of its own, as one object")
    text = "\n" * text.count("\n", 0, start) + text[start:]
    try:
        try:
            document = decode(text)
        except json.JSONDecodeError:
            document = decode(_STRING_OR_EXTRA.sub(_strict_spelling, re.sub("[“”]", '"', text)))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number that is too long") from None
    if not isinstance(document, dict):
        raise InputError("expected a JSON object")
    return document


def lookup(document: object, *names: str, kind: type | tuple[type, ...] = object) -> Any:
    """The value of the first of these keys that is present, or None.

    A key in another case counts only if its value is of the given kind, since `d` and `D` can be different things.
    """
    if not isinstance(document, Mapping):
        return None
    for name in names:
        if document.get(name) is not None:
            return document[name]
        alike = {key: value for key, value in document.items() if str(key).strip().lower() == name.lower()}
        keys = [key for key, value in alike.items() if value is not None and isinstance(value, kind)]
        if len(keys) > 1:
            raise InputError(f"the keys {excerpt(keys[0])} and {excerpt(keys[1])} differ only in case")
        if keys:
            return document[keys[0]]
    return None


def whole_number(value: object) -> int | None:
    if isinstance(value, str):
        return parse_integer(value.strip())
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None


def unquoted(value: object, depth: int = 4) -> object:
    """Numbers that were stored as text, as numbers."""
    if isinstance(value, list) and depth:
        return [unquoted(item, depth - 1) for item in value]
    return value if whole_number(value) is None else whole_number(value)


def is_list(value: object) -> TypeGuard[Sequence[Any]]:
    """In a program's `dict`, a tuple or an array of NumPy will do too."""
    return isinstance(value, list | tuple) or (hasattr(value, "__array__") and getattr(value, "ndim", 0) > 0)


def word(value: object, n: int, place: str, repeated: Repeated | None = None) -> Word:
    """A list of qubits, in any order."""
    if not is_list(value):
        raise InputError(f"{place} must be a list of qubits, found {excerpt(value)}")
    qubits: set[int] = set()
    for item in value:
        qubit = item if type(item) is int else whole_number(item)
        if qubit is None or not 0 <= qubit < n:
            raise InputError(f"{place} holds {excerpt(item)}, but the qubits are numbered from 0 to {n - 1}")
        if qubit not in qubits:
            qubits.add(qubit)
        elif repeated is None:
            raise repeated_entry(f"qubit {qubit} in {place}")
        elif repeated == "sum":
            qubits.remove(qubit)
    return tuple(sorted(qubits))


def supports(value: object, n: int, place: str, repeated: Repeated | None = None) -> Matrix:
    if not is_list(value):
        raise InputError(f"{place} must be a list of rows, each a list of qubits")
    check_shape(len(value), n)
    check_entry_count(sum(len(row) for row in value if is_list(row)))
    return tuple(word(row, n, f"{place}[{index}]", repeated) for index, row in enumerate(value))


def hints(values: list[object], n: int) -> tuple[Word, ...]:
    """The well-formed witnesses. A witness is only a hint, so a bad one does not spoil the code beside it."""
    words = []
    for value in values:
        try:
            words.append(word(value, n, "witness"))
        except InputError:
            continue
    return tuple(filter(None, words))


def write_object(stream: IO[bytes], document: Document) -> None:
    """One key to a line."""
    members = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    stream.write(f"{{\n{members}\n}}\n".encode())
