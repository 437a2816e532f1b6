"""The public functions of the prover. Each checks its arguments and calls the layers below."""

import ctypes
import math
import numbers
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.certificate.certificate import Certificate
from certify.certificate.evidence import DEFAULT_LOG_SIZE, LogSize
from certify.certificate.preparation import prepare
from certify.certificate.prover import Settings, prove_source
from certify.construction import build
from certify.errors import InputError
from certify.files import PathLike
from certify.formats.arrays import to_dense
from certify.formats.load import load_source, with_basis
from certify.machine import available_cores


def prove(
    code: Any,
    hz: Any = None,
    *,
    basis: tuple[Any, Any] | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    log_size: LogSize = DEFAULT_LOG_SIZE,
    each_side: bool = False,
    lighten: bool = False,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
) -> Certificate:
    """Finds the distance of a CSS code, or bounds on it when `time_limit` seconds run out, and certifies the result.

    `code` is a catalog name, a path, a recipe, a `CSSCode` or a `qldpc` CSS code. Or else it is H_X and `hz` is H_Z,
    as nested lists, NumPy arrays or SciPy matrices. docs/api.md describes the options.
    """
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and time_limit > 0):
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    if jobs is not None and not (isinstance(jobs, numbers.Integral) and jobs > 0):
        raise InputError(f"jobs must be a positive whole number, not {jobs!r}")
    if log_size != "full" and not (isinstance(log_size, numbers.Integral) and log_size >= 0):
        raise InputError(f"log_size must be a number of bytes or 'full', not {log_size!r}")
    settings = Settings(
        deadline=time.monotonic() + (time_limit or math.inf),
        jobs=int(jobs or available_cores()),
        log_size="full" if log_size == "full" else int(log_size),
        each_side=each_side,
        lighten=lighten,
        checkpoint=None if checkpoint is None else Path(checkpoint),
        scheduler=scheduler,
    )
    source = load_source(code, hz)
    if basis is not None:
        if not isinstance(basis, tuple | list) or len(basis) != 2:
            raise InputError("basis must be the pair of matrices (L_X, L_Z)")
        source = with_basis(source, {"lx": basis[0], "lz": basis[1]})
    return prove_source(source, settings)


def construct(recipe: Any) -> build.Construction:
    """Runs the paper's four stages on a recipe: a catalog name, a path, or the `dict` of its JSON."""
    source = load_source(recipe)
    if source.recipe is None:
        raise InputError(f"{source.name} is given by its matrices, and has no recipe to construct it from")
    return build.construct(source.recipe)


def matrices(code: Any, hz: Any = None) -> dict[str, NDArray[np.uint8]]:
    """`HX`, `HZ`, `LX` and `LZ` as dense arrays, for whatever `prove` takes. The basis is the one that it certifies."""
    source = load_source(code, hz)
    basis = prepare(source, False, ctypes.c_int()).basis
    rows = {"HX": source.code.hx, "HZ": source.code.hz, "LX": basis.lx, "LZ": basis.lz}
    return {name: to_dense(matrix, source.code.n) for name, matrix in rows.items()}
