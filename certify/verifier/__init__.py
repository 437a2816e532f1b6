"""Checks certificates. This package imports only the standard library and shares no code with the prover.

The modules here are the source of verify.py, which is the code that runs: `certify verify` and a referee's copy of that
one file are the same program. Nothing else imports them, since a second copy would have other classes of failure.
small.py stands apart from both.
"""

from __future__ import annotations

import os
from typing import Any, Protocol

from . import verify as _core
from .verify import (
    Bounds,
    Code,
    CodeFile,
    CodeSource,
    Distance,
    GivenClassical,
    GivenModel,
    GivenPaulis,
    Matrix,
    Unreadable,
    Verdict,
    basis_from_cofactors,
    claimed_distance,
    claimed_parameters,
)

__all__ = [
    "Bounds",
    "Code",
    "CodeFile",
    "Distance",
    "GivenClassical",
    "GivenModel",
    "GivenPaulis",
    "Unreadable",
    "Verdict",
    "basis_from_cofactors",
    "claimed_distance",
    "claimed_parameters",
    "compiled_library",
    "read_certificate",
    "verify_file",
]


class _CodeLike(Protocol):
    @property
    def n(self) -> int: ...
    @property
    def hx(self) -> Matrix: ...
    @property
    def hz(self) -> Matrix: ...


def compiled_library() -> str | None:
    """The path of the package's build of replay.c, if it has one."""
    path = os.path.join(os.path.dirname(__file__), "_replay.so")
    return path if os.path.exists(path) else None


def verify_file(
    path: str | os.PathLike[str],
    *,
    code: _CodeLike | CodeSource | None = None,
    expect: str | list[str] | None = None,
    jobs: int | None = None,
    time_limit: float | None = None,
    pure: bool = False,
    replay: bool = True,
    strict: bool = False,
) -> Verdict:
    """Checks every claim of a certificate. The verdict is true only if all of them hold.

    A bad file gives a verdict too, never an exception. `code` is what the certificate must be about: an object with
    `n`, `hx` and `hz`, whose rows list qubits; a `GivenPaulis`, `GivenClassical` or `GivenModel`; or a file that
    verify.py reads. `expect` is what it must prove, such as "[[448,112,18]]". With `pure`, no compiled code runs.
    Without `replay`, only a fully explicit log is accepted. With `strict`, a warning or a contradiction rejects.
    """
    if jobs is not None and jobs < 1:
        raise ValueError(f"jobs must be at least 1, got {jobs}")
    run = _core.Run(jobs or _core.all_cores(), time_limit, None if pure else compiled_library(), replay)
    given: Any = code
    if hasattr(given, "hx"):
        given = Code(given.n, given.hx, given.hz)
    return _core.verify(path, run, given, expect, strict)


def read_certificate(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Everything but the log, in the shapes of docs/format.md, and with a circuit's faults decoded into tuples.

    No claim is checked. Raises `Unreadable`.
    """
    with _core.open_text(path) as file:
        document: dict[str, Any] = _core.Certificate(file).document
    return document
