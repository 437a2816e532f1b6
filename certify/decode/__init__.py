"""Belief propagation on the quaternary Tanner graph, and Monte Carlo estimates of how often it fails.

A symbol's prior is the product over its two qubits. Checks are normally updated through the Walsh-Hadamard transform in
single precision, which loses probabilities below about 10⁻⁶. For more extreme priors, as with flip rates under 10⁻³, or
for a symbol in more than four checks, the kernel convolves directly in double precision and never subtracts. Flip rates
below 10⁻³⁰ count as 10⁻³⁰. Restarts follow a fixed sequence, so a syndrome always has the same answer.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify.decode.decoder import QuaternaryDecoder

__all__ = ["QuaternaryDecoder"]


def __getattr__(name: str) -> type[QuaternaryDecoder]:
    """NumPy is imported only when the decoder is used."""
    if name != "QuaternaryDecoder":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from certify.decode.decoder import QuaternaryDecoder

    return QuaternaryDecoder
