"""Remembers finished work, with the plans that it belongs to.

The file is two equal lines of JSON, so that one may be damaged:

- `format`, `version`: "certify-checkpoint" and 3. `first_version` is the one in which this work was begun.
- `code`: a hash of the input.
- `work`: for each series of batches, named `method:problem:limit`, how many are `done`, their estimated `nodes`, the
  `words` found, each with its batch, and the `plan` that defines the batches. The witness search has no limit and no
  plan. The words of a count are one for each orbit. Versions 1 and 2 hold a hash in place of each plan.
- `lists`: the long lists of the plans, each stored once, as JSON under zlib and base64.
- `sha256`: of the other keys as compact JSON, sorted.
"""

import base64
import hashlib
import json
import math
import os
import time
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from certify.algebra.words import Word
from certify.errors import InputError
from certify.files import write_atomically

# These open the file.
FORMAT = "certify-checkpoint"
VERSION = 3
# The most work that a kill loses.
SAVE_SECONDS = 10.0
# One damaged place leaves the other copy whole.
COPIES = 2
# Far above what a million caps need, for the file and for each of its unpacked lists.
MOST_BYTES = 256 << 20
# A longer list is packed, and stored once for all the plans that hold it.
LONGEST_PLAIN_LIST = 8

PlanData = Mapping[str, Any]
"""Numbers, text, and tuples of numbers or of words."""


@dataclass
class BatchTally:
    """How far a numbered series of batches has come."""

    done: int = 0
    nodes: int = 0
    words: list[tuple[int, Word]] = field(default_factory=list)
    """Each logical that was lighter than those before it, with its batch."""
    plan: PlanData | None = None
    """What the batches are. Those of the witness search need none, and files before version 3 have none."""

    def add(self, word: Word | None, nodes: int = 0) -> None:
        """Counts the next batch as done."""
        if word and (self.lightest is None or len(word) < len(self.lightest)):
            self.words.append((self.done, word))
        self.nodes += nodes
        self.done += 1

    @property
    def lightest(self) -> Word | None:
        return self.words[-1][1] if self.words else None


def fingerprint(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


class Checkpoint:
    """Tallies by name, kept in a file if there is a path. A name is `method:problem`, and for a proof `:limit` too."""

    def __init__(self, path: Path | None, subject: object, notify: Callable[[str], None]) -> None:
        """`subject` is JSON that tells the input from any other."""
        self.tallies: dict[str, BatchTally] = {}
        self.first_version = VERSION
        """Of the file in which this work was begun."""
        self.unopened: set[str] = set()
        """The names of the saved proofs that no method has looked at yet."""
        self._saved_nodes = 0
        self._path = path
        self._notify = notify
        self._subject = subject
        self._packed: dict[int, tuple[object, str]] = {}
        self._saved_at = time.monotonic()
        self._failing = False
        if path is not None and os.path.exists(path):
            self._load(path)

    @cached_property
    def _code(self) -> str:
        return fingerprint(self._subject)

    @property
    def has_file(self) -> bool:
        return self._path is not None

    def tally(self, name: str) -> BatchTally:
        return self.tallies.setdefault(name, BatchTally())

    def words_of(self, problem: str) -> list[Word]:
        """What any method has found. They are unchecked."""
        tallies = (tally for name, tally in self.tallies.items() if name.split(":")[1] == problem)
        return [tally.lightest for tally in tallies if tally.lightest]

    def holds_work_for(self, claim: str) -> bool:
        """The name of a claim opens that of its method, or else that of its problem."""
        return any(
            f":{claim}-" in name or name.startswith(f"{claim}:") for name, tally in self.tallies.items() if tally.nodes
        )

    def report_unused(self, instead: float = math.inf) -> None:
        """Speaks once, if most of the saved work lies unopened while the run does `instead` nodes, which are more.

        Less than that is normal, since the small steps below a saved one are passed over.
        """
        unused = sum(self.tallies[name].nodes for name in self.unopened)
        if self._saved_nodes / 2 < unused <= instead:
            self._notify(f"{unused:,} nodes of the checkpoint are not used, since this run takes another way")
            self.unopened.clear()

    def save_if_due(self) -> None:
        if time.monotonic() - self._saved_at >= SAVE_SECONDS:
            self.save()

    def save(self) -> None:
        """A failure is reported once and the work goes on: the last file is still whole."""
        self._saved_at = time.monotonic()
        if self._path is None:
            return
        lists: dict[str, int] = {}
        work = {name: self._write_tally(tally, lists) for name, tally in self.tallies.items() if tally.done}
        if not work:
            return
        head = {"format": FORMAT, "version": VERSION, "first_version": self.first_version, "code": self._code}
        content = head | {"work": work, "lists": list(lists)}
        try:
            write_atomically(self._path, (json.dumps(content | {"sha256": fingerprint(content)}) + "\n") * COPIES)
            self._failing = False
        except InputError as error:
            if not self._failing:
                self._notify(f"{error}; going on, but work since the last checkpoint is redone if this run is killed")
            self._failing = True

    def remove(self) -> None:
        if self._path is not None:
            with suppress(OSError):
                self._path.unlink()

    def _write_tally(self, tally: BatchTally, lists: dict[str, int]) -> dict[str, Any]:
        def write(value: Any) -> Any:
            if not isinstance(value, tuple) or len(value) <= LONGEST_PLAIN_LIST:
                return value
            # The list is kept beside its text, so that no other takes its id.
            if id(value) not in self._packed:
                self._packed[id(value)] = value, _pack(value)
            return {"list": lists.setdefault(self._packed[id(value)][1], len(lists))}

        plan = None if tally.plan is None else {key: write(value) for key, value in tally.plan.items()}
        return {"done": tally.done, "nodes": tally.nodes, "words": tally.words, "plan": plan}

    def _load(self, path: Path) -> None:
        try:
            with open(path, "rb") as file:
                lines = file.read(MOST_BYTES).splitlines()
        except OSError as error:
            raise InputError(f"cannot read the checkpoint {path}: {error.strerror}") from error
        damaged = f"the checkpoint {path} is damaged: the whole search must be redone"
        content = next(filter(None, map(_intact, lines)), None)
        if content is None:
            self._notify(damaged)
            return
        if content.get("format") != FORMAT or content.get("version") not in range(1, VERSION + 1):
            raise InputError(f"{path} was written by a newer release of certify: upgrade, or delete it to start again")
        if content.get("code") != self._code:
            raise InputError(f"the checkpoint {path} belongs to another code: delete it, or choose another output file")
        try:
            lists = [_unpack(text) for text in content.get("lists", ())]
            tallies = {name: _read_tally(name, tally, lists) for name, tally in content["work"].items()}
            self.first_version = int(content.get("first_version", content["version"]))
        except (AttributeError, LookupError, TypeError, ValueError, RecursionError, zlib.error):
            self._notify(damaged)
            return
        self.tallies = tallies
        self.unopened = {name for name, tally in tallies.items() if tally.nodes and not tally.words}
        self._saved_nodes = sum(tally.nodes for tally in tallies.values())
        self._notify(f"going on from the checkpoint {path}, which holds {self._saved_nodes:,} searched nodes")


def _intact(line: bytes) -> dict[str, Any] | None:
    try:
        content = json.loads(line)
    except (ValueError, RecursionError):
        return None
    if isinstance(content, dict) and content.pop("sha256", None) == fingerprint(content):
        return content
    return None


def _read_tally(name: str, written: dict[str, Any], lists: list[Any]) -> BatchTally:
    _, _, *limit_and_hash = name.split(":")
    if min(written["done"], written["nodes"], *map(int, limit_and_hash[:1])) < 0:
        raise ValueError(name)
    words = [(int(batch), tuple(map(int, word))) for batch, word in written["words"]]
    plan = written.get("plan")
    if plan is not None:
        plan = {key: lists[value["list"]] if isinstance(value, dict) else _tuples(value) for key, value in plan.items()}
    return BatchTally(int(written["done"]), int(written["nodes"]), words, plan)


def _pack(value: tuple[Any, ...]) -> str:
    return base64.b64encode(zlib.compress(json.dumps(value, separators=(",", ":")).encode(), 1)).decode()


def _unpack(text: str) -> Any:
    return _tuples(json.loads(zlib.decompressobj().decompress(base64.b64decode(text), MOST_BYTES)))


def _tuples(value: Any) -> Any:
    """JSON has only lists."""
    if not isinstance(value, list):
        return value
    return tuple(tuple(item) if isinstance(item, list) else item for item in value)
