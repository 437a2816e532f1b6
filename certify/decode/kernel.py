"""Calls the C kernel, and chooses its arithmetic."""

import ctypes
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from certify.decode.graph import Indices, SymbolGraph
from certify.errors import InputError
from certify.native.loader import Library
from certify.runtime.stop import Stop

Bits = NDArray[np.uint8]
Floats = NDArray[np.float64]

MAX_COLUMN_WEIGHT = 32
# Floats carry messages down to `_FLOAT_LEAST`, which must be far below the priors if the checks are to outvote them.
# Four such messages and a prior are as much as a float can hold the product of.
_FLOAT_LEAST = 1e-6
_FLOAT_ODDS = 1e6
_FLOAT_COLUMN_WEIGHT = 4
# The decimal orders of magnitude that a double has left for the messages of one symbol, beside its prior.
_DOUBLE_ORDERS = 230
_STOPPED, _OUT_OF_MEMORY = 1, 2


class Stopped(Exception):
    """The caller's stop flag was set."""


class _Graph(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("checks", "symbols", "widest_check")),
        *((name, ctypes.c_void_p) for name in ("symbol_start", "check_start", "edge", "symbol", "coefficient")),
    )


class _Batch(ctypes.Structure):
    _fields_ = (
        ("order", ctypes.c_void_p),
        ("odds", ctypes.c_void_p),
        ("least", ctypes.c_double),
        *((name, ctypes.c_int32) for name in ("max_iterations", "precise", "zero_is_likeliest")),
        ("shots", ctypes.c_int64),
        *((name, ctypes.c_void_p) for name in ("syndromes", "errors", "converged", "iterations", "marginals", "stop")),
    )


@dataclass(frozen=True, eq=False)
class Attempt:
    """One run of sum-product: its priors as odds against the zero symbol, and its order of checks."""

    odds: Floats
    order: Indices
    max_iterations: int
    precise: bool


@dataclass(frozen=True, eq=False)
class Decoded:
    """One row for each syndrome."""

    errors: Bits
    converged: NDArray[np.bool_]
    iterations: NDArray[np.int64]
    marginals: Floats | None = None


_PROPAGATION = Library("propagation", Graph=_Graph, Batch=_Batch)


class Kernel:
    """Holds no state between calls, so threads can share one."""

    def __init__(self, graph: SymbolGraph) -> None:
        self.graph = graph
        weights = np.bincount(graph.columns, minlength=graph.symbols)
        self._column_weight = int(weights.max(initial=1))
        if self._column_weight > MAX_COLUMN_WEIGHT:
            raise InputError(f"a symbol lies in {self._column_weight} checks; the limit is {MAX_COLUMN_WEIGHT}")
        symbol_starts = np.concatenate(([0], np.cumsum(weights))).astype(np.int32)
        edges = np.argsort(np.argsort(graph.columns, kind="stable")).astype(np.int32)
        self._arrays = (symbol_starts, graph.starts, edges, graph.columns, graph.coefficients)
        self._widest_check = int(np.diff(graph.starts).max(initial=0))

    def needs_doubles(self, odds: Floats) -> bool:
        return self._column_weight > _FLOAT_COLUMN_WEIGHT or bool(np.abs(np.log(odds)).max() > np.log(_FLOAT_ODDS))

    def run(self, attempt: Attempt, syndromes: Bits, *, marginals: bool = False, stop: Stop | None = None) -> Decoded:
        graph, shots = self.graph, len(syndromes)
        syndromes = np.ascontiguousarray(syndromes, dtype=np.uint8).reshape(shots, 2 * graph.checks)
        result = Decoded(
            np.empty((shots, 2 * graph.symbols), dtype=np.uint8),
            np.empty(shots, dtype=np.bool_),
            np.empty(shots, dtype=np.int64),
            np.empty((shots, graph.symbols, 4)) if marginals else None,
        )
        stop = Stop(0) if stop is None else stop
        outputs = (result.errors, result.converged, result.iterations, result.marginals)
        batch = _Batch(
            attempt.order.ctypes.data,
            attempt.odds.ctypes.data,
            10 ** (-_DOUBLE_ORDERS / max(2, self._column_weight)) if attempt.precise else _FLOAT_LEAST,
            attempt.max_iterations,
            attempt.precise,
            bool(attempt.odds.max() < 1),
            shots,
            *(None if array is None else array.ctypes.data for array in (syndromes, *outputs)),
            ctypes.addressof(stop),
        )
        arrays = (array.ctypes.data for array in self._arrays)
        native = _Graph(graph.checks, graph.symbols, self._widest_check, *arrays)
        # A few shots would leave most of a wide vector idle.
        library = _PROPAGATION.load(widest="portable" if shots <= 4 else "avx2" if shots <= 8 else None)
        status = library.propagate(ctypes.byref(native), ctypes.byref(batch))
        if status == _OUT_OF_MEMORY:
            raise MemoryError
        if status == _STOPPED:
            raise Stopped
        return result
