"""The output folder: the front with its recipes and certificates, and how far each search has come."""

import base64
import fcntl
import json
import os
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from certify.construction.recipe import Recipe
from certify.discover.front import Find
from certify.discover.settings import DiscoverySettings
from certify.distance.checkpoint import fingerprint
from certify.errors import InputError
from certify.files import PathLike, check_writable, write_atomically
from certify.formats.text import decode_text

T = TypeVar("T")
_SUFFIXES = (".json", ".cert.json")


@dataclass
class Tally:
    """The `batches` done, the candidates `drawn`, those left after each step, and the codes `found`.

    The steps are `girth`, `unit`, `cofactors`, `distinct` and `sieve`.
    """

    batches: int = 0
    drawn: int = 0
    girth: int = 0
    unit: int = 0
    cofactors: int = 0
    distinct: int = 0
    sieve: int = 0
    found: int = 0


@dataclass
class Progress:
    tally: Tally = field(default_factory=Tally)
    keys: "array[int]" = field(default_factory=lambda: array("Q"))
    """The equivalence classes met."""


def _record(kind: type[T], data: dict[str, Any]) -> T:
    record: Any = kind(**data)
    if any(type(getattr(record, entry.name)) is not entry.type for entry in fields(record)):
        raise TypeError("a value has the wrong type")
    return kind(**data)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._index = path / "front.json"
        check_writable(self._index)
        self.front: list[Find] = (
            self._read(self._index, lambda data: [_record(Find, entry) for entry in data["front"]]) or []
        )
        # A code whose files were removed must not keep others out.
        self.front = [find for find in self.front if all((path / (find.name + end)).is_file() for end in _SUFFIXES)]

    @staticmethod
    def _read(path: Path, convert: Callable[[Any], T]) -> T | None:
        try:
            return convert(json.loads(decode_text(path.read_bytes())))
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error
        except (ValueError, TypeError, KeyError, RecursionError) as error:
            raise InputError(f"{path} is damaged, or was not written by a search: move it away to go on") from error

    def _progress_path(self, settings: DiscoverySettings) -> Path:
        return self.path / f"search-{settings.identifier}.state"

    def load_progress(self, settings: DiscoverySettings) -> Progress:
        def convert(data: Any) -> Progress:
            keys = np.frombuffer(base64.b64decode(data["keys"], validate=True), dtype="<u8")
            return Progress(_record(Tally, data["tally"]), array("Q", keys.tolist()))

        return self._read(self._progress_path(settings), convert) or Progress()

    def save_progress(self, settings: DiscoverySettings, progress: Progress) -> None:
        keys = base64.b64encode(np.array(progress.keys, dtype="<u8").tobytes()).decode()
        state = {"settings": asdict(settings), "tally": asdict(progress.tally), "keys": keys}
        write_atomically(self._progress_path(settings), json.dumps(state) + "\n")

    @property
    def draft(self) -> Path:
        """Where a certificate waits to be verified."""
        return self.path / ".unchecked"

    def checkpoint(self, subject: object) -> Path:
        """Where an unfinished proof keeps its work. Older releases chose other names, so the content decides."""
        code = fingerprint(subject)
        for path in sorted(self.path.glob("proof-*.checkpoint")):
            with suppress(OSError):
                if code.encode() in path.read_bytes():
                    return path
        return self.path / f"proof-{code[:16]}.checkpoint"

    def admit(self, find: Find, recipe: Recipe) -> None:
        """Takes the draft as this find's certificate. The codes that it dominates move to `superseded/`."""
        lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in recipe.to_json().items())
        write_atomically(self.path / f"{find.name}.json", "{\n" + ",\n".join(lines) + "\n}\n")
        beaten = [old for old in self.front if find.dominates(old)]
        try:
            os.replace(self.draft, self.path / f"{find.name}.cert.json")
            front = sorted({*self.front, find}.difference(beaten))
            write_atomically(self._index, json.dumps({"front": list(map(asdict, front))}, indent=2) + "\n")
            self.front = front
            for name in (old.name + end for old in beaten for end in _SUFFIXES):
                os.renames(self.path / name, self.path / "superseded" / name)
        except OSError as error:
            raise InputError(f"cannot write in {self.path}: {error.strerror}") from error


@contextmanager
def open_folder(path: PathLike) -> Iterator[Folder]:
    """Creates the folder if need be, and keeps other searches out of it."""
    try:
        os.makedirs(path, exist_ok=True)
        descriptor = os.open(path, os.O_RDONLY)
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot use {path} as a folder: {reason}") from error
    try:
        # Some network file systems have no locks.
        with suppress(OSError):
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another search is running in {path}") from None
        folder = Folder(Path(path))
        try:
            yield folder
        finally:
            folder.draft.unlink(missing_ok=True)
    finally:
        os.close(descriptor)
