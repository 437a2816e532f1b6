"""The one place where an input is accounted for.

A reader says which lines and keys it takes, and nothing about the others. Once the code is known, `settle` goes through
all that is left. Each piece is reported as ignored, or refused because it could be rows of the code. What the input
says of itself is compared with the code.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

from certify.errors import InputError
from certify.formats import resemblance
from certify.formats.contents import Part
from certify.formats.matrix import Repeated
from certify.formats.source import Source
from certify.formats.statements import Statements
from certify.formats.text import Line, comments, content_lines, excerpt, listing

_MOST_COMMENTS = 10_000
_MOST_KEYS_LISTED = 20


class Keys(dict[str, Any]):
    """A key counts as taken once its value has been fetched by indexing. `get` and `items` only look."""

    def __init__(self, values: Mapping[Any, Any], noun: str = "key") -> None:
        super().__init__({str(key): value for key, value in values.items()})
        self.noun, self.taken = noun, set[str]()

    def __getitem__(self, key: str) -> Any:
        self.taken.add(key)
        return super().__getitem__(key)

    def left(self) -> dict[str, Any]:
        return {key: value for key, value in self.items() if key not in self.taken}

    def place(self, key: str) -> str:
        return f"the {self.noun} {excerpt(key)}"


class Account:
    def __init__(self, text: str = "", repeated: Repeated | None = None) -> None:
        self.text, self.repeated = text, repeated
        self.notes: list[str] = []
        """Guesses that the reader made."""
        self.warnings: list[str] = []
        """Those of its guesses that give another code if they are wrong, and that nothing confirms."""
        self.spelling = resemblance.Spelling()
        self._is_taken = bytearray(b"\1" + bytes(text.count("\n") + 1))
        self._labels: list[Line] = []
        self._keys: list[Keys] = []
        self._parts: list[tuple[Part, bool]] = []

    def take(self, line: int, label: str = "") -> None:
        """The line is used, but for its label."""
        self._is_taken[line] = 1
        if label:
            self._labels.append((line, label))

    def take_from(self, line: int) -> None:
        """For a reader that parses every line from here on, and refuses what it does not understand."""
        self._is_taken[line:] = b"\1" * (len(self._is_taken) - line)

    def keys_of(self, values: Mapping[Any, Any], noun: str = "key") -> Keys:
        self._keys.append(Keys(values, noun))
        return self._keys[-1]

    def has_taken(self, *keys: str) -> bool:
        return any(each.taken.issuperset(keys) for each in self._keys)

    def leave(self, part: Part, is_replaced: bool = False) -> None:
        """Rows that were read, and have no place in the code. The user may have named another file for them."""
        self._parts.append((part, is_replaced))

    @cached_property
    def statements(self) -> Statements:
        """Only for when the reader has finished, since a line is a title until it is taken."""
        return Statements([*self._titles, *self._labels], self._comments, self._keys)

    def settle(self, source: Source, origin: str = "", is_whole: bool = True) -> Source:
        """The source with this input's notes, warnings and claims. `is_whole` is unset if it gave only one matrix."""
        claims, doubts = self.statements.compare(source, is_whole)
        left_out = [*self._settle_parts(source), *self._settle_keys(source), *self._settle_text(source)]
        notes = (f"{origin}: {note}" if origin else note for note in (*left_out, *self.notes))
        return replace(
            source,
            claims=source.claims.joined(claims),
            notes=tuple(dict.fromkeys([*notes, *source.notes])),
            warnings=tuple(dict.fromkeys([*self.warnings, *doubts, *source.warnings])),
        )

    @cached_property
    def _titles(self) -> list[Line]:
        last = self._is_taken.rfind(0)
        candidates = takewhile(lambda line: line[0] <= last, content_lines(self.text))
        return [line for line in candidates if not self._is_taken[line[0]]]

    @cached_property
    def _comments(self) -> list[Line]:
        return list(islice(comments(self.text), _MOST_COMMENTS))

    def _settle_parts(self, source: Source) -> Iterator[str]:
        for (rows, meaning, place), is_replaced in self._parts:
            if meaning and meaning.kind == "logicals":
                yield f"the logical operators are no generators, and were left out ({place})"
            elif not resemblance.rows_could_change(source.code, rows, meaning):
                if not is_replaced:
                    yield f"{place} was not used, and adds nothing to the code"
            elif is_replaced:
                self.warnings.append(f"{place} was not used, and another file gave other rows in its place")
            else:
                raise _second_code(place)

    def _settle_keys(self, source: Source) -> Iterator[str]:
        for keys in self._keys:
            for key, value in (left := keys.left()).items():
                if resemblance.value_could_change(source, key, value, self.spelling):
                    raise _second_code(keys.place(key))
            if left:
                yield f"these {keys.noun}s were not read: {listing(left, _MOST_KEYS_LISTED)}"

    def _settle_text(self, source: Source) -> Iterator[str]:
        titles = self._titles
        for pieces, is_label in ((titles, False), (self._labels, True)):
            for number, text in pieces:
                if row := resemblance.text_could_be(source.code, text, self.spelling, is_label):
                    raise InputError(
                        f"line {number}: {excerpt(text)} is neither a clean {row} nor clearly a title: "
                        "put # before a title, and end a label with a colon"
                    )
        if titles:
            yield f"{_lines(titles)} taken for {'titles' if titles[1:] else 'a title'}: {_quoted(titles)}"
        if self._labels:
            yield f"the text before the rows was taken for labels: {_quoted(self._labels)}"
        if rows := [line for line in self._comments if resemblance.is_row(source.code, line[1], self.spelling)]:
            yield f"{_lines(rows)} left out with a comment that looks like a row: {_quoted(rows)}"


def _second_code(place: str) -> InputError:
    return InputError(
        f"{place} was not used, but could be more rows of the code, or a second code: remove it, or give it a file of "
        "its own. Gauge generators go by the name `gauge`, or `gx` and `gz` with --gauge"
    )


def _lines(lines: list[Line]) -> str:
    numbers = [number for number, _ in lines]
    return f"lines {listing(numbers)} were" if numbers[1:] else f"line {numbers[0]} was"


def _quoted(lines: list[Line]) -> str:
    return listing(text for _, text in lines)
