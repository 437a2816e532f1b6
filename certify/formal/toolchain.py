"""Finds Lean, and builds the checker with it."""

from __future__ import annotations

import fcntl
import hashlib
import itertools
import os
import re
import shutil
import time
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

from certify.errors import InputError
from certify.formal.processes import run_program
from certify.verifier.verify import Run, paced

SOURCES = Path(__file__).parent / "lean"
PROGRAM = Path(".lake", "build", "bin", "checker")
LEAN_VERSION = (SOURCES / "lean-toolchain").read_text().strip().removeprefix("leanprover/lean4:v")
HOW_TO_GET_LEAN = (
    "install elan (https://lean-lang.org/install), which fetches that version by itself, or run "
    f"`micromamba create -p DIR -c conda-forge lean4={LEAN_VERSION}` and add DIR/bin to PATH"
)

# What is being done, and how much of that is done, if it is known.
OnProgress = Callable[[str, float | None], None]


def find_lake() -> str:
    """Lean's build tool. elan's own folder is tried too, as a shell that was open before its install lacks it."""
    elan = Path(os.environ.get("ELAN_HOME") or os.path.expanduser("~/.elan"))
    lake = shutil.which("lake") or shutil.which("lake", path=elan / "bin")
    if lake is None:
        raise InputError(f"the proved checker needs Lean {LEAN_VERSION}, and `lake` is not on PATH: {HOW_TO_GET_LEAN}")
    return os.path.abspath(lake)


def build_checker(on_progress: OnProgress = lambda *_: None) -> Path:
    """The compiled checker. To build it is to check its proofs, which is done once for each state of the sources."""
    lake, folder = find_lake(), _build_folder()
    try:
        (folder / ".lake").mkdir(parents=True, exist_ok=True)
        with open(folder / ".lake" / "certify.lock", "w") as lock:
            _wait_for(lock, on_progress)
            _bring_up_to_date(lake, folder, on_progress)
    except OSError as error:
        raise InputError(
            f"cannot build the proved checker in {folder}: {error.strerror}; XDG_CACHE_HOME chooses another folder"
        ) from None
    return folder / PROGRAM


def _build_folder() -> Path:
    """A clone in which `lake` has run keeps that build, if it can be written. Anything else uses a cache."""
    if os.access(SOURCES / ".lake", os.W_OK):
        return SOURCES
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")).absolute()
    return cache / "certify" / f"checker-{hashlib.sha256(os.fsencode(SOURCES)).hexdigest()[:12]}"


def _bring_up_to_date(lake: str, folder: Path, on_progress: OnProgress) -> None:
    """A stamp holds the hashes of the sources and of the program that they gave. Lake would not notice damage."""
    sources = _sources()
    sources_hash = hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()
    stamp, program, products = folder / ".lake" / "certify.stamp", folder / PROGRAM, folder / ".lake" / "build"
    stamped = stamp.read_text(errors="replace").split() if stamp.exists() else []
    if stamped == [sources_hash, _hash_of(program)]:
        return
    _copy_sources(sources, folder)
    _require_pinned_version(lake, folder)
    if sources_hash in stamped:
        shutil.rmtree(products, ignore_errors=True)
    program.unlink(missing_ok=True)
    has_old_products = products.exists()
    try:
        _build(lake, folder, on_progress)
    except InputError:
        if not has_old_products:
            raise
        shutil.rmtree(products)
        _build(lake, folder, on_progress)
    stamp.write_text(f"{sources_hash} {_hash_of(program)}")


def _sources() -> dict[str, bytes]:
    paths = [*SOURCES.glob("*.lean"), *(SOURCES / "Certify").rglob("*.lean")]
    paths += [SOURCES / "lakefile.toml", SOURCES / "lean-toolchain"]
    return {path.relative_to(SOURCES).as_posix(): path.read_bytes() for path in paths}


def _hash_of(program: Path) -> str:
    if not os.access(program, os.X_OK):
        return ""
    with open(program, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _wait_for(lock: TextIO, on_progress: OnProgress) -> None:
    for _ in paced(itertools.count()):
        try:
            return fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            on_progress("waiting for another build of the proved checker", None)
            time.sleep(Run.POLL_SECONDS)


def _copy_sources(sources: dict[str, bytes], folder: Path) -> None:
    """The copy has exactly the package's files, so that no stale module can be imported."""
    if folder == SOURCES:
        return
    for stale in [*folder.rglob("*.lean"), folder / "lake-manifest.json"]:
        stale.unlink(missing_ok=True)
    for name, content in sources.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_bytes(content)


def _require_pinned_version(lake: str, folder: Path) -> None:
    lines: list[str] = []
    run_program([lake, "--version"], lines.append, folder=folder)
    if not any(f"(Lean version {LEAN_VERSION})" in line for line in lines):
        answer = lines[-1] if lines else "nothing"
        raise InputError(
            f"the proved checker needs Lean {LEAN_VERSION}, but {lake} answers {answer!r}: {HOW_TO_GET_LEAN}"
        )


def _build(lake: str, folder: Path, on_progress: OnProgress) -> None:
    errors: list[str] = []

    def note(line: str) -> None:
        if step := re.search(r"\[(\d+)/(\d+)\] Built", line):
            on_progress("building the proved checker, once", int(step[1]) / int(step[2]))
        elif line.startswith("error:"):
            errors.append(line)

    # A toolchain from conda-forge links with the C compiler that lies beside it.
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), os.path.dirname(lake)])
    if run_program([lake, "build", "checker"], note, folder=folder, variables={"PATH": path}) != 0:
        cause = errors[0] if errors else "lake failed"
        raise InputError(f"the proved checker does not build ({cause}); `lake build` in {folder} says more")
