"""Exact distances of codes and circuits, with certificates that a small standalone verifier replays.

The names in `__all__` are the public API; docs/api.md describes them. Each is imported on first use, so that the
verifier starts without loading the prover.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certify.version import VERSION

if TYPE_CHECKING:
    from certify.api.building import (
        affine,
        bicycle,
        construct,
        group_lift,
        halve,
        lifted_product,
        matrices,
        quasi_cyclic,
        read_code,
        two_block,
    )
    from certify.api.checking import Verdict, load, verify, verify_file
    from certify.api.designing import circuit
    from certify.api.proving import estimate, prove
    from certify.api.reporting import show
    from certify.codes.classical import ClassicalCode
    from certify.codes.css import CSSCode
    from certify.codes.stabilizer import StabilizerCode
    from certify.codes.subsystem import SubsystemCode
    from certify.construction.build import Construction
    from certify.errors import InputError
    from certify.interval import Distance, Interval
    from certify.memory.result import MemoryCircuits
    from certify.prover.certificate import Certificate
    from certify.prover.estimate import Estimate
    from certify.report.collection import Report

__version__ = VERSION
__all__ = [
    "CSSCode",
    "Certificate",
    "ClassicalCode",
    "Construction",
    "Distance",
    "Estimate",
    "InputError",
    "Interval",
    "MemoryCircuits",
    "Report",
    "StabilizerCode",
    "SubsystemCode",
    "Verdict",
    "affine",
    "bicycle",
    "circuit",
    "construct",
    "estimate",
    "group_lift",
    "halve",
    "lifted_product",
    "load",
    "matrices",
    "prove",
    "quasi_cyclic",
    "read_code",
    "show",
    "two_block",
    "verify",
    "verify_file",
]

_HOMES = {
    "CSSCode": "codes.css",
    "Certificate": "prover.certificate",
    "ClassicalCode": "codes.classical",
    "Construction": "construction.build",
    "Distance": "interval",
    "Estimate": "prover.estimate",
    "InputError": "errors",
    "Interval": "interval",
    "MemoryCircuits": "memory.result",
    "Report": "report.collection",
    "StabilizerCode": "codes.stabilizer",
    "SubsystemCode": "codes.subsystem",
    "Verdict": "api.checking",
    "affine": "api.building",
    "bicycle": "api.building",
    "circuit": "api.designing",
    "construct": "api.building",
    "estimate": "api.proving",
    "group_lift": "api.building",
    "halve": "api.building",
    "lifted_product": "api.building",
    "load": "api.checking",
    "matrices": "api.building",
    "prove": "api.proving",
    "quasi_cyclic": "api.building",
    "read_code": "api.building",
    "show": "api.reporting",
    "two_block": "api.building",
    "verify": "api.checking",
    "verify_file": "api.checking",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(f"certify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
