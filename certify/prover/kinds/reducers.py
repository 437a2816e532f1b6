"""Picks the reduction for an input. A new kind of input is added here."""

from certify.codes.classical import ClassicalCode
from certify.codes.error_model import ErrorModel
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats.source import Source
from certify.prover.kinds.reduced import Reduced
from certify.runtime.stop import Stop

_KINDS = {StabilizerCode: "stabilizer", SubsystemCode: "subsystem", ClassicalCode: "classical", ErrorModel: "circuit"}


def kind_of(source: Source) -> str:
    """As its reduction will name it."""
    return _KINDS.get(type(source.code), "css")


def reduce_source(source: Source, lighten: bool, stop: Stop, keeps_to_seeds: bool = False) -> Reduced:
    """`stop` cuts short only what is optional, such as lightening a basis. Each reduction is imported when needed."""
    match source.code:
        case StabilizerCode():
            from certify.prover.kinds.paulis import reduce_stabilizer

            return reduce_stabilizer(source, source.code, lighten, stop)
        case SubsystemCode():
            from certify.prover.kinds.paulis import reduce_subsystem

            return reduce_subsystem(source.code, source.witnesses, stop)
        case ClassicalCode():
            if lighten:
                raise InputError(f"{source.name} is a classical code, and has no logical basis to lighten")
            from certify.prover.kinds.classical import reduce_classical

            return reduce_classical(source.code, source.witnesses)
        case ErrorModel():
            if lighten:
                raise InputError(f"{source.name} is a circuit, and has no logical basis to lighten")
            from certify.prover.kinds.circuit import reduce_circuit

            return reduce_circuit(source.code)
    from certify.prover.kinds.css import reduce_css

    return reduce_css(source, lighten, stop, keeps_to_seeds)
