"""Exact distances of CSS codes, with certificates that a small standalone verifier replays.

The names in `__all__` are the public API; docs/api.md describes them. Each is imported on first use, so that the
verifier starts without loading the prover.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certify.version import VERSION

if TYPE_CHECKING:
    from certify.api import construct, matrices, prove
    from certify.certificate.certificate import Certificate
    from certify.construction.build import Construction
    from certify.distance.interval import Distance, Interval
    from certify.errors import InputError
    from certify.verifier import Verdict, verify_file

__version__ = VERSION
__all__ = [
    "Certificate",
    "Construction",
    "Distance",
    "InputError",
    "Interval",
    "Verdict",
    "construct",
    "matrices",
    "prove",
    "verify_file",
]

_HOMES = {
    "Certificate": "certificate.certificate",
    "Construction": "construction.build",
    "Distance": "distance.interval",
    "InputError": "errors",
    "Interval": "distance.interval",
    "Verdict": "verifier",
    "construct": "api",
    "matrices": "api",
    "prove": "api",
    "verify_file": "verifier",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(f"certify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
