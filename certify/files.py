"""Files, with errors fit to show. Writing is atomic: a reader sees the old file or the whole new one, never a part."""

import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from certify.errors import InputError

PathLike = str | os.PathLike[str]


def read_at_most(path: PathLike, count: int, noun: str) -> bytes:
    """`noun` is what an error calls the file."""
    try:
        with open(path, "rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(f"cannot open {noun}: {error.strerror}") from None


def check_writable(path: PathLike) -> None:
    """Refuses an output path before long work is spent on it."""
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(target.parent):
        folder = target.parent if os.path.islink(path) else Path(path).parent
        raise InputError(f"cannot write {path}: the folder {folder} does not exist")
    try:
        os.stat(path)
    except FileNotFoundError:
        pass
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    if not is_stream(path) and not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def make_folder(path: PathLike) -> None:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {path} as the output folder: {error.strerror}") from error


def is_stream(path: PathLike) -> bool:
    """Devices and pipes, such as /dev/null, must be written to and never replaced."""
    try:
        mode = os.stat(path).st_mode
    except OSError:
        return False
    return not stat.S_ISREG(mode) and not stat.S_ISDIR(mode)


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` when the block ends without an exception."""
    try:
        if is_stream(path):
            with open(path, "wb") as stream:
                yield stream
            return
        check_writable(path)
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{os.urandom(16).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


def write_atomically(path: PathLike, content: str | bytes) -> None:
    with atomic_writer(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
