"""A code that the prover's readers have read, in the form that the verifier compares a certificate with."""

from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.kinds import AnyCode
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.formats.source import Source
from certify.verifier.verify import Code, CodeFile, GivenClassical, GivenCode, GivenModel, GivenPaulis


def given_code(source: Source) -> CodeFile:
    claims = source.claims
    values = {"n": claims.n, "k": claims.k, "d": claims.d, "d_X": claims.d_x, "d_Z": claims.d_z}
    stated = [(name, value) for name, value in values.items() if value is not None]
    is_gauge = isinstance(source.code, SubsystemCode)
    return CodeFile(_rows_of(source.code), stated, claims.conflicts, claims.upper_bounds, is_gauge, source.warnings)


def _rows_of(code: AnyCode) -> GivenCode:
    if isinstance(code, CSSCode):
        return Code(code.n, code.hx, code.hz)
    if isinstance(code, StabilizerCode):
        return GivenPaulis(code.n, code.stabilizers, must_commute=True)
    if isinstance(code, SubsystemCode):
        return GivenPaulis(code.n, code.gauge)
    if isinstance(code, ClassicalCode):
        return GivenClassical(code.n, code.checks, code.generators)
    return GivenModel(code.detectors, code.observables, code.faults)
