"""The decoder that users hold, with the habits of the `ldpc` package."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from certify.codes.css import SIDES, Side
from certify.decode.defaults import MAX_ITER, RESTARTS, NoiseModel
from certify.decode.graph import SymbolGraph, side_graph, symbol_graph
from certify.decode.kernel import Bits, Floats
from certify.decode.noise import Noise, probabilities
from certify.decode.restarts import RestartingDecoder
from certify.errors import InputError
from certify.formats.load import load_source
from certify.formats.matrices.arrays import from_object
from certify.formats.summary import log_notes

# Ctrl-C is noticed between calls to the kernel.
_BITS_AT_ONCE = 1 << 21
_SETTINGS_OF_LDPC_ONLY = (
    "bp_method",
    "input_vector_type",
    "ms_scaling_factor",
    "omp_thread_count",
    "osd_method",
    "osd_order",
    "random_schedule_seed",
    "random_serial_schedule",
    "schedule",
    "serial_schedule_order",
)


class QuaternaryDecoder:
    """Sum-product over F4 for one side of a code. Build it once, then decode binary syndromes to binary errors.

    `pcm` is the binary check matrix: H_Z for X errors, or H_X for Z errors. Give the chance that a qubit is flipped as
    `error_rate`, or one for each qubit as `error_channel`. A run that has not matched the syndrome after `max_iter`
    iterations is restarted, with perturbed priors, up to `restarts` times. A `max_iter` of 0 stands for the number of
    qubits. All four can be assigned later, as in `ldpc`; a setting that only `ldpc` has gives a warning.
    """

    converge: bool
    """Whether the error from the last `decode` has the syndrome that was given."""
    iter: int
    """The iterations that it took, restarts included."""

    def __init__(
        self,
        pcm: Any,
        error_rate: float | None = None,
        *,
        error_channel: ArrayLike | None = None,
        max_iter: int = MAX_ITER,
        restarts: int = RESTARTS,
    ) -> None:
        if not isinstance(pcm, SymbolGraph):
            matrix = from_object(pcm)
            pcm = symbol_graph(matrix.rows, matrix.width or 0)
        self._n, self._checks = 2 * pcm.symbols, 2 * pcm.checks
        self._graph = pcm
        if error_channel is not None and error_rate is None:
            rates = probabilities(error_channel, self._n, "error_channel")
        elif error_rate is not None and error_channel is None:
            rates = probabilities(error_rate, self._n, "error_rate")
        else:
            raise InputError("give either error_rate or error_channel")
        self._configure(rates, max_iter, restarts)
        self.converge, self.iter = False, 0

    def _configure(self, rates: Floats, max_iter: int, restarts: int) -> None:
        """A value that is refused leaves the decoder as it was."""
        if isinstance(max_iter, int | np.integer) and max_iter == 0:
            max_iter = self._n
        self._decoder = RestartingDecoder(self._graph, rates, max_iter, restarts)
        self._rates, self._max_iter, self._restarts = rates, max_iter, restarts

    def __setattr__(self, name: str, value: Any) -> None:
        if name in _SETTINGS_OF_LDPC_ONLY:
            warnings.warn(f"QuaternaryDecoder has no setting {name}, so this changes nothing", stacklevel=2)
        super().__setattr__(name, value)

    @property
    def max_iter(self) -> int:
        return self._max_iter

    @max_iter.setter
    def max_iter(self, value: int) -> None:
        self._configure(self._rates, value, self._restarts)

    @property
    def restarts(self) -> int:
        return self._restarts

    @restarts.setter
    def restarts(self, value: int) -> None:
        self._configure(self._rates, self._max_iter, value)

    def _get_rates(self) -> Floats:
        """The chance that each qubit is flipped. Assign a whole array: this one is read-only."""
        return self._rates

    def update_channel_probs(self, value: ArrayLike) -> None:
        """Sets the chance of a flip: one for each qubit, or one for all."""
        self._configure(probabilities(value, self._n, "error_channel"), self._max_iter, self._restarts)

    error_channel = error_rate = channel_probs = property(_get_rates, update_channel_probs)

    @classmethod
    def for_code(
        cls,
        code: Any,
        side: Side,
        p: ArrayLike,
        *,
        noise: NoiseModel = "depolarizing",
        max_iter: int = MAX_ITER,
        restarts: int = RESTARTS,
    ) -> QuaternaryDecoder:
        """For the X errors (`side="x"`, from the syndrome of H_Z) or Z errors of any code that `certify.prove` takes.

        `p` is the physical error rate, or one for each qubit.
        """
        if side not in SIDES:
            raise InputError(f"side must be 'x' or 'z', not {side!r}")
        source = load_source(code)
        log_notes(source)
        css = source.css_code("decoding")
        flips = Noise(noise, probabilities(p, css.n, "p")).flip_rates
        return cls(side_graph(css, side), error_channel=flips, max_iter=max_iter, restarts=restarts)

    def decode(self, syndrome: ArrayLike) -> Bits:
        """The estimated error. Sets `converge` and `iter`."""
        result = self._decoder.decode(self._syndromes(syndrome, 1))
        self.converge, self.iter = bool(result.converged[0]), int(result.iterations[0])
        return result.errors.reshape(self._n)

    def decode_batch(self, syndromes: ArrayLike) -> tuple[Bits, NDArray[np.bool_]]:
        """For one syndrome in each row, the errors and whether each converged. Threads may call this at once."""
        bits = self._syndromes(syndromes, 2)
        errors, converged = np.empty((len(bits), self._n), dtype=np.uint8), np.empty(len(bits), dtype=np.bool_)
        step = _BITS_AT_ONCE // self._n
        for start in range(0, len(bits), step):
            result = self._decoder.decode(bits[start : start + step])
            errors[start : start + step], converged[start : start + step] = result.errors, result.converged
        return errors, converged

    def marginals(self, syndrome: ArrayLike) -> Floats:
        """The beliefs after exactly `max_iter` iterations and no restart.

        Entry [t, a + 2b] is the probability that qubit 2t has error bit a and qubit 2t + 1 has error bit b.
        """
        return self._decoder.marginals(self._syndromes(syndrome, 1)).reshape(-1, 4)

    def _syndromes(self, given: ArrayLike, dimensions: int) -> Bits:
        wanted = f"{'a syndrome' if dimensions == 1 else 'rows'} of {self._checks} bits"
        try:
            array = np.asarray(given)
        except ValueError:
            raise InputError(f"expected {wanted}, found rows of unequal length") from None
        if array.ndim != dimensions or array.shape[-1] != self._checks:
            raise InputError(f"expected {wanted}, found an array of shape {array.shape}")
        if array.dtype.kind not in "biuf" or np.any((array != 0) & (array != 1)):
            raise InputError("a syndrome holds only 0s and 1s: reduce it modulo 2")
        return np.atleast_2d(array.astype(np.uint8, copy=False))
