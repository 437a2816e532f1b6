"""Reads JSON strictly, and leaves a large log on disk until it is needed."""

from __future__ import annotations

import base64
import gc
import io
import itertools
import json
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from typing import TextIO

from ..failures import Json, Unreadable, paced, require
from .limits import MAX_CHUNK, MAX_CONTAINERS, MAX_DIGITS, MAX_TEXT

CHUNK_LINE = re.compile(r'^[ \t]*"(z:[A-Za-z0-9+/=]*)"[ \t]*(,[ \t]*)?$', re.MULTILINE)
TEXT_KEPT_WHOLE = 8 << 20
TEXT_PARSED_AT_ONCE = 4 << 20


def open_text(path: str | os.PathLike[str]) -> TextIO:
    try:
        file = open(path, "rb")  # noqa: SIM115  (the caller closes it)
        return io.TextIOWrapper(file, json.detect_encoding(file.peek(4)[:4]))
    except OSError as error:
        raise Unreadable(f"cannot open the file: {error.strerror}") from None


def blocks_of(file: TextIO, rewind: bool = False) -> Iterator[str]:
    """The text, some whole lines at a time. Only a line longer than MAX_TEXT is ever cut."""
    try:
        if rewind:
            file.seek(0)
        yield from paced(iter(lambda: file.read(1 << 20) + file.readline(MAX_TEXT), ""))
    except (OSError, UnicodeError) as error:
        raise Unreadable(f"cannot read the file: {error}") from None


def unique_keys(pairs: list[tuple[str, Json]]) -> Json:
    result: Json = {}
    for key, value in pairs:
        require(key not in result, f"the key {key[:40]!a} appears twice", Unreadable)
        result[key] = value
    return result


def refuse_constant(constant: str) -> None:
    require(False, f"{constant} is not a JSON number", Unreadable)


def short_integer(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise ValueError("a number has too many digits")
    return int(digits)


def read_json(blocks: Iterable[str], marker: str = "") -> Json:
    """Parses the text. Past its first megabytes, each line with a chunk is replaced by `marker` and its number."""
    numbers = itertools.count()

    def reference(line: re.Match[str]) -> str:
        comma = line[2] or ""
        return f'"{marker}{next(numbers)}"{comma}'

    parts = []
    whole_size = 0
    reduced_size = 0
    for block in blocks:
        reduced = CHUNK_LINE.sub(reference, block)
        whole_size += len(block)
        reduced_size += len(reduced)
        require(reduced_size <= MAX_TEXT, "the text is over the limit of 64 MiB", Unreadable)
        parts.append(block if whole_size <= TEXT_KEPT_WHOLE else reduced)
    text = "".join(parts)
    containers = text.count("[") + text.count("{") + text.count('"')
    require(containers <= MAX_CONTAINERS, "too many lists, objects and strings", Unreadable)

    hooks: Json = {"object_pairs_hook": unique_keys, "parse_constant": refuse_constant}
    if reduced_size > TEXT_PARSED_AT_ONCE or not hasattr(sys, "get_int_max_str_digits"):
        # The parser lets no other thread run, and so no time limit act, except while it calls back into Python.
        hooks["parse_int"] = short_integer
        hooks["parse_float"] = lambda digits: float(digits)
    collecting = gc.isenabled()
    gc.disable()  # collections would find nothing, and make the longest stretch without a callback much longer
    try:
        return json.loads(text, **hooks)
    except RecursionError:
        raise Unreadable("not valid JSON: nested too deeply") from None
    except ValueError as error:
        raise Unreadable(f"not valid JSON: {error}") from None
    finally:
        if collecting:
            gc.enable()


def decompress(chunk: str, where: str) -> bytes:
    require(chunk.startswith("z:"), f"{where}: a chunk does not start with z:", Unreadable)
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(chunk[2:], validate=True), MAX_CHUNK + 1)
    except (ValueError, zlib.error) as error:
        raise Unreadable(f"{where}: a chunk is damaged: {error}") from None
    require(len(data) <= MAX_CHUNK, f"{where}: a chunk expands past the limit of 4 MiB", Unreadable)
    require(stream.eof and not stream.unused_data, f"{where}: a chunk is not exactly one zlib stream", Unreadable)
    return data


class ChunkedFile:
    """A JSON document, and the means to fetch the chunks that were left on disk."""

    def __init__(self, file: TextIO) -> None:
        self.file = file
        self.marker = os.urandom(8).hex()  # which the file's author cannot guess
        self.document = read_json(blocks_of(file), self.marker)
        self.chunks_read = 0
        self.lines: Iterator[str] | None = None
        self.next_line = 0

    def chunks(self, texts: Iterable[str], where: str) -> Iterator[bytes]:
        for text in paced(texts):
            if text.startswith(self.marker):
                text = self.chunk_on_disk(int(text.removeprefix(self.marker)))
            self.chunks_read += 1
            yield decompress(text, where)

    def chunk_on_disk(self, number: int) -> str:
        if self.lines is None or number < self.next_line:
            self.lines = (line[1] for block in blocks_of(self.file, True) for line in CHUNK_LINE.finditer(block))
            self.next_line = 0
        skipped = number - self.next_line
        self.next_line = number + 1
        return next(itertools.islice(self.lines, skipped, None), "")


class ChunkStream:
    """Chunks, read as one string of bytes."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks = chunks
        self.chunk = io.BytesIO()

    def read(self, count: int) -> bytes:
        """Fewer than `count` bytes only at the end."""
        data = bytearray(self.chunk.read(count))
        while len(data) < count:
            following = next(self.chunks, None)
            if following is None:
                break
            self.chunk = io.BytesIO(following)
            data += self.chunk.read(count - len(data))
        return bytes(data)
