"""Checks certificates. This package imports only the standard library and shares no code with the prover."""

from __future__ import annotations

import os
from importlib.util import find_spec
from typing import Any, Protocol

from . import verify as _core
from .verify import Bounds, Distance, Matrix, Unreadable, Verdict

__all__ = ["Bounds", "Distance", "Unreadable", "Verdict", "compiled_library", "read_certificate", "verify_file"]


class _CodeLike(Protocol):
    @property
    def n(self) -> int: ...
    @property
    def hx(self) -> Matrix: ...
    @property
    def hz(self) -> Matrix: ...


def compiled_library() -> str | None:
    """The path of the package's build of replay.c, if it has one."""
    spec = find_spec(f"{__name__}._replay")
    return spec.origin if spec else None


def verify_file(
    path: str | os.PathLike[str],
    *,
    code: _CodeLike | None = None,
    expect: str | None = None,
    jobs: int | None = None,
    time_limit: float | None = None,
    pure: bool = False,
    replay: bool = True,
) -> Verdict:
    """Checks every claim of a certificate. The verdict is true only if all of them hold.

    A bad file gives a verdict too, never an exception. `code` holds the rows, as lists of qubits, that the certificate
    must be about, and `expect` the parameters that it must prove, such as "[[448,112,18]]". With `pure`, no compiled
    code runs. Without `replay`, only a fully explicit log is accepted.
    """
    if jobs is not None and jobs < 1:
        raise ValueError(f"jobs must be at least 1, got {jobs}")
    run = _core.Run(jobs or _core.all_cores(), time_limit, None if pure else compiled_library(), replay)
    return _core.verify(path, run, None if code is None else _core.Code(code.n, code.hx, code.hz), expect)


def read_certificate(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Everything but the log, in the shapes of docs/format.md. No claim is checked. Raises `Unreadable`."""
    with _core.open_text(path) as file:
        document: dict[str, Any] = _core.Certificate(file).document
    return document
