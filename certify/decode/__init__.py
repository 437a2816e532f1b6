"""Belief propagation on the quaternary Tanner graph, and Monte Carlo estimates of how often it fails."""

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
