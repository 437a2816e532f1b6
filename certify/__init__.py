"""Exact distances of CSS codes, with certificates that a small standalone verifier replays.

The names in `__all__` are the public API; docs/api.md describes them. Each is imported on first use, so that the
verifier starts without loading the prover.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certify.version import VERSION

if TYPE_CHECKING:
    from certify.certificate.certificate import Certificate
    from certify.certificate.prover import prove
    from certify.errors import InputError

__version__ = VERSION
__all__ = ["Certificate", "InputError", "prove"]

_HOMES = {
    "Certificate": "certificate.certificate",
    "InputError": "errors",
    "prove": "certificate.prover",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(f"certify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
