"""The one place where a verdict is made."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable
from typing import Any, Union

from .claimed import claimed_distance, claimed_figures
from .claimed_further import claimed_bounds, claimed_count
from .claims.reduction import reduce_claims
from .failures import Failure, Json, Unreadable, require
from .given.codes import CodeFile, GivenCode
from .given.request import Request, check_request, contradictions, doubts_of, warnings_of
from .kinds.construction import basis_from_cofactors
from .kinds.reduction import reduce_to_goals
from .machinery.information_sets_tasks import queue_windows
from .machinery.runner import Run
from .machinery.search_tasks import SearchWorkload, queue_search
from .reading.certificate import Certificate
from .reading.code_files import read_code_file
from .reading.text import open_text
from .rules.proofs import Goal, enumerations_of
from .rules.search import Search
from .verdict import Verdict, without_success_word

CodeSource = Union[GivenCode, CodeFile, str, "os.PathLike[str]"]
OnClaims = Callable[[Json], None]


def verify(
    path: str | os.PathLike[str],
    run: Run,
    code: CodeSource | list[CodeSource] | None = None,
    expect: str | list[str] | None = None,
    strict: bool = False,
    on_claims: OnClaims | None = None,
) -> Verdict:
    """Checks the certificate, and each given code and expectation. Ctrl-C is left to the caller.

    `on_claims` is shown the document before any log is read, and before any compiled code runs.
    """

    def check() -> Verdict:
        request = Request([code_file(source) for source in as_list(code)], as_list(expect), strict)
        return check_file(path, request, run, on_claims)

    try:
        return run.supervise(check)
    except Failure as failure:
        return Verdict(failure.status, without_success_word(str(failure)))
    except Exception as error:  # a crash or a lost worker says nothing about the certificate
        return Verdict("incomplete", without_success_word(f"the check broke off: {error!a:.300}"))


def check_file(path: str | os.PathLike[str], request: Request, run: Run, on_claims: OnClaims | None) -> Verdict:
    with open_text(path) as file:
        certificate = Certificate(file)
        document = certificate.document
        check_request(request, document)
        goals = reduce_to_goals(document, certificate.fault_hash)
        goals += reduce_claims(document, goals)
        if on_claims is not None:
            on_claims(document)
        check_goals(goals, certificate, run)
    code = document["code"]
    figures: Json = claimed_figures(document)
    bounds, count = claimed_bounds(document), claimed_count(document)
    return Verdict(
        "verified",
        n=code.get("n"),
        k=code.get("k"),
        distance=claimed_distance(document["distance"]),
        sha256=code["sha256"],
        tally=run.tally,
        document=document,
        kind=certificate.kind,
        gauge_qubits=code.get("gauge_qubits"),
        detectors=code.get("detectors"),
        observables=code.get("observables"),
        faults=code.get("count"),
        basis_from_cofactors=basis_from_cofactors(document),
        contradictions=tuple(contradictions(request, document)),
        warnings=(*warnings_of(request, document), *doubts_of(request)),
        width=bounds.get("width"),
        logical_class=bounds.get("class"),
        flipping=bounds.get("flipping"),
        count=None if count is None else count.each,
        count_is_exact=None if count is None else count.is_exact,
        **figures,
    )


def check_goals(goals: list[Goal], certificate: Certificate, run: Run) -> None:
    """The enumerations are queued, so that quick checks come first and the cores share the work of all."""
    logs = deque(certificate.named_logs())
    chunk_count = certificate.source.chunks_read + sum(len(chunks) for _, chunks in logs)
    for goal in goals:
        for enumeration in enumerations_of(goal, run.allow_replay):
            if isinstance(enumeration, Search):
                require(logs, f"{enumeration.where}: the search has no log")
                name, chunks = logs.popleft()
                queue_search(run, SearchWorkload(enumeration, name, goal.side), certificate.source, chunks, chunk_count)
            else:
                queue_windows(run, enumeration)
    require(not logs, "log: there are more logs than searches")
    run.finish()


def as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return given if isinstance(given, list) else [given]


def code_file(source: CodeSource) -> CodeFile:
    if isinstance(source, CodeFile):
        return source
    if not isinstance(source, (str, os.PathLike)):
        return CodeFile(source)
    try:
        return read_code_file(source)
    except Unreadable as error:
        raise Unreadable(f"--code: {error}") from None
