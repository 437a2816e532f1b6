"""`--code`: the code that a certificate must be about, and what else its file claims."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple, Union

from ..claimed import claimed_distance, describe
from ..failures import Json, paced, require
from ..kinds.classical import check_generators
from ..kinds.common import kind_of
from ..kinds.pauli import as_paulis, pauli_generators
from ..words import Matrix, RowSpace, Word


class Code(NamedTuple):
    """A CSS code."""

    n: int
    hx: Matrix
    hz: Matrix


class GivenPaulis(NamedTuple):
    """The generators of a stabilizer or gauge group: q for X on qubit q, n + q for Z, and both for Y."""

    n: int
    rows: Matrix
    must_commute: bool = False  # they were given as stabilizers


class GivenClassical(NamedTuple):
    """A classical code, by its parity checks, its generators or both."""

    n: int
    checks: Matrix | None = None
    generators: Matrix | None = None


class GivenModel(NamedTuple):
    """An error model. Each fault is a nonempty word: its detectors, and `detectors` + j for observable j."""

    detectors: int
    observables: int
    faults: Collection[Word]


GivenCode = Union[Code, GivenPaulis, GivenClassical, GivenModel]


class CodeFile(NamedTuple):
    """A code, with what its file says of it. A certificate is true whether or not those claims are."""

    code: GivenCode
    claims: Sequence[tuple[str, int]] = ()  # a value for any of n, k, d, d_X and d_Z
    false_claims: Sequence[str] = ()  # those that reading the file has already refuted
    upper_bounds: Sequence[str] = ()  # the names in `claims` whose value the file gives only as an upper bound
    is_gauge: bool = False  # the file calls its Paulis gauge generators
    doubts: Sequence[str] = ()  # why the file may mean something else than was read


def check_same_code(document: Json, given: GivenCode) -> None:
    kind = kind_of(document)
    code = document["code"]
    if isinstance(given, GivenModel):
        require(kind == "circuit", f"the certificate is of a {kind} code, but an error model was given")
        check_same_model(code, given)
        return
    is_classical = isinstance(given, GivenClassical)
    require(kind != "circuit", "the certificate is of a circuit, but a code was given")
    given_kind = "classical" if is_classical else "quantum"
    require(
        (kind == "classical") == is_classical, f"the certificate is of a {kind} code, but a {given_kind} one was given"
    )
    require(code["n"] == given.n, f"the certificate has n = {code['n']}, but the given code has {given.n}")
    if isinstance(given, GivenClassical):
        check_same_classical_code(code, given)
    elif isinstance(given, Code) and kind == "css":
        require(in_order(code["HX"]) == in_order(given.hx), "HX has other rows than in the given code")
        require(in_order(code["HZ"]) == in_order(given.hz), "HZ has other rows than in the given code")
    else:
        stated = pauli_generators(code)
        wanted = as_paulis(given.hx, given.hz, given.n) if isinstance(given, Code) else given.rows
        # An identity belongs to neither side of a CSS code, so identities are left out.
        same = in_order([row for row in stated if row]) == in_order([row for row in wanted if len(row)])
        require(same, "the certificate has other generators than the given code")
        if isinstance(given, Code) or given.must_commute:
            require(not code.get("gauge_qubits"), "stabilizers were given, but the certificate has gauge generators")


def in_order(rows: Matrix) -> list[list[int]]:
    return sorted([sorted(row) for row in paced(rows)])


def check_same_classical_code(code: Json, given: GivenClassical) -> None:
    """A certificate may hold the other matrix than the file does, so codes are compared, and not rows."""
    require(given.checks is not None or given.generators is not None, "the given code has no matrix")
    if given.checks is not None:
        checks = in_order(given.checks)
        stated = RowSpace(code["H"])
        require(all(stated.contains(row) for row in paced(checks)), "the given code has a check that H lacks")
        require(RowSpace(checks).rank() == stated.rank(), "H has a check that the given code lacks")
    if given.generators is not None:
        check_generators(in_order(given.generators), code, "the given generator matrix")


def check_same_model(code: Json, given: GivenModel) -> None:
    for name, count in (("detectors", given.detectors), ("observables", given.observables)):
        require(code[name] == count, f"the certificate has {code[name]} {name}, but the given model has {count}")
    unmatched = {tuple(fault) for fault in paced(given.faults)}
    for fault in paced(code["faults"]):  # which are distinct
        require(fault in unmatched, "the certificate has a fault that the given model lacks")
        unmatched.remove(fault)
    require(not unmatched, "the given model has a fault that the certificate lacks")


def refuted_claims(given: CodeFile, document: Json) -> list[str]:
    """The file's claims that a verified certificate refutes."""
    found = list(given.false_claims)
    distance = claimed_distance(document["distance"])
    intervals = {} if distance is None else {"d": distance, "d_X": distance.x, "d_Z": distance.z}
    for name, value in dict.fromkeys(given.claims):
        claim = f"the code's file claims {name} = {value}"
        proved = intervals.get(name)
        if name in ("n", "k") and document["code"].get(name, value) != value:
            found.append(f"{claim}, but {name} = {document['code'][name]}")
        elif name == "d" and distance is None and value:
            found.append(f"{claim}, but a code with k = 0 has no distance")
        elif proved is not None:
            is_too_high = value > proved.upper and name not in given.upper_bounds
            if value < proved.lower or is_too_high:
                found.append(f"{claim}, but {describe(name, proved)}")
    return found
