"""The decoder that users hold, with the habits of the `ldpc` package."""

from __future__ import annotations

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
from certify.formats.arrays import from_object
from certify.formats.load import load_source

# Ctrl-C is noticed between calls to the kernel.
_BITS_AT_ONCE = 1 << 21


class QuaternaryDecoder:
    """Sum-product over F4 for one side of a code. Build it once, then decode binary syndromes to binary errors.

    `pcm` is the binary check matrix: H_Z for X errors, or H_X for Z errors. Give the chance that a qubit is flipped as
    `error_rate`, or one for each qubit as `error_channel`. A run that has not matched the syndrome after `max_iter`
    iterations is restarted, with perturbed priors, up to `restarts` times.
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
        if error_channel is not None and error_rate is None:
            rates = probabilities(error_channel, self._n, "error_channel")
        elif error_rate is not None and error_channel is None:
            rates = probabilities(error_rate, self._n, "error_rate")
        else:
            raise InputError("give either error_rate or error_channel")
        self._decoder = RestartingDecoder(pcm, rates, max_iter, restarts)
        self.converge, self.iter = False, 0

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
        css = load_source(code).code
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
