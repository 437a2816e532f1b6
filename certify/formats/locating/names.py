"""What file names say: which files of a folder are one code, as `QX80.mtx` and `QZ80.mtx` are."""

import os
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from certify.errors import InputError
from certify.formats.matrix import ROLES, Role

_NOT_CODES = re.compile(
    r"[.~].*|(licen[cs]e|readme|copying|notice|citation)([._-].*)?|.*[_-]licen[cs]e|.*(\.md|\.checkpoint|~)|"
    r"thumbs\.db|desktop\.ini",
    re.IGNORECASE | re.DOTALL,
)
_X_TO_Z = str.maketrans("xX", "zZ")
_H_TO_L = str.maketrans("hHgG", "lLlL")


@dataclass(frozen=True)
class FileSet:
    """The files of one code, which hold a matrix each."""

    name: str
    paths: dict[Role, Path]


def split_name(path: Path) -> tuple[str, str]:
    """The name without its extension, and the extension, which in `.mtx.gz` has two parts."""
    stem = Path(path.stem).stem if path.suffix.lower() == ".gz" else path.stem
    return stem, path.name[len(stem) :]


def exported_paths(path: Path) -> dict[Role, Path]:
    """Where the matrices of OUT.ext go, in a format that holds only one."""
    stem, suffix = split_name(path)
    return {role: path.with_name(f"{stem}_{role}{suffix}") for role in ROLES}


def files_in(folder: Path) -> list[Path]:
    """The files that may hold a code, with the numbers in their names ordered by value."""
    try:
        paths = [path for path in folder.iterdir() if not _NOT_CODES.fullmatch(path.name)]
    except OSError as error:
        raise InputError(f"cannot read the folder {folder}: {error.strerror or error}") from None
    # A broken link stays, to be reported. A pipe would wait for ever.
    paths = [path for path in paths if os.path.isfile(path) or not os.path.exists(path)]
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(9), path.name))


def _sets_around(path: Path, present: Collection[Path]) -> Iterator[FileSet]:
    """Each way to read `path` as H_X, with a file whose name has a Z in place of one X."""
    stem, suffix = (path.name, "") if path.suffix.lower() == ".hx" else split_name(path)
    for match in re.finditer(r"([hg]_?)?(x)", stem, re.IGNORECASE):
        before, after = stem[: match.start()], stem[match.end() :]
        marks: dict[Role, str] = {"hx": match[0], "hz": match[0].translate(_X_TO_Z)}
        if match[1]:
            marks |= {"lx": marks["hx"].translate(_H_TO_L), "lz": marks["hz"].translate(_H_TO_L)}
        paths = {role: path.with_name(before + mark + after + suffix) for role, mark in marks.items()}
        if paths["hz"] in present:
            joint = before.rstrip("_-. ") + after if before else after
            name = joint.strip("_-. ") or Path(os.path.abspath(path)).parent.name or stem
            yield FileSet(name, {role: file for role, file in paths.items() if file in present})


def group(paths: Sequence[Path], holds_code: Callable[[Path], bool]) -> list[Path | FileSet]:
    """Pairs the files by name, in their order. A file that holds a whole code stays alone, whatever its name."""
    free = set(paths)
    candidates = [files for path in paths for files in _sets_around(path, free)]
    sets: dict[Path, FileSet] = {}
    # Larger sets first, or lx and lz would pass for the checks of another code.
    for files in sorted(candidates, key=lambda files: -len(files.paths)):
        members = set(files.paths.values())
        if members <= free and not holds_code(files.paths["hx"]) and not holds_code(files.paths["hz"]):
            sets[files.paths["hx"]] = files
            free -= members
    return [sets.get(path, path) for path in paths if path in free or path in sets]
