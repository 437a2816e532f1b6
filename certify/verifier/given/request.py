"""All that a referee asks of a certificate, and what should give pause even when that holds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..claimed import claimed_parameters
from ..claimed_further import claimed_lists
from ..failures import Json, Unreadable, require
from ..kinds.common import kind_of
from .codes import Code, CodeFile, check_same_code, refuted_claims
from .expectation import EXPECTED_CODE, check_expectation, count_brackets, parse_expectation


class Request(NamedTuple):
    files: Sequence[CodeFile] = ()
    expect: Sequence[str] = ()
    strict: bool = False  # a contradiction or a warning rejects, and a doubt makes its file unreadable


def check_request(request: Request, document: Json) -> None:
    """What the document claims is what was asked for. Whether it is true is checked elsewhere."""
    for expect in request.expect:
        check_expectation(parse_expectation(expect), document)
    for given in request.files:
        check_same_code(document, given.code)
    if request.strict:
        objections = [*contradictions(request, document), *warnings_of(request, document)]
        require(not objections, "; ".join(objections))
        require(not doubts_of(request), "; ".join(doubts_of(request)), Unreadable)


def doubts_of(request: Request) -> list[str]:
    return [doubt for given in request.files for doubt in given.doubts]


def contradictions(request: Request, document: Json) -> list[str]:
    return [claim for given in request.files for claim in refuted_claims(given, document)]


def warnings_of(request: Request, document: Json) -> list[str]:
    """Ways in which a referee may have meant another kind of code than the certificate's."""
    parameters = claimed_parameters(document)
    expected = [match for match in map(parse_expectation, request.expect) if match.re is EXPECTED_CODE]
    found = []
    if kind_of(document) == "css" and any(count_brackets(match) == 1 for match in expected):
        found.append(f"single brackets mean a classical code, but the certificate is of the quantum code {parameters}")
    states_gauge = any(match["r"] is not None for match in expected) or any(given.is_gauge for given in request.files)
    if document["code"].get("gauge_qubits") and (expected or request.files) and not states_gauge:
        found.append(
            f"the generators do not commute, so this is no stabilizer code but the subsystem code {parameters}; "
            "if you mean that, expect [[n,k,r,d]] or give them as gauge generators"
        )
    if "d" in claimed_lists(document) and any(isinstance(given.code, Code) for given in request.files):
        found.append("the given code is CSS, but the certificate counts all Paulis, and not X and Z logicals apart")
    return found
