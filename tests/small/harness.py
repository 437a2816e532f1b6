"""Runs small.py, or a changed copy of it, in this process."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from certify.verifier import small

ROOT = Path(__file__).parents[2]
SOURCE = Path(small.__file__).read_text(encoding="utf-8")
STATUSES = ["verified", "rejected", "unreadable", "incomplete"]


def file_bytes(content):
    """Bytes and text stand for themselves, and anything else for its JSON."""
    if isinstance(content, bytes):
        return content
    return (content if isinstance(content, str) else json.dumps(content)).encode()


def answer(folder, certificate, *arguments, code_files=(), run=small.run):
    """The status and the output. Every failure must be safe to show, and unlike a success."""
    (folder / "certificate.json").write_bytes(file_bytes(certificate))
    words = [str(folder / "certificate.json"), *arguments]
    for index, content in enumerate(code_files):
        (folder / f"code-{index}.json").write_bytes(file_bytes(content))
        words += ["--code", str(folder / f"code-{index}.json")]
    number, output = run(words)
    assert output.startswith(f"{STATUSES[number]}: ")
    assert output.isascii()
    assert output.replace("\n", "").isprintable()
    assert number == 0 or "verified" not in output.lower()
    return STATUSES[number], output


@dataclass
class Case:
    """An input, and the status that it must get."""

    name: str
    make: Callable
    status: str
    arguments: tuple = ()
    code_files: tuple = ()

    @cached_property
    def content(self):
        return file_bytes(self.make())

    def answer(self, folder, run=small.run):
        return answer(folder, self.content, *self.arguments, code_files=self.code_files, run=run)


def run_of(source):
    """The function `run` of a changed small.py, given as text or as a syntax tree."""
    namespace = {"__name__": "changed"}
    exec(compile(source, "changed small.py", "exec"), namespace)
    return namespace["run"]
