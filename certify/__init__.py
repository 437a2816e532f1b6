"""Exact distances of codes and circuits, with certificates that a small standalone verifier replays.

The names in `__all__` are the public API; docs/api.md describes them. Each is imported on first use, so that the
verifier starts without loading the prover.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certify.version import VERSION

if TYPE_CHECKING:
    from certify.api.building import bicycle, construct, matrices
    from certify.api.checking import Verdict, load, verify, verify_file
    from certify.api.designing import circuit
    from certify.api.proving import estimate, prove
    from certify.construction.build import Construction
    from certify.errors import InputError
    from certify.interval import Distance, Interval
    from certify.memory.result import MemoryCircuits
    from certify.prover.certificate import Certificate
    from certify.prover.estimate import Estimate

__version__ = VERSION
__all__ = [
    "Certificate",
    "Construction",
    "Distance",
    "Estimate",
    "InputError",
    "Interval",
    "MemoryCircuits",
    "Verdict",
    "bicycle",
    "circuit",
    "construct",
    "estimate",
    "load",
    "matrices",
    "prove",
    "verify",
    "verify_file",
]

_HOMES = {
    "Certificate": "prover.certificate",
    "Construction": "construction.build",
    "Distance": "interval",
    "Estimate": "prover.estimate",
    "InputError": "errors",
    "Interval": "interval",
    "MemoryCircuits": "memory.result",
    "Verdict": "api.checking",
    "bicycle": "api.building",
    "circuit": "api.designing",
    "construct": "api.building",
    "estimate": "api.proving",
    "load": "api.checking",
    "matrices": "api.building",
    "prove": "api.proving",
    "verify": "api.checking",
    "verify_file": "api.checking",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(f"certify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
